using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// A few edges for each city, among which are nearly all that a good tour uses: those to its nearest neighbours,
/// to the nearest city in each of eight directions (which join clusters), and the present tour's (which leave no city cut off).
/// </summary>
internal sealed class SparseEdges
{
    private const int Nearest = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseEdges(TourCosts costs, TrailGraph graph, Tour tour, bool[] inTour)
    {
        List<long> pairs = new(28 * tour.Count);
        foreach (var city in tour.Cities)
        {
            Add(city, tour.Next(city));
            foreach (var edge in graph.Row(city)[..Math.Min(Nearest, graph.Row(city).Length)])
            {
                if (inTour[edge.To])
                    Add(city, edge.To);
            }
        }
        if (costs.HasCoordinates)
            AddByDirection(costs, [.. tour.Cities], Add);
        pairs.Sort();
        Starts = new int[graph.Slots + 1];
        To = new int[pairs.Count];
        Lengths = new double[pairs.Count];
        for (int at = 0, count = 0; at < pairs.Count; at++)
        {
            if (at > 0 && pairs[at] == pairs[at - 1])
                continue;
            var from = (int)(pairs[at] >> 32);
            var to = (int)pairs[at];
            (To[count], Lengths[count++], Starts[from + 1]) = (to, costs.Of(from, to), count);
        }
        for (var city = 1; city <= graph.Slots; city++)
            Starts[city] = Math.Max(Starts[city], Starts[city - 1]);

        void Add(int a, int b)
        {
            pairs.Add((long)a << 32 | (uint)b);
            pairs.Add((long)b << 32 | (uint)a);
        }
    }

    /// <summary>A city's edges are those from its start up to the next city's.</summary>
    public int[] Starts { get; }

    public int[] To { get; }

    public double[] Lengths { get; }

    /// <summary>
    /// A sweep finds, for each city, the nearest by city blocks in the octant x' ≥ x, y' − x' ≥ y − x. Mirrors give the other octants.
    /// On the globe, x and y are the two axes along which the cities spread most.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddByDirection(TourCosts costs, int[] cities, Action<int, int> add)
    {
        double[][] axes =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(axis => Array.ConvertAll(cities, city => costs.Coordinate(city, axis)))
                .OrderByDescending(values => values.Max() - values.Min()),
        ];
        for (var mirror = 0; mirror < 8; mirror++)
        {
            var x = Mirrored(axes[mirror & 1], mirror & 2);
            var y = Mirrored(axes[1 - (mirror & 1)], mirror & 4);
            var sweep = Order(at => -x[at]);
            var ranks = new int[cities.Length];
            var nearest = new int[cities.Length + 1];
            foreach (var (rank, at) in Order(at => x[at] - y[at]).Index())
                ranks[at] = rank + 1;
            Array.Fill(nearest, -1);
            foreach (var at in sweep)
            {
                // A Fenwick tree over the ranks keeps the least x + y of each prefix.
                var best = -1;
                for (var node = ranks[at]; node > 0; node -= node & -node)
                    best = Nearer(best, nearest[node]);
                if (best >= 0)
                    add(cities[at], cities[best]);
                for (var node = ranks[at]; node < nearest.Length; node += node & -node)
                    nearest[node] = Nearer(nearest[node], at);
            }

            int Nearer(int a, int b) => a < 0 || (b >= 0 && x[b] + y[b] < x[a] + y[a]) ? b : a;
        }

        static double[] Mirrored(double[] values, int flip) =>
            flip == 0 ? values : Array.ConvertAll(values, value => -value);

        int[] Order(Func<int, double> key)
        {
            int[] order = [.. Enumerable.Range(0, cities.Length)];
            Array.Sort(Array.ConvertAll(order, at => key(at)), order);
            return order;
        }
    }
}
