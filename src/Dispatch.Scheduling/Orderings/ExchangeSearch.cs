using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling.Orderings;

/// <summary>
/// The 3-exchange that keeps precedences: two segments that stand side by side change places, and neither is reversed.
/// Cut c is the arc from position c to c + 1. Only active nodes, those at a changed arc, are looked at again.
/// </summary>
internal sealed class ExchangeSearch(OrderingModel model)
{
    private const int NodesPerClockCheck = 256;

    /// <summary>The position of a node while it is being dragged.</summary>
    private const int Lifted = -1;

    private readonly int count = model.Count;
    private readonly long[] costs = model.ReducedCosts;
    private readonly int[][] neighbours = model.Neighbours;
    private readonly int[][] predecessors = model.Graph.Predecessors;
    private readonly int[][] successors = model.Graph.Successors;

    // The dummy node stands at both ends of the tour. Its position is 0, and its cut on arrival n.
    private readonly int[] tour = new int[model.Count + 2];
    private readonly int[] positions = new int[model.Count + 1];

    // Scratch space: the nodes being moved, and the node that followed each before a drag.
    private readonly int[] moving = new int[model.Count];
    private readonly int[] formerNext = new int[model.Count + 1];

    // A stack of the active nodes.
    private readonly int[] active = new int[model.Count + 1];
    private readonly bool[] isActive = new bool[model.Count + 1];
    private int activeCount;

    public ReadOnlySpan<int> Items => tour.AsSpan(1, count);

    /// <summary>What the exchanges since <see cref="Load"/> have added to the cost.</summary>
    public long CostChange { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> items)
    {
        items.CopyTo(tour.AsSpan(1));
        tour[0] = count;
        tour[^1] = count;
        CostChange = 0;
        for (var at = 0; at < items.Length; at++)
            positions[items[at]] = at + 1;
    }

    /// <summary>Improves any solution in place, and returns its cost.</summary>
    public long Descend(int[] items, Func<bool> isOver)
    {
        Load(items);
        for (var node = 0; node <= count; node++)
            Activate(node);
        DescendFromActiveNodes(isOver);
        Items.CopyTo(items);
        return model.CostOf(items);
    }

    /// <summary>Makes gaining exchanges until no node is active.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DescendFromActiveNodes(Func<bool> isOver)
    {
        for (var step = 1; activeCount > 0; step++)
        {
            if (step % NodesPerClockCheck == 0 && isOver())
                return;

            activeCount--;
            var node = active[activeCount];
            isActive[node] = false;
            ImproveAt(node);
        }
    }

    /// <summary>
    /// Makes a random exchange, good or bad, that gives <paramref name="node"/> and one more node a cheap successor. It
    /// then names the third node, which got whatever was left. False if the draw broke a precedence.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryNearExchange(ref int node, int nearest, Rng rng)
    {
        var second = CutBefore(PickNeighbour(node, nearest, rng));
        var third = CutBefore(PickNeighbour(tour[second], nearest, rng));
        var closing = tour[third];
        if (!TryExchange(positions[node], second, third))
            return false;

        node = closing;
        return true;
    }

    /// <summary>
    /// Moves a short segment, from <paramref name="node"/> on, a random part of the way that precedences let it go.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySlide(int node, int longest, Rng rng)
    {
        var first = Math.Max(0, positions[node] - 1);
        var second = Math.Min(count, first + 1 + rng.Next(longest));
        var earliest = 0;
        var latest = count;
        for (var at = first + 1; at <= second; at++)
        {
            foreach (var other in predecessors[tour[at]])
                earliest = positions[other] <= first ? Math.Max(earliest, positions[other]) : earliest;
            foreach (var other in successors[tour[at]])
                latest = positions[other] > second ? Math.Min(latest, positions[other] - 1) : latest;
        }

        // The draw counts the allowed cuts on both sides, and skips the segment's own.
        var allowedCuts = first - earliest + latest - second;
        var draw = earliest + rng.Next(allowedCuts);
        var third = draw < first ? draw : draw - first + second + 1;
        return allowedCuts > 0 && TryExchange(first, second, third);
    }

    /// <summary>
    /// Moves a segment to any cut. The nodes on its way that must stay behind it (or, going back, ahead of it) are
    /// dragged along.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drag(int node, int length, int cut)
    {
        var first = positions[node];
        var last = Math.Min(count, first + length - 1);
        if (cut >= first - 1 && cut <= last)
            return;

        var firstCut = Math.Min(first - 1, cut);
        var lastCut = Math.Max(last, cut);
        for (var at = firstCut; at <= lastCut; at++)
        {
            formerNext[tour[at]] = tour[at + 1];
            CostChange -= ArcCost(tour[at], tour[at + 1]);
        }

        MoveWithDependants(first, last, cut);

        for (var at = firstCut; at <= lastCut; at++)
        {
            positions[tour[at]] = at;
            CostChange += ArcCost(tour[at], tour[at + 1]);
            if (formerNext[tour[at]] != tour[at + 1])
                Activate(tour[at]);
        }
    }

    /// <summary>Rearranges the tour for a drag, and leaves the positions for the caller to set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveWithDependants(int first, int last, int cut)
    {
        var isForward = cut > last;
        var links = isForward ? predecessors : successors;
        var start = isForward ? first : last;
        var end = isForward ? cut + 1 : cut;
        var step = isForward ? 1 : -1;

        var free = start;
        var draggedCount = 0;
        for (var at = start; at != end; at += step)
        {
            var node = tour[at];
            var isDragged = at >= first && at <= last;
            foreach (var other in links[node])
                isDragged |= positions[other] == Lifted;

            if (isDragged)
            {
                moving[draggedCount] = node;
                draggedCount++;
                positions[node] = Lifted;
            }
            else
            {
                tour[free] = node;
                free += step;
            }
        }

        foreach (var node in moving.AsSpan(0, draggedCount))
        {
            tour[free] = node;
            free += step;
        }
    }

    /// <summary>
    /// Makes the first gaining exchange that gives this node a cheaper successor. Each new arc must keep the gain so
    /// far positive, which loses no exchange, since one of its three nodes starts such a chain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ImproveAt(int node)
    {
        var width = count + 1;
        var first = positions[node];
        var oldNext = tour[first + 1];
        foreach (var next in neighbours[node])
        {
            var partialGain = costs[node * width + oldNext] - costs[node * width + next];
            if (partialGain <= 0)
                return;

            var second = CutBefore(next);
            var secondRow = tour[second] * width;
            partialGain += costs[secondRow + next];
            foreach (var other in neighbours[tour[second]])
            {
                var gain = partialGain - costs[secondRow + other];
                if (gain <= 0)
                    break;

                var third = CutBefore(other);
                var thirdRow = tour[third] * width;
                if (gain + costs[thirdRow + other] > costs[thirdRow + oldNext] && TryExchange(first, second, third))
                    return;
            }
        }
    }

    /// <summary>
    /// The cuts must follow each other around the tour. In the other order, the new arcs would close three separate
    /// loops.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryExchange(int first, int second, int third)
    {
        // Rotate the cuts so that the lowest comes first.
        if (second < first && second < third)
        {
            (first, second) = (second, first);
            (second, third) = (third, second);
        }
        else if (third < first && third < second)
        {
            (first, third) = (third, first);
            (second, third) = (third, second);
        }
        if (first >= second || second >= third || !AreIndependent(first, second, third))
            return false;

        CostChange += RelinkCost(first, second) + RelinkCost(second, third) + RelinkCost(third, first);
        Activate(tour[first]);
        Activate(tour[second]);
        Activate(tour[third]);

        tour.AsSpan(first + 1, second - first).CopyTo(moving);
        tour.AsSpan(second + 1, third - second).CopyTo(tour.AsSpan(first + 1));
        moving.AsSpan(0, second - first).CopyTo(tour.AsSpan(first + 1 + third - second));
        for (var at = first + 1; at <= third; at++)
            positions[tour[at]] = at;
        return true;
    }

    /// <summary>
    /// Whether no precedence leads from the left segment into the right. A chain that does has a direct one in it, so
    /// only those of the shorter segment are looked at.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AreIndependent(int first, int second, int third)
    {
        var leftLength = second - first;
        var rightLength = third - second;
        return leftLength <= rightLength
            ? !LinksInto(successors, start: second, end: first, step: -1, second + 1, rightLength)
            : !LinksInto(predecessors, start: second + 1, end: third + 1, step: 1, first + 1, leftLength);
    }

    /// <summary>
    /// Whether a node from <paramref name="start"/> until <paramref name="end"/> has a link into the target segment.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool LinksInto(int[][] links, int start, int end, int step, int targetStart, int targetLength)
    {
        for (var at = start; at != end; at += step)
        {
            foreach (var other in links[tour[at]])
            {
                if ((uint)(positions[other] - targetStart) < (uint)targetLength)
                    return true;
            }
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PickNeighbour(int node, int nearest, Rng rng)
    {
        var options = neighbours[node];
        return options[rng.Next(Math.Min(nearest, options.Length))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CutBefore(int node) => node == count ? count : positions[node] - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long ArcCost(int from, int to) => costs[from * (count + 1) + to];

    /// <summary>What it adds to lead the node before one cut to the node after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long RelinkCost(int cut, int other) =>
        ArcCost(tour[cut], tour[other + 1]) - ArcCost(tour[cut], tour[cut + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Activate(int node)
    {
        if (isActive[node])
            return;
        isActive[node] = true;
        active[activeCount] = node;
        activeCount++;
    }
}
