using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// A few edges for each city, among which are nearly all that a good tour uses: those to its nearest neighbours, to the
/// nearest city in each of eight directions (which join clusters), and the present tour's (which leave no city cut
/// off).
/// </summary>
internal sealed class SparseEdges
{
    private const int NearestNeighbours = 8;
    private const int Axes = 3;

    /// <summary>Only sizes a list.</summary>
    private const int ExpectedArcsPerCity = 28;

    /// <summary>An arc is packed into a long, with its origin in the high half, so that arcs sort by origin.</summary>
    private const int OriginShift = 32;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseEdges(TourCosts costs, TrailGraph graph, Tour tour, bool[] inTour)
    {
        var arcs = CollectArcs(costs, graph, tour, inTour);
        arcs.Sort();

        Starts = new int[graph.Slots + 1];
        To = new int[arcs.Count];
        Lengths = new double[arcs.Count];
        var count = 0;
        for (var at = 0; at < arcs.Count; at++)
        {
            if (at > 0 && arcs[at] == arcs[at - 1])
                continue;

            var from = (int)(arcs[at] >> OriginShift);
            var to = (int)arcs[at];
            To[count] = to;
            Lengths[count] = costs.Of(from, to);
            count++;
            Starts[from + 1] = count;
        }

        // A slot with no city has an empty range.
        for (var city = 1; city <= graph.Slots; city++)
            Starts[city] = Math.Max(Starts[city], Starts[city - 1]);
    }

    /// <summary>A city's edges are those from its start up to the next city's.</summary>
    public int[] Starts { get; }

    public int[] To { get; }

    public double[] Lengths { get; }

    /// <summary>Both directions of every edge, with repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<long> CollectArcs(TourCosts costs, TrailGraph graph, Tour tour, bool[] inTour)
    {
        List<long> arcs = new(ExpectedArcsPerCity * tour.Count);
        foreach (var city in tour.Cities)
        {
            AddEdge(arcs, city, tour.Next(city));

            var row = graph.Row(city);
            foreach (var edge in row[..Math.Min(NearestNeighbours, row.Length)])
            {
                if (inTour[edge.To])
                    AddEdge(arcs, city, edge.To);
            }
        }

        if (costs.HasCoordinates)
            AddNearestInEachOctant(arcs, costs, [.. tour.Cities]);
        return arcs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddEdge(List<long> arcs, int a, int b)
    {
        arcs.Add((long)a << OriginShift | (uint)b);
        arcs.Add((long)b << OriginShift | (uint)a);
    }

    /// <summary>
    /// Swapping and negating the axes turns each octant into the first. On the globe, x and y are the two axes along
    /// which the cities spread most.
    /// </summary>
    private static void AddNearestInEachOctant(List<long> arcs, TourCosts costs, int[] cities)
    {
        var coordinates = Enumerable
            .Range(0, Axes)
            .Select(axis => Array.ConvertAll(cities, city => costs.Coordinate(city, axis)));
        double[][] widestFirst = [.. coordinates.OrderByDescending(values => values.Max() - values.Min())];

        foreach (var negatesY in (bool[])[false, true])
        {
            foreach (var negatesX in (bool[])[false, true])
            {
                for (var xAxis = 0; xAxis < 2; xAxis++)
                {
                    var x = negatesX ? Negated(widestFirst[xAxis]) : widestFirst[xAxis];
                    var y = negatesY ? Negated(widestFirst[1 - xAxis]) : widestFirst[1 - xAxis];
                    AddNearestInFirstOctant(arcs, cities, x, y);
                }
            }
        }
    }

    /// <summary>
    /// A sweep finds, for each city, the nearest by Manhattan distance in the octant x' ≥ x, y' − x' ≥ y − x.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddNearestInFirstOctant(List<long> arcs, int[] cities, double[] x, double[] y)
    {
        var ranks = new int[cities.Length];
        foreach (var (rank, at) in IndicesSortedBy(cities.Length, at => x[at] - y[at]).Index())
            ranks[at] = rank + 1;

        // A Fenwick tree over the ranks keeps the city with the least x + y in each prefix.
        var tree = new int[cities.Length + 1];
        Array.Fill(tree, -1);
        foreach (var at in IndicesSortedBy(cities.Length, at => -x[at]))
        {
            var nearest = -1;
            for (var node = ranks[at]; node > 0; node -= node & -node)
                nearest = Nearer(nearest, tree[node]);
            if (nearest >= 0)
                AddEdge(arcs, cities[at], cities[nearest]);

            for (var node = ranks[at]; node < tree.Length; node += node & -node)
                tree[node] = Nearer(tree[node], at);
        }

        int Nearer(int a, int b) => a < 0 || (b >= 0 && x[b] + y[b] < x[a] + y[a]) ? b : a;
    }

    private static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);

    private static int[] IndicesSortedBy(int count, Converter<int, double> key)
    {
        int[] indices = [.. Enumerable.Range(0, count)];
        Array.Sort(Array.ConvertAll(indices, key), indices);
        return indices;
    }
}
