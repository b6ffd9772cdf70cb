namespace Dispatch.Contracts.Plans;

/// <summary>What turns one list into another.</summary>
/// <param name="Changed">These replace all entries that have their keys.</param>
/// <param name="Removed">The keys that are gone.</param>
/// <param name="Sequence">
/// The new list, as slices of the untouched entries followed by the changed ones. Null if that is its order already.
/// </param>
internal sealed record ListChange<T, TKey>(T[] Changed, TKey[] Removed, Slice[]? Sequence);

/// <summary>Finds and applies the changes of a list whose entries have keys, such as a plan's routes.</summary>
/// <remarks>
/// A key can occur twice, as when an order reuses the id of stranded goods. Its entries then change together.
/// </remarks>
internal sealed class KeyedList<T, TKey>(Func<T, TKey> keyOf)
    where TKey : notnull
{
    private static readonly ListChange<T, TKey> Unchanged = new([], [], null);

    public ListChange<T, TKey> Compare(T[] before, T[] after, Func<T, T, bool> areSame)
    {
        if (SameAsWritten.Lists(before, after, areSame))
            return Unchanged;

        HashSet<TKey> touched = [];
        Dictionary<TKey, T> unmatched = new(before.Length);
        foreach (var entry in before)
        {
            if (!unmatched.TryAdd(keyOf(entry), entry))
                touched.Add(keyOf(entry));
        }
        foreach (var entry in after)
        {
            var isAsItWas = unmatched.Remove(keyOf(entry), out var former) && areSame(former, entry);
            if (!isAsItWas)
                touched.Add(keyOf(entry));
        }
        touched.UnionWith(unmatched.Keys);

        var changed = Array.FindAll(after, entry => touched.Contains(keyOf(entry)));
        var untouched = before.Select(keyOf).Where(key => !touched.Contains(key));
        return new ListChange<T, TKey>(changed, [.. unmatched.Keys], SequenceOf(after, untouched));
    }

    public T[] Apply(T[] before, ListChange<T, TKey> change)
    {
        HashSet<TKey> touched = [.. change.Removed, .. change.Changed.Select(keyOf)];
        var merged =
            touched.Count == 0
                ? before
                : [.. before.Where(entry => !touched.Contains(keyOf(entry))), .. change.Changed];
        return change.Sequence is { } slices ? Slice.Join(slices, merged) : merged;
    }

    private Slice[]? SequenceOf(T[] after, IEnumerable<TKey> untouched)
    {
        var positions = untouched.Index().ToDictionary(key => key.Item, key => key.Index);
        var nextChanged = positions.Count;
        var slices = Slice.Covering(after.Select(PositionOf));
        return slices.Length > 1 ? slices : null;

        int PositionOf(T entry) => positions.TryGetValue(keyOf(entry), out var position) ? position : nextChanged++;
    }
}
