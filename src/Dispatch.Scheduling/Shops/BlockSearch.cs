using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// Tabu search on the blocks of a critical path, in the neighbourhood N7: an operation goes to either end of its block, or one at an end goes inside.
/// Moves are judged by Balas and Vazacopoulos's estimate, and one is tabu if it would restore an order of two operations that was lately reversed.
/// </summary>
internal sealed class BlockSearch(ShopModel model, Rng rng)
{
    private const int TabuSlots = 1 << 14;
    private const int ShortestTenure = 4;
    private const int TenureSpread = 6;
    private const int Fixed = -1;
    private readonly ShopGraph graph = new(model);

    // The critical path, first to last at the end of the array, and the side on which each of its operations holds up the next.
    private readonly int[] path = new int[model.Count];
    private readonly int[] sides = new int[model.Count];
    private readonly long[] besideHeads = new long[model.Count];
    private readonly long[] besideTails = new long[model.Count];
    private readonly long[] durations = new long[model.Count];

    /// <summary>By a hash of two operations, the step until which the first may not be put before the second.</summary>
    private readonly long[] tabuUntil = new long[TabuSlots];
    private long now;
    private (int From, int To, int Side) choice;
    private (int From, int To, int Side) fallback;
    private long leastEstimate;
    private int ties;
    private int tabuMoves;

    public int[] Best { get; } = new int[model.Count];

    public long BestCost { get; private set; }

    /// <summary>Starts from a solution, with nothing tabu.</summary>
    public void Load(ReadOnlySpan<int> items)
    {
        graph.Load(model.ByStart(items));
        graph.Order.CopyTo(Best);
        BestCost = graph.Makespan;
        now = now + ShortestTenure + TenureSpread;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wander(int steps)
    {
        for (; steps > 0 && !model.MeetsBound(BestCost); steps--)
        {
            now = now + 1;
            leastEstimate = long.MaxValue;
            tabuMoves = 0;
            var start = TracePath();
            for (int first = start, last; first < path.Length - 1; first = last)
            {
                for (last = first + 1; last < path.Length - 1 && sides[last] == sides[first]; )
                    last++;
                if (sides[first] != Fixed)
                    JudgeBlock(first, last, sides[first], first == start, last == path.Length - 1);
            }
            if (leastEstimate < long.MaxValue || tabuMoves > 0)
                Make(leastEstimate < long.MaxValue ? choice : fallback);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Slot(int before, int after) =>
        (int)((uint)(before * 0x10001 + after * 0x3D4D51) * 0x9E3779B1u >> 18);

    /// <summary>Follows one critical path back from its end, at random where it forks, and returns where it starts in <c>path</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TracePath()
    {
        var nodes = graph.Nodes;
        var at = path.Length - 1;
        var rank = path.Length - 1;
        var bits = rng.NextBits();
        var order = graph.Order;
        while (nodes[order[rank]].End != graph.Makespan)
            rank--;
        for (
            var item = path[at] = order[rank];
            nodes[item].End > nodes[item].Duration;
            bits = ulong.RotateLeft(bits, 1)
        )
        {
            ref var node = ref nodes[item];
            var start = node.End - node.Duration;
            var side = (int)(bits & 1);
            if (nodes[node.Before[side]].End != start)
                side = 1 - side;
            var before = graph.CriticalExtra(item);
            if (before == graph.None || (before != node.Before[side] && nodes[node.Before[side]].End == start))
            {
                before = node.Before[side];
                side = model.IsChain[side == 0 ? model.MachineOf[item] : model.JobOf[item]] ? Fixed : side;
            }
            else
                side = Fixed;
            at--;
            item = before;
            path[at] = before;
            sides[at] = side;
        }
        return at;
    }

    /// <summary>Only a new first or last operation can shorten a block, and at the path's own ends not even that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JudgeBlock(int first, int last, int side, bool startsPath, bool endsPath)
    {
        for (var at = first; at <= last; at++)
            (besideHeads[at], besideTails[at], durations[at]) = (
                graph.HeadBeside(path[at], side),
                graph.TailBeside(path[at], side),
                graph.Nodes[path[at]].Duration
            );
        Judge(first, last, side);
        if (last > first + 1)
            Judge(last, first, side);
        for (var inner = first + 1; inner < last; inner++)
        {
            if (!endsPath)
                Judge(inner, last, side);
            if (!endsPath && inner < last - 1)
                Judge(last, inner, side);
            if (!startsPath)
                Judge(inner, first, side);
            if (!startsPath && inner > first + 1)
                Judge(first, inner, side);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge(int from, int to, int side)
    {
        var nodes = graph.Nodes;
        int item = path[from];
        int low = Math.Min(from, to);
        int high = Math.Max(from, to);
        // A longer tail beside the operation than that of the one it passes could hide a path between them.
        if (
            high > low + 1
            && (from < to ? besideTails[from] > nodes[path[to]].Tail : besideHeads[from] > nodes[path[to]].End)
        )
            return;

        // In the new order, the longest path enters the moved stretch at one operation and leaves at a later one.
        long end = nodes[nodes[path[low]].Before[side]].End;
        long estimate = 0;
        if (from > to)
            estimate = (end = Sequences.Later(end, besideHeads[from]) + durations[from]) + besideTails[from];
        for (int at = from < to ? low + 1 : low, stop = from < to ? high : high - 1; at <= stop; at++)
            estimate = Sequences.Later(
                estimate,
                (end = Sequences.Later(end, besideHeads[at]) + durations[at]) + besideTails[at]
            );
        if (from < to)
            estimate = Sequences.Later(
                estimate,
                (end = Sequences.Later(end, besideHeads[from]) + durations[from]) + besideTails[from]
            );
        estimate = Sequences.Later(estimate, end + nodes[nodes[path[high]].After[side]].Tail);
        if (estimate > leastEstimate)
            return;

        var isTabu = false;
        for (var at = low; at < high && estimate >= BestCost && !isTabu; at++)
            isTabu = tabuUntil[from < to ? Slot(path[at + 1], item) : Slot(item, path[at])] > now;
        if (isTabu)
        {
            if (rng.Next(++tabuMoves) == 0)
                fallback = (from, to, side);
            return;
        }
        ties = estimate < leastEstimate ? 1 : ties + 1;
        if (ties == 1 || rng.Next(ties) == 0)
        {
            choice = (from, to, side);
            leastEstimate = estimate;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Make((int From, int To, int Side) move)
    {
        var (from, to, side) = move;
        var item = path[from];
        var until = now + ShortestTenure + rng.Next(TenureSpread);
        if (!graph.TryMove(item, path[to], side))
        {
            tabuUntil[from < to ? Slot(path[to], item) : Slot(item, path[to])] = until;
            return;
        }
        for (var at = Math.Min(from, to); at < Math.Max(from, to); at++)
            tabuUntil[from < to ? Slot(item, path[at + 1]) : Slot(path[at], item)] = until;
        if (graph.Makespan >= BestCost)
            return;
        BestCost = graph.Makespan;
        graph.Order.CopyTo(Best);
    }
}
