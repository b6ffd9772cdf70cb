using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// Nagata's edge assembly crossover. A child is its parent with one alternating cycle's edges exchanged, and the loops that this leaves joined up.
/// The parent's order is cut into stretches, so a child costs about as much as it changes.
/// </summary>
internal sealed class EdgeAssembly(TourCosts costs, TrailGraph graph, int count)
{
    private readonly List<EdgeChange> changes = [];
    private readonly List<int> cuts = [];
    private readonly List<int> loopOf = [];
    private readonly List<int> sizes = [];
    private readonly List<int> members = [];
    private readonly long[] markedBy = new long[count];
    private Parent parent = null!;
    private double gain;
    private long mark;

    /// <summary>What makes the last child of its parent.</summary>
    public ReadOnlySpan<EdgeChange> Changes => CollectionsMarshal.AsSpan(changes);

    /// <summary>How much shorter the child is. The parent is left as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Breed(Parent tour, ReadOnlySpan<int> cycle)
    {
        parent = tour;
        gain = 0;
        changes.Clear();
        for (var at = 0; at < cycle.Length; at += 2)
            Change(cycle[at], cycle[at + 1], -1);
        for (var at = 0; at < cycle.Length; at += 2)
            Change(cycle[at == 0 ? ^1 : at - 1], cycle[at], +1);
        for (var loops = FindLoops(); loops > 1; loops--)
            JoinSmallestLoop();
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

    /// <summary>A stretch starts at each cut, and the last runs on round the end. The new edges tie stretches into loops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindLoops()
    {
        cuts.Clear();
        loopOf.Clear();
        sizes.Clear();
        foreach (var (a, b, _) in Changes[..(changes.Count / 2)])
            cuts.Add(
                Math.Abs(parent.Places[a] - parent.Places[b]) == 1 ? Math.Max(parent.Places[a], parent.Places[b]) : 0
            );
        cuts.Sort();
        for (var stretch = 0; stretch < cuts.Count; stretch++)
        {
            loopOf.Add(stretch);
            sizes.Add(End(stretch) - cuts[stretch]);
        }
        var loops = cuts.Count;
        foreach (var (a, b, _) in Changes[(changes.Count / 2)..])
            loops -= Unite(a, b) ? 1 : 0;
        return loops;
    }

    /// <summary>By the cheapest exchange of one of its edges and one of another loop's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinSmallestLoop()
    {
        var smallest = -1;
        for (var loop = 0; loop < cuts.Count; loop++)
            smallest = loopOf[loop] == loop && (smallest < 0 || sizes[loop] < sizes[smallest]) ? loop : smallest;
        members.Clear();
        mark++;
        for (var stretch = 0; stretch < cuts.Count; stretch++)
        {
            for (int place = cuts[stretch], end = Root(stretch) == smallest ? End(stretch) : 0; place < end; place++)
                members.Add(parent.Order[place < count ? place : place - count]);
        }
        foreach (var city in CollectionsMarshal.AsSpan(members))
            markedBy[city] = mark;
        var best = (A: -1, B: 0, C: 0, D: 0, Cost: double.PositiveInfinity);
        foreach (var city in CollectionsMarshal.AsSpan(members))
        {
            foreach (ref readonly var edge in graph.Row(city))
            {
                if (markedBy[edge.To] != mark)
                    Weigh(city, edge.To, ref best);
            }
        }
        // A loop that is a whole cluster has no neighbour outside it.
        for (var (other, isCutOff) = (0, best.A < 0); isCutOff && other < count; other++)
        {
            if (markedBy[other] != mark)
                Weigh(members[other % members.Count], other, ref best);
        }
        Change(best.A, best.B, -1);
        Change(best.C, best.D, -1);
        Change(best.A, best.C, +1);
        Change(best.B, best.D, +1);
        Unite(best.A, best.C);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int a, int c, ref (int A, int B, int C, int D, double Cost) best)
    {
        var links = parent.Links;
        var across = costs.Of(a, c);
        foreach (var b in links.AsSpan(2 * a, 2))
        {
            var opened = across - costs.Of(a, b);
            foreach (var d in links.AsSpan(2 * c, 2))
            {
                // An exchange can be found from either of its new edges, and one of them adds no more than half its cost.
                if (2 * opened < best.Cost && opened + costs.Of(b, d) - costs.Of(c, d) is var cost && cost < best.Cost)
                    best = (a, b, c, d, cost);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int End(int stretch) => stretch + 1 < cuts.Count ? cuts[stretch + 1] : cuts[0] + count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Unite(int a, int b)
    {
        var first = Root(StretchOf(a));
        var second = Root(StretchOf(b));
        if (first != second)
            (loopOf[second], sizes[first]) = (first, sizes[first] + sizes[second]);
        return first != second;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StretchOf(int city)
    {
        var place = parent.Places[city];
        var low = -1;
        for (var high = cuts.Count; high - low > 1; )
        {
            var middle = (low + high) / 2;
            (low, high) = cuts[middle] <= place ? (middle, high) : (low, middle);
        }
        return low < 0 ? cuts.Count - 1 : low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int stretch)
    {
        while (loopOf[stretch] != stretch)
            stretch = loopOf[stretch] = loopOf[loopOf[stretch]];
        return stretch;
    }
}
