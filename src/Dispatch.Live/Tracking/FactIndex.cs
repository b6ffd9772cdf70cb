namespace Dispatch.Live.Tracking;

/// <summary>
/// Finds a table's facts by something other than their ids. It catches up with the table's touches whenever it is
/// asked, so nothing has to keep it in step. <paramref name="keysOf"/> must read nothing but the fact that it is given.
/// </summary>
internal sealed class FactIndex<T, TKey>(FactTable<T> table, Func<T, IEnumerable<TKey>> keysOf)
    where T : Fact
    where TKey : notnull
{
    private readonly Dictionary<TKey, HashSet<string>> idsByKey = [];
    private readonly Dictionary<string, TKey[]> keysById = [];
    private long? position;

    /// <summary>In the table's order. It is a copy, so the caller may change the facts as it goes.</summary>
    public T[] Find(TKey key)
    {
        CatchUp();
        return idsByKey.TryGetValue(key, out var ids) ? [.. table.InOrder(ids).Select(id => table[id])] : [];
    }

    public int Count(TKey key)
    {
        CatchUp();
        return idsByKey.GetValueOrDefault(key)?.Count ?? 0;
    }

    private void CatchUp()
    {
        foreach (var id in table.Touches.Read(ref position) ?? [.. keysById.Keys, .. table.Keys])
        {
            Remove(id);
            if (table.TryGetValue(id, out var fact))
                Add(id, [.. keysOf(fact).Distinct()]);
        }
    }

    private void Add(string id, TKey[] keys)
    {
        if (keys.Length > 0)
            keysById[id] = keys;

        foreach (var key in keys)
        {
            if (!idsByKey.TryGetValue(key, out var ids))
            {
                ids = [];
                idsByKey[key] = ids;
            }
            ids.Add(id);
        }
    }

    private void Remove(string id)
    {
        if (!keysById.Remove(id, out var keys))
            return;

        foreach (var key in keys)
        {
            var ids = idsByKey[key];
            ids.Remove(id);
            if (ids.Count == 0)
                idsByKey.Remove(key);
        }
    }
}
