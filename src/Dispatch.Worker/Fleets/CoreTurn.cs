namespace Dispatch.Worker.Fleets;

/// <summary>
/// A place in the queue for a core. A fleet keeps it while it applies events, so a busy fleet still gets to search.
/// Once granted, it lapses unless it is used within one slice.
/// </summary>
internal sealed class CoreTurn
{
    private readonly SemaphoreSlim cores;
    private readonly TimeProvider clock;
    private bool isSpent;

    public CoreTurn(SemaphoreSlim cores, TimeProvider clock, CancellationToken stop)
    {
        this.cores = cores;
        this.clock = clock;
        Granted = WaitAsync(stop);
    }

    /// <summary>How long a fleet or a solve searches before it queues for a core again.</summary>
    public static TimeSpan Slice { get; } = TimeSpan.FromMilliseconds(20);

    public Task Granted { get; }

    /// <summary>Runs the slice on the granted core, as one of the holds. False if the turn has lapsed.</summary>
    public bool TryUse(Action slice, Holds holds)
    {
        if (!Granted.IsCompletedSuccessfully || !TrySpend())
            return false;

        using (holds.Begin(() => cores.Release()))
            slice();
        return true;
    }

    private async Task WaitAsync(CancellationToken stop)
    {
        await cores.WaitAsync(stop);
        _ = LapseUnlessUsedAsync();
    }

    private async Task LapseUnlessUsedAsync()
    {
        await Task.Delay(Slice, clock);
        if (TrySpend())
            cores.Release();
    }

    /// <summary>True for only the first of using and lapsing, which must then release the core.</summary>
    private bool TrySpend() => !Interlocked.Exchange(ref isSpent, true);
}
