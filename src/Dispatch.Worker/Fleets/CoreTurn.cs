namespace Dispatch.Worker;

/// <summary>A place in the queue for a core. A fleet keeps it while it applies events, so a busy fleet still gets to search; unused for a slice, it lapses.</summary>
internal sealed class CoreTurn
{
    private readonly SemaphoreSlim cores;
    private int isSpent;

    public CoreTurn(SemaphoreSlim cores, CancellationToken stop) =>
        (this.cores, Granted) = (cores, WaitAsync(cores, stop));

    public static TimeSpan Slice => TimeSpan.FromMilliseconds(20);

    public Task Granted { get; }

    /// <summary>Runs the slice on the granted core, unless the turn has lapsed.</summary>
    public void Use(Action slice)
    {
        if (!Granted.IsCompletedSuccessfully || Interlocked.Exchange(ref isSpent, 1) == 1)
            return;
        try
        {
            slice();
        }
        finally
        {
            cores.Release();
        }
    }

    private async Task WaitAsync(SemaphoreSlim queue, CancellationToken stop)
    {
        await queue.WaitAsync(stop);
        _ = Task.Delay(Slice, CancellationToken.None)
            .ContinueWith(_ => Interlocked.Exchange(ref isSpent, 1) == 0 ? queue.Release() : 0, TaskScheduler.Default);
    }
}
