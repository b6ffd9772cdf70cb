namespace Dispatch.Worker.Fleets;

/// <summary>
/// Lets the fixes of many phones gather into one batch. A step costs much the same for one fix as for a hundred, so
/// a fleet that took each as it came would fill a core with them. Any other event ends the wait.
/// </summary>
internal sealed class FixGathering(TimeProvider clock)
{
    /// <summary>The wait, as a multiple of the time that the last step took.</summary>
    private const double WaitPerWork = 9;

    /// <summary>Well within the time after which a delivery must give way.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(750);

    private long since;
    private TimeSpan wait;

    public TimeSpan TimeLeft => wait - clock.GetElapsedTime(since);

    /// <summary>A lone sender, who waits for each answer before sending more, is never held up.</summary>
    public void NoteStep(long began, bool areFixesStreaming)
    {
        since = clock.GetTimestamp();
        var wanted = WaitPerWork * clock.GetElapsedTime(began);
        wait = areFixesStreaming ? new[] { wanted, LongestWait }.Min() : TimeSpan.Zero;
    }
}
