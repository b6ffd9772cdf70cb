using System.Runtime.CompilerServices;

namespace Dispatch.Routing.Tours;

/// <summary>
/// A closed tour in an array. Every move is made of flips, each of which reverses a path, and flips can be undone.
/// </summary>
internal sealed class Tour
{
    private readonly List<Reversal> undoLog = [];
    private int[] order = [];
    private int[] position = [];

    /// <summary>
    /// 1 if the tour reads along the array, and -1 if against it. Reversing a path and reversing the rest give the same
    /// tour, read the other way round, so a flip does whichever is shorter.
    /// </summary>
    private int direction = 1;

    public int Count { get; private set; }

    /// <summary>A point to <see cref="UndoTo"/>.</summary>
    public int Mark => undoLog.Count;

    /// <summary>In no particular direction.</summary>
    public ReadOnlySpan<int> Cities => order.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int city) => At(position[city] + direction);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Previous(int city) => At(position[city] - direction);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Ahead(int city, int steps) => At(position[city] + direction * steps);

    /// <summary>The number of edges on the path that runs forward from one city to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepsBetween(int from, int to)
    {
        var steps = (position[to] - position[from]) * direction;
        return steps < 0 ? steps + Count : steps;
    }

    /// <summary>Reads the tour the other way round.</summary>
    public void TurnRound()
    {
        direction = -direction;
        undoLog.Add(new Reversal(0, 0, TurnsRound: true));
    }

    /// <summary>Replaces the tour. Cities are numbered below <paramref name="slots"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> cities, int slots)
    {
        if (position.Length < slots)
        {
            order = new int[slots];
            position = new int[slots];
        }

        Count = cities.Length;
        direction = 1;
        for (var at = 0; at < Count; at++)
        {
            var city = cities[at];
            order[at] = city;
            position[city] = at;
        }
        undoLog.Clear();
    }

    /// <summary>The cities in the order of travel.</summary>
    public List<int> ToList(int? first = null)
    {
        List<int> cities = new(Count);
        if (Count == 0)
            return cities;

        var start = first is { } city ? position[city] : 0;
        var cut = direction > 0 ? start : start + 1;
        cities.AddRange(Cities[cut..]);
        cities.AddRange(Cities[..cut]);
        if (direction < 0)
            cities.Reverse();
        return cities;
    }

    /// <summary>Reverses the path that runs forward from one city to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flip(int from, int to)
    {
        var count = StepsBetween(from, to) + 1;
        var start = position[direction > 0 ? from : to];
        var isRestShorter = 2 * count > Count;
        if (isRestShorter)
        {
            start = (start + count) % Count;
            count = Count - count;
            direction = -direction;
        }

        Reverse(start, count);
        undoLog.Add(new Reversal(start, count, TurnsRound: isRestShorter));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UndoTo(int mark)
    {
        for (var at = undoLog.Count - 1; at >= mark; at--)
        {
            var reversal = undoLog[at];
            Reverse(reversal.Start, reversal.Count);
            if (reversal.TurnsRound)
                direction = -direction;
        }
        undoLog.RemoveRange(mark, undoLog.Count - mark);
    }

    /// <summary>Makes the tour as it stands the one that mark 0 returns to.</summary>
    public void Commit() => undoLog.Clear();

    /// <summary>The tour that mark 0 returns to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] LastCommitted()
    {
        var copy = new Tour
        {
            order = [.. order],
            position = [.. position],
            direction = direction,
            Count = Count,
        };
        copy.undoLog.AddRange(undoLog);
        copy.UndoTo(0);
        return [.. copy.ToList()];
    }

    /// <summary>The city at an index that may lie up to one lap outside the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int index)
    {
        if (index >= Count)
            index -= Count;
        else if (index < 0)
            index += Count;
        return order[index];
    }

    /// <summary>Reverses a range of the array, which may wrap round its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reverse(int start, int count)
    {
        var cities = order;
        var positions = position;
        var size = Count;

        var left = start;
        var right = (start + count - 1) % size;
        for (var swaps = count / 2; swaps > 0; swaps--)
        {
            (cities[left], cities[right]) = (cities[right], cities[left]);
            positions[cities[left]] = left;
            positions[cities[right]] = right;

            left++;
            if (left == size)
                left = 0;
            right--;
            if (right < 0)
                right = size - 1;
        }
    }

    /// <summary>What a flip did to the array and to the direction. Doing it again undoes it.</summary>
    private readonly record struct Reversal(int Start, int Count, bool TurnsRound);
}
