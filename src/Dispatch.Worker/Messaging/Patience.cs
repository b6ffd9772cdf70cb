namespace Dispatch.Worker;

/// <summary>A limit on a wait. Unlike a bare token source it cancels when disposed, so no receipt outlives its request.</summary>
internal sealed class Patience : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly CancellationTokenRegistration link;
    private readonly Timer timer;

    public Patience(TimeSpan limit, CancellationToken cancel)
    {
        link = cancel.Register(End);
        timer = new Timer(_ => End(), null, limit, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Long enough for another worker to take over from a frozen one.</summary>
    public static TimeSpan ForReply => TimeSpan.FromSeconds(60);

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        link.Dispose();
        timer.Dispose();
        End();
    }

    // With CancelAfter, a library's callback that throws as its connection closes would do so on the timer's thread, and end the process.
    private void End() => _ = source.CancelAsync();
}
