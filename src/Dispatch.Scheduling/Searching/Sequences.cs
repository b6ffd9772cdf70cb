namespace Dispatch.Scheduling.Searching;

/// <summary>Edits and views of a list of items.</summary>
internal static class Sequences
{
    /// <summary>
    /// Takes the item at <paramref name="from"/> out, and puts it back so that it stands at <paramref name="to"/>.
    /// </summary>
    public static void Move(this Span<int> items, int from, int to)
    {
        var item = items[from];
        if (from < to)
            items[(from + 1)..(to + 1)].CopyTo(items[from..]);
        else
            items[to..from].CopyTo(items[(to + 1)..]);
        items[to] = item;
    }

    public static void Swap(this Span<int> items, int one, int other) =>
        (items[one], items[other]) = (items[other], items[one]);

    /// <summary>Each item's position: the inverse permutation.</summary>
    public static int[] Positions(this int[] items)
    {
        var positions = new int[items.Length];
        for (var at = 0; at < items.Length; at++)
            positions[items[at]] = at;
        return positions;
    }

    /// <summary>The items 0 to n − 1 by rising key, and in their own order where keys are equal.</summary>
    public static int[] SortedBy(int count, Func<int, double> keyOf) => [.. Enumerable.Range(0, count).OrderBy(keyOf)];
}
