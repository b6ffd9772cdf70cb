using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Nagata's edge assembly crossover (EAX). A child is its parent with one alternating cycle's edges exchanged, and the
/// subtours that this leaves joined up. The parent's order is cut into segments, so a child costs about as much as it
/// changes.
/// </summary>
internal sealed class EdgeAssembly(TourCosts costs, TrailGraph graph, int count)
{
    private readonly List<EdgeChange> changes = [];

    /// <summary>
    /// The positions in the parent's order at which segments start, ascending. The last segment runs on round the end.
    /// </summary>
    private readonly List<int> cuts = [];

    // A union-find forest over the segments, with a tree for each subtour. A root has its subtour's size in cities.
    private readonly List<int> unitedWith = [];
    private readonly List<int> sizes = [];

    // The cities of the subtour that is being joined to another. Each is marked with the number of that join.
    private readonly List<int> members = [];
    private readonly long[] markedIn = new long[count];
    private long join;

    private PopulationTour parent = null!;
    private double gain;

    /// <summary>The changes that turn the parent into the last child.</summary>
    public ReadOnlySpan<EdgeChange> Changes => CollectionsMarshal.AsSpan(changes);

    /// <summary>Makes a child, and returns how much shorter it is. The parent is left as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Breed(PopulationTour tour, ReadOnlySpan<int> cycle)
    {
        parent = tour;
        gain = 0;
        changes.Clear();

        for (var at = 0; at < cycle.Length; at += 2)
            Change(cycle[at], cycle[at + 1], EdgeChange.Remove);
        for (var at = 0; at < cycle.Length; at += 2)
            Change(cycle[at == 0 ? ^1 : at - 1], cycle[at], EdgeChange.Add);

        for (var subtours = FindSubtours(); subtours > 1; subtours--)
            JoinSmallestSubtour();

        for (var at = changes.Count - 1; at >= 0; at--)
            parent.Apply(changes[at].A, changes[at].B, -changes[at].Sign);
        return gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(int a, int b, int sign)
    {
        parent.Apply(a, b, sign);
        changes.Add(new EdgeChange(a, b, sign));
        gain -= sign * costs.Of(a, b);
    }

    /// <summary>
    /// The removed edges cut the order into segments, and the added ones tie those into subtours. Returns how many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindSubtours()
    {
        var removed = Changes[..(changes.Count / 2)];
        var added = Changes[(changes.Count / 2)..];

        cuts.Clear();
        foreach (var edge in removed)
        {
            var a = parent.Positions[edge.A];
            var b = parent.Positions[edge.B];
            // The edge from the last city round to the first cuts at 0.
            cuts.Add(Math.Abs(a - b) == 1 ? Math.Max(a, b) : 0);
        }
        cuts.Sort();

        unitedWith.Clear();
        sizes.Clear();
        for (var segment = 0; segment < cuts.Count; segment++)
        {
            unitedWith.Add(segment);
            sizes.Add(EndOf(segment) - cuts[segment]);
        }

        var subtours = cuts.Count;
        foreach (var edge in added)
        {
            if (Unite(edge.A, edge.B))
                subtours--;
        }
        return subtours;
    }

    /// <summary>By the cheapest exchange of one of its edges and one of another subtour's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinSmallestSubtour()
    {
        MarkMembers(SmallestSubtour());
        var (a, b, c, d, _) = CheapestExchange();

        Change(a, b, EdgeChange.Remove);
        Change(c, d, EdgeChange.Remove);
        Change(a, c, EdgeChange.Add);
        Change(b, d, EdgeChange.Add);
        Unite(a, c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SmallestSubtour()
    {
        var smallest = -1;
        for (var segment = 0; segment < cuts.Count; segment++)
        {
            var isRoot = unitedWith[segment] == segment;
            if (isRoot && (smallest < 0 || sizes[segment] < sizes[smallest]))
                smallest = segment;
        }
        return smallest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkMembers(int subtour)
    {
        members.Clear();
        for (var segment = 0; segment < cuts.Count; segment++)
        {
            if (Root(segment) != subtour)
                continue;

            var end = EndOf(segment);
            for (var position = cuts[segment]; position < end; position++)
                members.Add(parent.Order[position < count ? position : position - count]);
        }

        join++;
        foreach (var city in CollectionsMarshal.AsSpan(members))
            markedIn[city] = join;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TwoOptMove CheapestExchange()
    {
        var best = new TwoOptMove(-1, 0, 0, 0, double.PositiveInfinity);
        foreach (var city in CollectionsMarshal.AsSpan(members))
        {
            foreach (ref readonly var edge in graph.Row(city))
            {
                if (markedIn[edge.To] != join)
                    TryExchanges(city, edge.To, ref best);
            }
        }
        if (best.A >= 0)
            return best;

        // A subtour that is a whole cluster has no neighbour outside it.
        for (var other = 0; other < count; other++)
        {
            if (markedIn[other] != join)
                TryExchanges(members[other % members.Count], other, ref best);
        }
        return best;
    }

    /// <summary>Prices the four exchanges that add the edge a-c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryExchanges(int a, int c, ref TwoOptMove best)
    {
        var links = parent.Links;
        var across = costs.Of(a, c);
        foreach (var b in links.AsSpan(2 * a, 2))
        {
            var firstHalf = across - costs.Of(a, b);
            foreach (var d in links.AsSpan(2 * c, 2))
            {
                // An exchange can be found from either of its new edges, and one of them adds no more than half its
                // cost.
                if (2 * firstHalf >= best.Cost)
                    continue;

                var cost = firstHalf + costs.Of(b, d) - costs.Of(c, d);
                if (cost < best.Cost)
                    best = new TwoOptMove(a, b, c, d, cost);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOf(int segment) => segment + 1 < cuts.Count ? cuts[segment + 1] : cuts[0] + count;

    /// <summary>Merges the subtours of two cities. False if they were one already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Unite(int a, int b)
    {
        var first = Root(SegmentOf(a));
        var second = Root(SegmentOf(b));
        if (first == second)
            return false;

        unitedWith[second] = first;
        sizes[first] += sizes[second];
        return true;
    }

    /// <summary>A binary search for the last cut at or before the city.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SegmentOf(int city)
    {
        var position = parent.Positions[city];
        var low = -1;
        var high = cuts.Count;
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            if (cuts[middle] <= position)
                low = middle;
            else
                high = middle;
        }
        return low < 0 ? cuts.Count - 1 : low;
    }

    /// <summary>Finds the segment's root, and halves the path to it on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int segment)
    {
        while (unitedWith[segment] != segment)
        {
            var grandparent = unitedWith[unitedWith[segment]];
            unitedWith[segment] = grandparent;
            segment = grandparent;
        }
        return segment;
    }

    /// <summary>Replaces the edges A-B and C-D with A-C and B-D.</summary>
    private readonly record struct TwoOptMove(int A, int B, int C, int D, double Cost);
}
