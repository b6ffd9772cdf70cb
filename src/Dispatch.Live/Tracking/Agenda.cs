namespace Dispatch.Live.Tracking;

/// <summary>
/// One moment for each of some ids, kept in order, so that finding those that are past reads no other.
/// </summary>
internal sealed class Agenda
{
    private readonly Dictionary<string, Entry> entriesById = [];
    private readonly SortedSet<Entry> entries = new(Comparer<Entry>.Create(Compare));

    /// <summary>The earliest moment. Null if there is none.</summary>
    public double? First => entries.Min?.Moment;

    /// <summary>Replaces the id's moment. Infinity takes it off the agenda.</summary>
    public void Set(string id, double moment)
    {
        if (entriesById.Remove(id, out var former))
            entries.Remove(former);
        if (double.IsPositiveInfinity(moment))
            return;

        var entry = new Entry(moment, id);
        entriesById[id] = entry;
        entries.Add(entry);
    }

    public void Remove(string id) => Set(id, double.PositiveInfinity);

    public bool IsBefore(string id, double time) => entriesById.GetValueOrDefault(id)?.Moment < time;

    /// <summary>The ids whose moments are earlier than this. They stay until they are set again.</summary>
    public string[] Before(double time) =>
        entries.Min?.Moment < time
            ? [.. entries.TakeWhile(entry => entry.Moment < time).Select(entry => entry.Id)]
            : [];

    private static int Compare(Entry first, Entry second) =>
        first.Moment == second.Moment
            ? string.CompareOrdinal(first.Id, second.Id)
            : first.Moment.CompareTo(second.Moment);

    private sealed record Entry(double Moment, string Id);
}
