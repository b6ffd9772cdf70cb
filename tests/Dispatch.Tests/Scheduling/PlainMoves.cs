namespace Dispatch.Tests.Scheduling;

/// <summary>Moves on a sequence, made on a copy in the simplest way.</summary>
internal static class PlainMoves
{
    public static IEnumerable<(int From, int To)> Pairs(int count) =>
        Enumerable.Range(0, count * count).Select(cell => (cell / count, cell % count));

    public static int[] Swapped(int[] items, int one, int other)
    {
        int[] swapped = [.. items];
        (swapped[one], swapped[other]) = (swapped[other], swapped[one]);
        return swapped;
    }

    public static int[] Moved(int[] items, int from, int to)
    {
        List<int> moved = [.. items];
        moved.RemoveAt(from);
        moved.Insert(to, items[from]);
        return [.. moved];
    }
}
