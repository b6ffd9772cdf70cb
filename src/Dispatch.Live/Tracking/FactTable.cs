using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Dispatch.Live.Tracking;

/// <summary>Facts by id, in the order in which they came, with a record of which were touched.</summary>
internal sealed class FactTable<T> : IReadOnlyDictionary<string, T>
    where T : Fact
{
    // In an OrderedDictionary, a removal would move every later entry.
    private readonly Dictionary<string, LinkedListNode<Row>> rowsById = [];
    private readonly LinkedList<Row> rows = [];

    public FactTable() => Touches = new TouchJournal(() => Count);

    public TouchJournal Touches { get; }

    /// <summary>The rank that the next new id will get.</summary>
    public long NextRank { get; private set; }

    public int Count => rows.Count;

    public IEnumerable<string> Keys => rows.Select(row => row.Id);

    public IEnumerable<T> Values => rows.Select(row => row.Fact);

    public T this[string key]
    {
        get => rowsById[key].Value.Fact;
        set
        {
            if (rowsById.TryGetValue(key, out var known))
                known.Value = known.Value with { Fact = value };
            else
                rowsById[key] = rows.AddLast(new Row(key, value, NextRank++));

            value.ReportTo(Touches, key);
            Touches.Add(key);
        }
    }

    public bool ContainsKey(string key) => rowsById.ContainsKey(key);

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
    {
        value = rowsById.GetValueOrDefault(key)?.Value.Fact;
        return value is not null;
    }

    /// <summary>A number that rises with the table's order, and that an id keeps until it is removed.</summary>
    public long RankOf(string id) => rowsById[id].Value.Rank;

    /// <summary>Those of the ids that the table has, in its order.</summary>
    public IEnumerable<string> InOrder(IEnumerable<string> ids) => ids.Where(ContainsKey).OrderBy(RankOf);

    public void SetAll(IReadOnlyDictionary<string, T> facts)
    {
        foreach (var (id, fact) in facts)
            this[id] = fact;
    }

    public void Remove(string id)
    {
        if (!rowsById.Remove(id, out var row))
            return;

        rows.Remove(row);
        Touches.Add(id);
    }

    public void Clear()
    {
        foreach (var id in Keys.ToList())
            Remove(id);
    }

    public IEnumerator<KeyValuePair<string, T>> GetEnumerator() =>
        rows.Select(row => KeyValuePair.Create(row.Id, row.Fact)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private readonly record struct Row(string Id, T Fact, long Rank);
}
