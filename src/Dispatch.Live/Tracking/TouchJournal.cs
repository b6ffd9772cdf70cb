namespace Dispatch.Live.Tracking;

/// <summary>
/// The ids of a table's facts in the order in which they were added, changed or removed. Each reader keeps its own
/// position, so the journal need not know its readers.
/// </summary>
internal sealed class TouchJournal(Func<int> countFacts)
{
    private const int FewestKept = 64;

    private readonly List<string> ids = [];
    private long forgotten;
    private long furthestRead;

    private long End => forgotten + ids.Count;

    public void Add(string id)
    {
        var isLastUnread = End > furthestRead;
        if (isLastUnread && ids[^1] == id)
            return;
        ids.Add(id);

        // A reader that is further behind than the table is long does no more work by reading all of it.
        var kept = Math.Max(FewestKept, countFacts());
        if (ids.Count < 2 * kept)
            return;
        forgotten += ids.Count - kept;
        ids.RemoveRange(0, ids.Count - kept);
    }

    /// <summary>
    /// The ids since a reader's <paramref name="position"/>, which moves to the end. Null if any fact may have changed:
    /// the reader is new, with no position, or has fallen too far behind.
    /// </summary>
    public HashSet<string>? Read(ref long? position)
    {
        var start = position - forgotten;
        position = End;
        furthestRead = End;
        return start >= 0 ? [.. ids[(int)start..]] : null;
    }
}
