namespace Dispatch.Worker.Fleets;

/// <summary>
/// Decides when a fleet's trails are worth a write. They are only a cache, and are written whole, so they get a small
/// share of what the fleet writes in any case.
/// </summary>
internal sealed class TrailSchedule(TimeProvider clock)
{
    private const int OtherBytesForEachOwn = 4;

    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(1);

    private long? savedAt;

    /// <summary>What the fleet has still to write before the last save is paid for.</summary>
    private long owedBytes;

    private bool AreStale => savedAt is not { } time || clock.GetElapsedTime(time) > BetweenSaves;

    public bool IsDue(bool comesToRest) => owedBytes <= 0 && (comesToRest || AreStale);

    public void NoteWrite(long otherBytes, byte[]? trails)
    {
        owedBytes -= otherBytes;
        if (trails is null)
            return;

        owedBytes = (long)OtherBytesForEachOwn * trails.Length;
        savedAt = clock.GetTimestamp();
    }
}
