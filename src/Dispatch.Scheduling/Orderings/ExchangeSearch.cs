using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// The 3-exchange that keeps precedences: two stretches that stand side by side change places, and neither is reversed.
/// Cut c is the arc from position c to c + 1. Only nodes at a changed arc are looked at again.
/// </summary>
internal sealed class ExchangeSearch(OrderingModel model)
{
    private readonly int count = model.Count;
    private readonly long[] costs = model.Reduced;
    private readonly int[][] neighbours = model.Neighbours;
    private readonly int[][] before = model.Graph.Before;
    private readonly int[][] after = model.Graph.After;

    // The extra node stands at both ends of the tour. Its position is 0, and its cut on arrival n.
    private readonly int[] tour = new int[model.Count + 2];
    private readonly int[] positions = new int[model.Count + 1];
    private readonly int[] spare = new int[model.Count];
    private readonly int[] pending = new int[model.Count + 1];
    private readonly int[] successors = new int[model.Count + 1];
    private readonly bool[] isPending = new bool[model.Count + 1];
    private int pendingCount;

    public ReadOnlySpan<int> Items => tour.AsSpan(1, count);

    /// <summary>What the exchanges since <see cref="Load"/> have added to the cost.</summary>
    public long Change { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> items)
    {
        items.CopyTo(tour.AsSpan(1));
        tour[0] = count;
        tour[^1] = count;
        Change = 0;
        for (var at = 0; at < items.Length; at++)
            positions[items[at]] = at + 1;
    }

    /// <summary>Improves any solution in place, and returns its cost.</summary>
    public long Descend(int[] items, Func<bool> isOver)
    {
        Load(items);
        for (var node = 0; node <= count; node++)
            Wake(node);
        Settle(isOver);
        Items.CopyTo(items);
        return model.CostOf(items);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Func<bool> isOver)
    {
        for (var step = 1; pendingCount > 0 && (step % 256 != 0 || !isOver()); step++)
        {
            var node = pending[--pendingCount];
            isPending[node] = false;
            Improve(node);
        }
    }

    /// <summary>
    /// Makes a random exchange, good or bad, that gives <paramref name="node"/> and one more node a cheap successor.
    /// It then names the third node, which got whatever was left. False if the draw broke a precedence.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryNearExchange(ref int node, int nearest, Rng rng)
    {
        var second = CutBefore(neighbours[node][rng.Next(Math.Min(nearest, neighbours[node].Length))]);
        var options = neighbours[tour[second]];
        var third = CutBefore(options[rng.Next(Math.Min(nearest, options.Length))]);
        var closing = tour[third];
        if (!TryExchange(positions[node], second, third))
            return false;
        node = closing;
        return true;
    }

    /// <summary>Moves a short stretch, from <paramref name="node"/> on, a random part of the way that precedences let it go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySlide(int node, int longest, Rng rng)
    {
        int first = Math.Max(0, positions[node] - 1);
        int second = Math.Min(count, first + 1 + rng.Next(longest));
        int earliest = 0;
        int latest = count;
        for (var at = first + 1; at <= second; at++)
        {
            foreach (var other in before[tour[at]])
                earliest = positions[other] <= first ? Math.Max(earliest, positions[other]) : earliest;
            foreach (var other in after[tour[at]])
                latest = positions[other] > second ? Math.Min(latest, positions[other] - 1) : latest;
        }
        var draw = earliest + rng.Next(first - earliest + latest - second);
        return (first > earliest || latest > second)
            && TryExchange(first, second, draw < first ? draw : draw - first + second + 1);
    }

    /// <summary>Moves a stretch to any cut. The nodes on its way that must stay behind it (or, going back, ahead of it) are dragged along.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drag(int node, int length, int cut)
    {
        int first = positions[node];
        int last = Math.Min(count, first + length - 1);
        int dragged = 0;
        if (cut >= first - 1 && cut <= last)
            return;
        var (links, start, end, step) = cut > last ? (before, first, cut + 1, 1) : (after, last, cut, -1);
        int low = Math.Min(first - 1, cut);
        int high = Math.Max(last, cut);
        int free = start;
        for (var at = low; at <= high; at++)
            (successors[tour[at]], Change) = (tour[at + 1], Change - costs[tour[at] * (count + 1) + tour[at + 1]]);
        for (var at = start; at != end; at += step)
        {
            var isDragged = at >= first && at <= last;
            foreach (var other in links[tour[at]])
                isDragged |= positions[other] < 0;
            if (isDragged)
                positions[spare[dragged++] = tour[at]] = -1;
            else
            {
                tour[free] = tour[at];
                free = free + step;
            }
        }
        foreach (var other in spare.AsSpan(0, dragged))
        {
            tour[free] = other;
            free = free + step;
        }
        for (var at = low; at <= high; at++)
        {
            (positions[tour[at]], Change) = (at, Change + costs[tour[at] * (count + 1) + tour[at + 1]]);
            if (successors[tour[at]] != tour[at + 1])
                Wake(tour[at]);
        }
    }

    /// <summary>Each new arc must keep the gain so far positive, which loses no exchange, since one of its three nodes starts such a chain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Improve(int node)
    {
        int first = positions[node];
        int orphan = tour[first + 1];
        int width = count + 1;
        foreach (var next in neighbours[node])
        {
            var opened = costs[node * width + orphan] - costs[node * width + next];
            if (opened <= 0)
                return;
            int second = CutBefore(next);
            int row = tour[second] * width;
            opened += costs[row + next];
            foreach (var other in neighbours[tour[second]])
            {
                var gain = opened - costs[row + other];
                if (gain <= 0)
                    break;
                int third = CutBefore(other);
                int closing = tour[third] * width;
                if (gain + costs[closing + other] > costs[closing + orphan] && TryExchange(first, second, third))
                    return;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CutBefore(int node) => node == count ? count : positions[node] - 1;

    /// <summary>The cuts must follow each other around the tour. In the other order, the new arcs would close three separate loops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryExchange(int first, int second, int third)
    {
        if (second < first && second < third)
            (first, second, third) = (second, third, first);
        else if (third < first && third < second)
            (first, second, third) = (third, first, second);
        if (first >= second || second >= third || !AreIndependent(first, second, third))
            return false;
        Change += Relink(first, second) + Relink(second, third) + Relink(third, first);
        tour.AsSpan(first + 1, second - first).CopyTo(spare);
        tour.AsSpan(second + 1, third - second).CopyTo(tour.AsSpan(first + 1));
        spare.AsSpan(0, second - first).CopyTo(tour.AsSpan(first + 1 + third - second));
        for (var at = first + 1; at <= third; at++)
            positions[tour[at]] = at;
        return true;
    }

    /// <summary>What it costs to lead the node before one cut to the node after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Relink(int cut, int other)
    {
        Wake(tour[cut]);
        return costs[tour[cut] * (count + 1) + tour[other + 1]] - costs[tour[cut] * (count + 1) + tour[cut + 1]];
    }

    /// <summary>A chain of precedences from one stretch into the next has a direct one in it, so only those of the shorter stretch are looked at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AreIndependent(int first, int second, int third)
    {
        var isLeftShorter = second - first <= third - second;
        var (links, at, end, step) = isLeftShorter ? (after, second, first, -1) : (before, second + 1, third + 1, 1);
        var (from, length) = isLeftShorter ? (second + 1, third - second) : (first + 1, second - first);
        for (; at != end; at += step)
        {
            foreach (var other in links[tour[at]])
            {
                if ((uint)(positions[other] - from) < (uint)length)
                    return false;
            }
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wake(int node)
    {
        if (!isPending[node])
        {
            pending[pendingCount++] = node;
            isPending[node] = true;
        }
    }
}
