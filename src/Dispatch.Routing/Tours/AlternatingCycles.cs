using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>Splits the edges in which two tours differ into cycles that take an edge of one and of the other in turn.</summary>
internal sealed class AlternatingCycles
{
    private readonly Rng rng;
    private readonly int[] starts;
    private readonly int[] placeInPath;
    private readonly long[] walkedBy;
    private readonly List<int> path = [];
    private readonly List<int> cities = [];
    private readonly List<int> ends = [];
    private long pairing;

    public AlternatingCycles(int count, Rng rng)
    {
        this.rng = rng;
        starts = [.. Enumerable.Range(0, count)];
        placeInPath = new int[2 * count];
        walkedBy = new long[4 * count];
        rng.Shuffle<int>(starts);
    }

    public int Count => ends.Count;

    /// <summary>Its first edge is the first tour's.</summary>
    public ReadOnlySpan<int> this[int cycle] =>
        CollectionsMarshal.AsSpan(cities)[(cycle == 0 ? 0 : ends[cycle - 1])..ends[cycle]];

    /// <summary>Finds about this many, at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(Parent first, Parent second, int wanted)
    {
        pairing++;
        cities.Clear();
        ends.Clear();
        for (int tried = 0, at = rng.Next(starts.Length); tried < starts.Length && ends.Count < wanted; tried++, at++)
        {
            var start = starts[at < starts.Length ? at : at - starts.Length];
            if (second.Has(start, first.Links[2 * start]) & second.Has(start, first.Links[2 * start + 1]))
                continue;
            path.Clear();
            for (
                var city = start;
                city >= 0 && ends.Count < wanted;
                city = path.Count % 2 == 1 ? Step(first, second, 0) : Step(second, first, 2)
            )
                Arrive(city);
        }
    }

    /// <summary>Coming back to a city after an even number of steps closes a cycle, which is cut off the path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(int city)
    {
        var parity = path.Count % 2;
        ref var place = ref placeInPath[2 * city + parity];
        if (place < path.Count && place % 2 == parity && path[place] == city)
        {
            cities.AddRange(CollectionsMarshal.AsSpan(path)[(place + parity)..]);
            if (parity == 1)
                cities.Add(city);
            ends.Add(cities.Count);
            path.RemoveRange(place, path.Count - place);
        }
        place = path.Count;
        path.Add(city);
    }

    /// <summary>Along an edge of one tour that the other lacks and that has not been walked. -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Step(Parent tour, Parent other, int offset)
    {
        var city = path[^1];
        for (int tries = 0, side = rng.Next(2); tries < 2; tries++, side ^= 1)
        {
            var next = tour.Links[2 * city + side];
            if (walkedBy[4 * city + offset + side] == pairing || other.Has(city, next))
                continue;
            walkedBy[4 * city + offset + side] = walkedBy[4 * next + offset + (tour.Links[2 * next] == city ? 0 : 1)] =
                pairing;
            return next;
        }
        return -1;
    }
}
