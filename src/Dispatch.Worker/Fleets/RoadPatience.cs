namespace Dispatch.Worker.Fleets;

/// <summary>
/// Decides whether a batch or a quote lingers for its new legs, which saves drivers a plan on estimates that is about
/// to be corrected. It does so only for a server that has been quick, and only while its fleet has nothing else to do.
/// All of a worker's fleets share it, so that one finds out for all that the server has become slow.
/// </summary>
internal class RoadPatience(TimeProvider clock)
{
    /// <summary>An answer that is expected later than this is not waited for.</summary>
    private static readonly TimeSpan Quick = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    /// <summary>Less than a slice of search, and far less than planning again would cost those that wait.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(10);

    private long ticksPerCall;

    /// <summary>Notes how long so many of the server's requests have taken.</summary>
    public void Note(TimeSpan time, int calls) => Volatile.Write(ref ticksPerCall, time.Ticks / calls);

    /// <summary>Ends when the answer is there, or is not worth waiting for. It throws nothing.</summary>
    public virtual async Task WaitAsync(Task answer, int calls, Func<bool> hasOtherWork)
    {
        if (TimeSpan.FromTicks(Volatile.Read(ref ticksPerCall)) * calls > Quick)
            return;

        var began = clock.GetTimestamp();
        do
        {
            await answer.WaitAsync(BetweenLooks, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        } while (!answer.IsCompleted && !hasOtherWork() && clock.GetElapsedTime(began) < LongestWait);

        // A server that hangs would otherwise count as quick until its request had timed out.
        var waited = clock.GetElapsedTime(began);
        if (!answer.IsCompleted && waited > Quick)
            Note(waited, calls);
    }
}
