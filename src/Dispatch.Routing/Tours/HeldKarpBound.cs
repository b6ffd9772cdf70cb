using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Held and Karp's ascent: a penalty for each city that makes the minimum 1-tree as much like a tour as can be. An edge
/// that would lengthen that tree little is then likely to be in a good tour (Helsgaun's α-nearness).
/// </summary>
internal sealed class HeldKarpBound(SparseEdges edges, int[] cities, int slots)
{
    private const int CandidatesPerCity = 5;

    // The first and last change of a penalty, in units of the median edge of the tree.
    private const double FirstStep = 0.12;
    private const double LastStep = 0.003;

    // A step follows the subgradient, but keeps part of the last step's direction, which damps the zigzag.
    private const double SubgradientWeight = 0.7;
    private const double LastDirectionWeight = 0.3;

    /// <summary>Among edges of equal α, the cheaper comes first.</summary>
    private const double TieBreakWeight = 1e-6;

    private readonly double[] penalties = new double[slots];

    // The spanning tree, rooted at the first city. A depth of 0 means that the city is not in it yet.
    private readonly int[] parents = new int[slots];
    private readonly double[] costsToParent = new double[slots];
    private readonly int[] depths = new int[slots];
    private readonly int[] degrees = new int[slots];
    private readonly PriorityQueue<int, double> frontier = new();

    /// <summary>
    /// Runs the ascent, and gives <paramref name="candidates"/> the penalties and each city's α-nearest edges.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ChooseCandidates(CandidateEdges candidates, int steps, Budget budget)
    {
        var best = Ascend(steps, budget);
        best.CopyTo(penalties, 0);
        BuildOneTree();

        candidates.SetPenalties(best, best);
        foreach (var city in cities)
            candidates.SetEdges(city, AlphaNearest(city));
    }

    /// <summary>Subgradient optimisation. Returns the penalties that gave the highest bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Ascend(int steps, Budget budget)
    {
        var highestBound = BuildOneTree();
        var best = penalties.ToArray();
        var directions = new double[slots];
        var unit = MedianEdge();

        for (var step = 0; step < steps && !budget.IsOver; step++)
        {
            var stepSize = unit * FirstStep * Math.Pow(LastStep / FirstStep, step / (double)steps);
            foreach (var city in cities)
            {
                directions[city] = SubgradientWeight * (degrees[city] - 2) + LastDirectionWeight * directions[city];
                penalties[city] += stepSize * directions[city];
            }

            var bound = BuildOneTree();
            if (bound <= highestBound)
                continue;

            highestBound = bound;
            penalties.CopyTo(best, 0);
        }
        return best;
    }

    /// <summary>An edge's α is its cost less that of the tree edge that it would replace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> AlphaNearest(int city)
    {
        var first = edges.Starts[city];
        var others = edges.To[first..edges.Starts[city + 1]];
        var alphas = new double[others.Length];
        for (var at = 0; at < others.Length; at++)
        {
            var cost = edges.Lengths[first + at] + penalties[city] + penalties[others[at]];
            alphas[at] = cost - CostliestEdgeBetween(city, others[at]) + TieBreakWeight * cost;
        }

        Array.Sort(alphas, others);
        return others.AsSpan(0, Math.Min(CandidatesPerCity, others.Length));
    }

    private double MedianEdge()
    {
        double[] sorted = [.. cities.Select(city => costsToParent[city]).Where(cost => cost > 0).Order()];
        return sorted.Length > 0 ? sorted[sorted.Length / 2] : 0;
    }

    /// <summary>Returns the lower bound on a tour that the 1-tree gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BuildOneTree() => BuildSpanningTree() + AddSecondEdgeToALeaf();

    /// <summary>Prim's algorithm under the penalties. Returns the tree's cost less twice each penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BuildSpanningTree()
    {
        var starts = edges.Starts;
        var neighbours = edges.To;
        var lengths = edges.Lengths;

        Array.Fill(costsToParent, double.PositiveInfinity);
        Array.Clear(degrees);
        Array.Clear(depths);

        var root = cities[0];
        costsToParent[root] = 0;
        parents[root] = root;
        frontier.Enqueue(root, 0);

        double total = 0;
        while (frontier.TryDequeue(out var city, out _))
        {
            if (depths[city] > 0)
                continue;

            depths[city] = depths[parents[city]] + 1;
            total += costsToParent[city] - 2 * penalties[city];
            if (city != root)
            {
                degrees[city] = 1;
                degrees[parents[city]]++;
            }

            for (var at = starts[city]; at < starts[city + 1]; at++)
            {
                var other = neighbours[at];
                var cost = lengths[at] + penalties[city] + penalties[other];
                if (cost < costsToParent[other] && depths[other] == 0)
                {
                    costsToParent[other] = cost;
                    parents[other] = city;
                    frontier.Enqueue(other, cost);
                }
            }
        }
        return total;
    }

    /// <summary>
    /// A tour has one edge more than a tree. The leaf whose second edge is costliest gets it. Returns that cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddSecondEdgeToALeaf()
    {
        var root = cities[0];
        var leaf = root;
        var otherEnd = root;
        var costliest = double.NegativeInfinity;
        foreach (var city in cities)
        {
            if (degrees[city] != 1 || city == root)
                continue;

            var (to, cost) = CheapestEdgeOutsideTree(city);
            if (cost > costliest)
            {
                leaf = city;
                otherEnd = to;
                costliest = cost;
            }
        }

        degrees[leaf]++;
        degrees[otherEnd]++;
        return costliest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int To, double Cost) CheapestEdgeOutsideTree(int leaf)
    {
        var to = leaf;
        var cheapest = double.PositiveInfinity;
        for (var at = edges.Starts[leaf]; at < edges.Starts[leaf + 1]; at++)
        {
            var other = edges.To[at];
            if (other == parents[leaf])
                continue;

            var cost = edges.Lengths[at] + penalties[leaf] + penalties[other];
            if (cost < cheapest)
            {
                to = other;
                cheapest = cost;
            }
        }
        return (to, cheapest);
    }

    /// <summary>The cost of the costliest edge on the tree's path between two cities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CostliestEdgeBetween(int a, int b)
    {
        var costliest = double.NegativeInfinity;
        while (a != b)
        {
            if (depths[a] < depths[b])
                (a, b) = (b, a);
            costliest = double.MaxNative(costliest, costsToParent[a]);
            a = parents[a];
        }
        return costliest;
    }
}
