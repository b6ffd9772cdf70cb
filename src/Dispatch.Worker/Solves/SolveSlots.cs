using System.Diagnostics;
using Dispatch.Solving;

namespace Dispatch.Worker;

/// <summary>Runs a bounded number of solves at once. They share the search's cores with the fleets, and stand aside for every repair.</summary>
internal sealed class SolveSlots : IDisposable
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);
    private readonly SemaphoreSlim slots;
    private readonly SemaphoreSlim cores;
    private readonly Func<bool> isRepairing;
    private readonly int threads;
    private int waiting;

    public SolveSlots(SolveLimits limits, int threads, SemaphoreSlim cores, Func<bool> isRepairing)
    {
        Limits = limits;
        this.threads = threads;
        this.cores = cores;
        this.isRepairing = isRepairing;
        Count = limits.AtOnce ?? Math.Max(2, threads);
        slots = new SemaphoreSlim(Count);
    }

    public SolveLimits Limits { get; }

    public int Count { get; }

    public int Running => Count - slots.CurrentCount;

    public static RequestFailedException QueueIsFull(int most) =>
        new(
            FailureKind.Busy,
            $"{most} solves are already waiting, which is the worker's limit (--max-queued-solves). Try again later."
        );

    /// <summary>For a caller that waits in person: runs <paramref name="solve"/> once a slot is free. <paramref name="cancel"/> also ends its search.</summary>
    public async Task<T> RunAsync<T>(Func<SolveOptions, T> solve, CancellationToken cancel)
    {
        Slot slot;
        try
        {
            if (Interlocked.Increment(ref waiting) > Limits.MostQueued)
                throw QueueIsFull(Limits.MostQueued);
            slot = await TakeAsync(cancel);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
        using (slot)
            return await slot.RunAsync(new SolveOptions(), wantedThreads: null, solve, cancel);
    }

    public async Task<Slot> TakeAsync(CancellationToken cancel)
    {
        await slots.WaitAsync(cancel);
        return new Slot(this);
    }

    public void Dispose() => slots.Dispose();

    private Turn? TakeTurn(Turn? held, CancellationToken stop)
    {
        // Repairs that follow each other without a gap would starve the solve, so it waits only so long.
        for (var began = Stopwatch.GetTimestamp(); isRepairing() && Stopwatch.GetElapsedTime(began) < 5 * Slice; )
            Thread.Sleep(1);
        if (held is { IsOver: false })
            return held;
        held?.End();
        // Blocking waiters would be served before the fleets, which wait asynchronously.
        var queued = cores.WaitAsync(stop);
        Task.WaitAny([queued], CancellationToken.None);
        return queued.IsCompletedSuccessfully ? new Turn(cores) : null;
    }

    internal sealed class Slot(SolveSlots owner) : IDisposable
    {
        /// <summary>Runs on a thread of its own. The cap on time ends a search that is bound by iterations too.</summary>
        public async Task<T> RunAsync<T>(
            SolveOptions options,
            int? wantedThreads,
            Func<SolveOptions, T> solve,
            CancellationToken cancel
        )
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            stop.CancelAfter(TimeSpan.FromSeconds(owner.Limits.MostSeconds));
            using var turns = new ThreadLocal<Turn?>();
            options = options with
            {
                Threads = Math.Clamp(wantedThreads ?? owner.threads / owner.Running, 1, owner.threads),
                Stop = stop.Token,
                BetweenSlices = () => turns.Value = owner.TakeTurn(turns.Value, stop.Token),
            };
            return await Task.Factory.StartNew(
                () => solve(options),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        public void Dispose() => owner.slots.Release();
    }

    /// <summary>One thread's hold on a core. It also ends by itself, since the thread may have finished, or be waiting for another that needs the core.</summary>
    private sealed class Turn
    {
        private readonly long began = Stopwatch.GetTimestamp();
        private SemaphoreSlim? cores;

        public Turn(SemaphoreSlim cores)
        {
            this.cores = cores;
            Task.Delay(1.5 * Slice)
                .ContinueWith(
                    _ => End(),
                    CancellationToken.None,
                    TaskContinuationOptions.ExecuteSynchronously,
                    TaskScheduler.Default
                );
        }

        public bool IsOver => Stopwatch.GetElapsedTime(began) > Slice;

        public void End() => Interlocked.Exchange(ref cores, null)?.Release();
    }
}
