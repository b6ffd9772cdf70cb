namespace Dispatch.Worker.Clocks;

/// <summary>
/// A token that is cancelled when a time limit passes, when an outer token is cancelled, or when the deadline is
/// disposed. The last of these means that nothing which waits on the token outlives the request that made it.
/// </summary>
internal sealed class Deadline : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly CancellationTokenRegistration link;
    private readonly ITimer timer;

    public Deadline(TimeSpan limit, TimeProvider clock, CancellationToken cancel)
    {
        link = cancel.Register(Expire);
        timer = clock.CreateTimer(_ => Expire(), state: null, limit, Timeout.InfiniteTimeSpan);
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        link.Dispose();
        timer.Dispose();
        Expire();
    }

    // Callbacks run on the thread pool. With CancelAfter, a library's callback that throws as its connection closes
    // would do so on the timer's thread, and end the process.
    private void Expire() => _ = source.CancelAsync();
}
