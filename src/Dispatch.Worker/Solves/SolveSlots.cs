using Dispatch.Solving.Configuration;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Fleets;

namespace Dispatch.Worker.Solves;

/// <summary>
/// Runs a bounded number of solves at once. They share the search's cores with the fleets, and stand aside for every
/// repair.
/// </summary>
internal sealed class SolveSlots : IDisposable
{
    /// <summary>Even on one thread, a long solve must not keep a short one from starting.</summary>
    private const int FewestByDefault = 2;

    /// <summary>Repairs that follow each other without a gap would otherwise starve a solve.</summary>
    private static readonly TimeSpan LongestWaitForRepairs = 5 * CoreTurn.Slice;

    private readonly SemaphoreSlim slots;
    private readonly SemaphoreSlim cores;
    private readonly Func<bool> isRepairing;
    private readonly TimeProvider clock;
    private readonly int threads;
    private int waiting;

    public SolveSlots(SolveLimits limits, int threads, SemaphoreSlim cores, Func<bool> isRepairing, TimeProvider clock)
    {
        Limits = limits;
        this.threads = threads;
        this.cores = cores;
        this.isRepairing = isRepairing;
        this.clock = clock;
        Count = limits.AtOnce ?? Math.Max(FewestByDefault, threads);
        slots = new SemaphoreSlim(Count);
    }

    public SolveLimits Limits { get; }

    public int Count { get; }

    public int Running => Count - slots.CurrentCount;

    public static RequestFailedException QueueIsFull(int limit) =>
        new(
            FailureKind.Busy,
            $"{limit} solves are already waiting, which is the worker's limit (--max-queued-solves). Try again later."
        );

    /// <summary>
    /// For a solve that is not stored, whose caller waits for it: runs <paramref name="solve"/> once a slot is free.
    /// <paramref name="cancel"/> also ends its search.
    /// </summary>
    public async Task<T> RunAsync<T>(Func<SolveOptions, T> solve, CancellationToken cancel)
    {
        using var slot = await TakeUnlessQueueIsFullAsync(cancel);
        return await slot.RunAsync(new SolveOptions(), wantedThreads: null, solve, cancel);
    }

    public async Task<Slot> TakeAsync(CancellationToken cancel)
    {
        await slots.WaitAsync(cancel);
        return new Slot(this);
    }

    public void Dispose() => slots.Dispose();

    private async Task<Slot> TakeUnlessQueueIsFullAsync(CancellationToken cancel)
    {
        var place = Interlocked.Increment(ref waiting);
        try
        {
            if (place > Limits.MostQueued)
                throw QueueIsFull(Limits.MostQueued);
            return await TakeAsync(cancel);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }

    /// <summary>Blocks a search thread until it may go on. Null if the search is stopped meanwhile.</summary>
    private CoreHold? KeepOrRenew(CoreHold? held, CancellationToken stop)
    {
        WaitForRepairs();
        if (held is { IsOver: false })
            return held;
        held?.Release();

        // Blocking waiters would be served before the fleets, which wait asynchronously.
        var queued = cores.WaitAsync(stop);
        Task.WaitAny([queued], CancellationToken.None);
        return queued.IsCompletedSuccessfully ? new CoreHold(cores, clock) : null;
    }

    private void WaitForRepairs()
    {
        var began = clock.GetTimestamp();
        // The sleep only yields the core. The clock decides how long the wait is.
        while (isRepairing() && clock.GetElapsedTime(began) < LongestWaitForRepairs)
            Thread.Sleep(1);
    }

    /// <summary>The right to run one solve, until it is disposed.</summary>
    internal sealed class Slot(SolveSlots owner) : IDisposable
    {
        /// <summary>
        /// Runs on a thread of its own. The cap on time also ends a search bound by iterations, and counts what
        /// earlier attempts have used.
        /// </summary>
        public async Task<T> RunAsync<T>(
            SolveOptions options,
            int? wantedThreads,
            Func<SolveOptions, T> solve,
            CancellationToken cancel
        )
        {
            var secondsLeft = Math.Max(0, owner.Limits.MostSeconds - options.SecondsUsed);
            using var deadline = new Deadline(TimeSpan.FromSeconds(secondsLeft), owner.clock, cancel);
            using var holds = new ThreadLocal<CoreHold?>();
            var fairShare = owner.threads / owner.Running;
            var bounded = options with
            {
                Threads = Math.Clamp(wantedThreads ?? fairShare, 1, owner.threads),
                Stop = deadline.Token,
                BetweenSlices = () => holds.Value = owner.KeepOrRenew(holds.Value, deadline.Token),
            };

            return await Task.Factory.StartNew(
                () => solve(bounded),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        public void Dispose() => owner.slots.Release();
    }

    /// <summary>
    /// One thread's hold on a core, for a slice. It also lapses by itself, since the thread may have finished, or be
    /// waiting for another that needs the core.
    /// </summary>
    private sealed class CoreHold
    {
        private static readonly TimeSpan LapsesAfter = 1.5 * CoreTurn.Slice;

        private readonly TimeProvider clock;
        private readonly long began;
        private SemaphoreSlim? cores;

        public CoreHold(SemaphoreSlim cores, TimeProvider clock)
        {
            this.cores = cores;
            this.clock = clock;
            began = clock.GetTimestamp();
            _ = LapseAsync();
        }

        public bool IsOver => clock.GetElapsedTime(began) > CoreTurn.Slice;

        /// <summary>Only the first call gives the core back.</summary>
        public void Release() => Interlocked.Exchange(ref cores, null)?.Release();

        private async Task LapseAsync()
        {
            await Task.Delay(LapsesAfter, clock);
            Release();
        }
    }
}
