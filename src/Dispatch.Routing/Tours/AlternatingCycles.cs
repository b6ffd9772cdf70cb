using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Splits the edges in which two tours differ into cycles that take an edge of one and of the other in turn: the
/// AB-cycles of the edge assembly crossover.
/// </summary>
internal sealed class AlternatingCycles
{
    // A city has four edges to walk: two in the first tour, and then two in the second.
    private const int EdgesPerCity = 4;
    private const int FirstTourOffset = 0;
    private const int SecondTourOffset = 2;

    private readonly Rng rng;

    /// <summary>The cities, in the order in which they are tried as starts.</summary>
    private readonly int[] starts;

    /// <summary>The alternating path that is being walked.</summary>
    private readonly List<int> path = [];

    /// <summary>
    /// Each city's last even and last odd index in the path. An entry counts only if the path agrees.
    /// </summary>
    private readonly int[] indexInPath;

    /// <summary>
    /// The search in which each edge was last walked, so that nothing needs clearing between searches.
    /// </summary>
    private readonly long[] walkedIn;
    private long search;

    // The cycles that were found, one after another, and the index at which each ends.
    private readonly List<int> cycleCities = [];
    private readonly List<int> cycleEnds = [];

    public AlternatingCycles(int count, Rng rng)
    {
        this.rng = rng;
        indexInPath = new int[2 * count];
        walkedIn = new long[EdgesPerCity * count];
        starts = [.. Enumerable.Range(0, count)];
        rng.Shuffle<int>(starts);
    }

    public int Count => cycleEnds.Count;

    /// <summary>The cities of a cycle. Its first edge is the first tour's.</summary>
    public ReadOnlySpan<int> this[int cycle]
    {
        get
        {
            var start = cycle == 0 ? 0 : cycleEnds[cycle - 1];
            return CollectionsMarshal.AsSpan(cycleCities)[start..cycleEnds[cycle]];
        }
    }

    /// <summary>Finds about <paramref name="wanted"/> cycles, at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Find(PopulationTour first, PopulationTour second, int wanted)
    {
        search++;
        cycleCities.Clear();
        cycleEnds.Clear();

        var offset = rng.Next(starts.Length);
        for (var tried = 0; tried < starts.Length && Count < wanted; tried++)
        {
            var at = offset + tried;
            var city = starts[at < starts.Length ? at : at - starts.Length];
            var sharesBothEdges =
                second.HasEdge(city, first.Links[2 * city]) & second.HasEdge(city, first.Links[2 * city + 1]);
            if (sharesBothEdges)
                continue;

            path.Clear();
            while (city >= 0 && Count < wanted)
            {
                Arrive(city);
                city =
                    path.Count % 2 == 1 ? Step(first, second, FirstTourOffset) : Step(second, first, SecondTourOffset);
            }
        }
    }

    /// <summary>
    /// Coming back to a city after an even number of steps closes a cycle, which is cut off the path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(int city)
    {
        var parity = path.Count % 2;
        ref var index = ref indexInPath[2 * city + parity];
        var closesCycle = index < path.Count && index % 2 == parity && path[index] == city;
        if (closesCycle)
        {
            // From an odd index the cycle would begin with the second tour's edge, so it is rotated by one.
            cycleCities.AddRange(CollectionsMarshal.AsSpan(path)[(index + parity)..]);
            if (parity == 1)
                cycleCities.Add(city);
            cycleEnds.Add(cycleCities.Count);
            path.RemoveRange(index, path.Count - index);
        }

        index = path.Count;
        path.Add(city);
    }

    /// <summary>
    /// The next city, along an edge of one tour that the other lacks and that has not been walked. -1 if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Step(PopulationTour tour, PopulationTour other, int offset)
    {
        var city = path[^1];
        var side = rng.Next(2);
        for (var tries = 0; tries < 2; tries++, side ^= 1)
        {
            var next = tour.Links[2 * city + side];
            var edge = EdgesPerCity * city + offset + side;
            if (walkedIn[edge] == search || other.HasEdge(city, next))
                continue;

            var sideBack = tour.Links[2 * next] == city ? 0 : 1;
            walkedIn[edge] = search;
            walkedIn[EdgesPerCity * next + offset + sideBack] = search;
            return next;
        }
        return -1;
    }
}
