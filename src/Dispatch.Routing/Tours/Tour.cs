using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>A closed tour in an array. Every move is made of flips, and flips can be undone.</summary>
internal sealed class Tour
{
    private readonly List<(int From, int Count, bool Turned)> flips = [];
    private int[] order = [];
    private int[] position = [];

    // Reversing a path and reversing the rest give the same tour, read the other way round; the shorter is done.
    private int step = 1;

    public int Count { get; private set; }

    /// <summary>A point to <see cref="UndoTo"/>.</summary>
    public int Mark => flips.Count;

    /// <summary>In no particular direction.</summary>
    public ReadOnlySpan<int> Cities => order.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int city) => At(position[city] + step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Previous(int city) => At(position[city] - step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Ahead(int city, int steps) => At(position[city] + step * steps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepsBetween(int from, int to) =>
        (position[to] - position[from]) * step is var steps && steps < 0 ? steps + Count : steps;

    /// <summary>Reads the tour the other way round.</summary>
    public void Turn()
    {
        step = -step;
        flips.Add((0, 0, true));
    }

    public void Load(ReadOnlySpan<int> cities, int slots)
    {
        if (position.Length < slots)
        {
            order = new int[slots];
            position = new int[slots];
        }
        Count = cities.Length;
        step = 1;
        for (var at = 0; at < Count; at++)
            position[order[at] = cities[at]] = at;
        flips.Clear();
    }

    public List<int> ToList(int? first = null)
    {
        List<int> cities = new(Count);
        for (var city = first ?? order.FirstOrDefault(); cities.Count < Count; city = Next(city))
            cities.Add(city);
        return cities;
    }

    /// <summary>Reverses the path that runs forward from one city to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flip(int from, int to)
    {
        int count = StepsBetween(from, to) + 1;
        int start = position[step > 0 ? from : to];
        var turned = 2 * count > Count;
        if (turned)
        {
            start = (start + count) % Count;
            count = Count - count;
            step = -step;
        }
        Reverse(start, count);
        flips.Add((start, count, turned));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UndoTo(int mark)
    {
        for (var at = flips.Count - 1; at >= mark; at--)
        {
            Reverse(flips[at].From, flips[at].Count);
            if (flips[at].Turned)
                step = -step;
        }
        flips.RemoveRange(mark, flips.Count - mark);
    }

    /// <summary>The tour that mark 0 returns to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Kept()
    {
        var past = new Tour
        {
            order = [.. order],
            position = [.. position],
            step = step,
            Count = Count,
        };
        past.flips.AddRange(flips);
        past.UndoTo(0);
        return [.. past.ToList()];
    }

    /// <summary>Makes the tour as it stands the one that mark 0 returns to.</summary>
    public void Keep() => flips.Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(int index) =>
        order[
            index >= Count ? index - Count
            : index < 0 ? index + Count
            : index
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reverse(int start, int count)
    {
        var cities = order;
        var positions = position;
        var size = Count;
        for (int left = start, right = (start + count - 1) % size, swaps = count / 2; swaps > 0; swaps--)
        {
            (cities[left], cities[right]) = (cities[right], cities[left]);
            (positions[cities[left]], positions[cities[right]]) = (left, right);
            if (++left == size)
                left = 0;
            if (--right < 0)
                right = size - 1;
        }
    }
}
