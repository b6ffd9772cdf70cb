using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// Held and Karp's ascent: tolls that make the shortest spanning tree as much like a tour as can be.
/// An edge that would lengthen that tree little is then likely to be in a good tour (Helsgaun's α-nearness).
/// </summary>
internal sealed class TreeBound(SparseEdges edges, int[] cities, int slots)
{
    private const int LeadsOfACity = 5;

    /// <summary>The first and last change of a toll, in units of the median edge of the tree.</summary>
    private const double FirstStep = 0.12;
    private const double LastStep = 0.003;
    private readonly double[] tolls = new double[slots];
    private readonly double[] reach = new double[slots];
    private readonly int[] parents = new int[slots];
    private readonly int[] depths = new int[slots];
    private readonly int[] degrees = new int[slots];
    private readonly PriorityQueue<int, double> frontier = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Guide(TourGuide guide, int steps, Budget budget)
    {
        var highest = Span();
        var best = tolls.ToArray();
        var pulls = new double[slots];
        var unit = MedianEdge();
        for (var step = 0; step < steps && !budget.IsOver; step++)
        {
            var stride = unit * FirstStep * Math.Pow(LastStep / FirstStep, step / (double)steps);
            // Part of the last pull is kept, which damps the zigzag.
            foreach (var city in cities)
                tolls[city] += stride * (pulls[city] = 0.7 * (degrees[city] - 2) + 0.3 * pulls[city]);
            if (Span() is var bound && bound <= highest)
                continue;
            highest = bound;
            tolls.CopyTo(best, 0);
        }
        best.CopyTo(tolls, 0);
        Span();
        guide.SetTolls(best, best);
        foreach (var city in cities)
        {
            var from = edges.Starts[city];
            var to = edges.Starts[city + 1];
            var others = edges.To[from..to];
            var keys = new double[to - from];
            for (var at = 0; at < others.Length; at++)
            {
                var cost = edges.Lengths[from + at] + tolls[city] + tolls[others[at]];
                keys[at] = cost - LongestBetween(city, others[at]) + 1e-6 * cost;
            }
            Array.Sort(keys, others);
            guide.SetLeads(city, others.AsSpan(0, Math.Min(LeadsOfACity, others.Length)));
        }
    }

    private double MedianEdge() =>
        cities.Select(city => reach[city]).Where(length => length > 0).Order().ToArray() is [_, ..] sorted
            ? sorted[sorted.Length / 2]
            : 0;

    /// <summary>Prim's tree under the tolls. Returns the lower bound that it gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Span()
    {
        var starts = edges.Starts;
        var neighbours = edges.To;
        var lengths = edges.Lengths;
        Array.Fill(reach, double.PositiveInfinity);
        Array.Clear(degrees);
        Array.Clear(depths);
        (reach[cities[0]], parents[cities[0]]) = (0, cities[0]);
        frontier.Enqueue(cities[0], 0);
        double length = 0;
        double dearestLeaf = double.NegativeInfinity;
        while (frontier.TryDequeue(out var city, out _))
        {
            if (depths[city] > 0)
                continue;
            depths[city] = depths[parents[city]] + 1;
            length += reach[city] - 2 * tolls[city];
            if (city != cities[0])
                (degrees[city], degrees[parents[city]]) = (1, degrees[parents[city]] + 1);
            for (var at = starts[city]; at < starts[city + 1]; at++)
            {
                var other = neighbours[at];
                var cost = lengths[at] + tolls[city] + tolls[neighbours[at]];
                if (!(cost < reach[other]) || depths[other] > 0)
                    continue;
                reach[other] = cost;
                parents[other] = city;
                frontier.Enqueue(other, cost);
            }
        }
        // A tour has one edge more than a tree: the leaf whose second edge is dearest gets it.
        var leaf = cities[0];
        var mate = cities[0];
        foreach (var city in cities)
        {
            if (degrees[city] != 1 || city == cities[0])
                continue;
            var second = city;
            var cheapest = double.PositiveInfinity;
            for (var at = starts[city]; at < starts[city + 1]; at++)
            {
                if (
                    neighbours[at] != parents[city]
                    && lengths[at] + tolls[city] + tolls[neighbours[at]] is var cost
                    && cost < cheapest
                )
                {
                    second = neighbours[at];
                    cheapest = cost;
                }
            }
            if (cheapest > dearestLeaf)
            {
                leaf = city;
                mate = second;
                dearestLeaf = cheapest;
            }
        }
        degrees[leaf]++;
        degrees[mate]++;
        return length + dearestLeaf;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LongestBetween(int a, int b)
    {
        var longest = double.NegativeInfinity;
        while (a != b)
        {
            if (depths[a] < depths[b])
                (a, b) = (b, a);
            longest = double.MaxNative(longest, reach[a]);
            a = parents[a];
        }
        return longest;
    }
}
