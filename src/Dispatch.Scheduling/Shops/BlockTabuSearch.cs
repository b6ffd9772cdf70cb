using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// Tabu search on the blocks of a critical path. A block is a run of the path's operations on one resource. In the
/// neighbourhood N7, an operation goes to either end of its block, or one at an end goes inside.
/// Moves are compared by Balas and Vazacopoulos's estimate, and one is tabu if it would restore an order of two
/// operations that was lately reversed.
/// </summary>
internal sealed class BlockTabuSearch(ShopModel model, Rng rng)
{
    private const int ShortestTenure = 4;
    private const int TenureRange = 6;

    // Pairs of operations are hashed into a table of this many bits, by these odd multipliers.
    private const int TabuBits = 14;
    private const int BeforeFactor = 0x10001;
    private const int AfterFactor = 0x3D4D51;
    private const uint GoldenRatio = 0x9E3779B1;

    /// <summary>Stands for the side of an arc that no move can reverse.</summary>
    private const int Fixed = -1;

    private readonly DisjunctiveGraph graph = new(model);

    // The critical path, which ends with the array, and the side on which each of its operations holds up the next.
    private readonly int[] path = new int[model.Count];
    private readonly int[] sides = new int[model.Count];

    // By place on the path, for the block in hand: the head and the tail that do not come from its resource.
    private readonly long[] outsideHeads = new long[model.Count];
    private readonly long[] outsideTails = new long[model.Count];
    private readonly long[] durations = new long[model.Count];

    /// <summary>By a hash of two operations, the step until which the first may not be put before the second.</summary>
    private readonly long[] tabuUntil = new long[1 << TabuBits];

    private long currentStep;

    // The best allowed move of this step so far, drawn evenly among those that tie.
    private Move bestMove;
    private long leastEstimate;
    private int ties;

    // One of this step's tabu moves, drawn evenly, in case none is allowed.
    private Move fallback;
    private int tabuMoves;

    public int[] Best { get; } = new int[model.Count];

    public long BestCost { get; private set; }

    /// <summary>Starts from a solution, with nothing tabu.</summary>
    public void Load(ReadOnlySpan<int> items)
    {
        graph.Load(model.ByStart(items));
        KeepAsBest();

        // Skipping the longest tenure is quicker than clearing the table.
        currentStep += ShortestTenure + TenureRange;
    }

    /// <summary>Takes steps of the search, unless it meets the lower bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int steps)
    {
        for (; steps > 0 && !model.MeetsBound(BestCost); steps--)
        {
            currentStep++;
            leastEstimate = long.MaxValue;
            tabuMoves = 0;
            EvaluateBlocks(TraceCriticalPath());

            if (leastEstimate < long.MaxValue)
                Make(bestMove);
            else if (tabuMoves > 0)
                Make(fallback);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TabuSlot(int before, int after) =>
        (int)((uint)(before * BeforeFactor + after * AfterFactor) * GoldenRatio >> (32 - TabuBits));

    /// <summary>
    /// Follows one critical path back from its end, at random where it forks, and returns where it starts in
    /// <see cref="path"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TraceCriticalPath()
    {
        var nodes = graph.Nodes;
        var order = graph.Order;
        var rank = path.Length - 1;
        while (nodes[order[rank]].End != graph.Makespan)
            rank--;

        var randomBits = rng.NextBits();
        var item = order[rank];
        var at = path.Length - 1;
        path[at] = item;
        while (nodes[item].End > nodes[item].Duration)
        {
            ref var node = ref nodes[item];
            var start = node.End - node.Duration;
            var side = (int)(randomBits & 1);
            randomBits = ulong.RotateLeft(randomBits, 1);
            if (nodes[node.Before[side]].End != start)
                side = 1 - side;

            // A critical neighbour on a resource is preferred to an extra precedence, unless they are one operation.
            var neighbour = node.Before[side];
            var extra = graph.CriticalExtraPredecessor(item);
            at--;
            if (extra == graph.None || (extra != neighbour && nodes[neighbour].End == start))
            {
                var resource = side == DisjunctiveGraph.MachineSide ? model.MachineOf[item] : model.JobOf[item];
                sides[at] = model.IsChain[resource] ? Fixed : side;
                item = neighbour;
            }
            else
            {
                sides[at] = Fixed;
                item = extra;
            }
            path[at] = item;
        }
        return at;
    }

    /// <summary>Each block's last operation is the first of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EvaluateBlocks(int pathStart)
    {
        var pathEnd = path.Length - 1;
        var first = pathStart;
        while (first < pathEnd)
        {
            var last = first + 1;
            while (last < pathEnd && sides[last] == sides[first])
                last++;
            if (sides[first] != Fixed)
                EvaluateBlock(first, last, sides[first], startsPath: first == pathStart, endsPath: last == pathEnd);
            first = last;
        }
    }

    /// <summary>
    /// Only a new first or last operation can shorten a block, and at the path's own ends not even that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EvaluateBlock(int first, int last, int side, bool startsPath, bool endsPath)
    {
        for (var at = first; at <= last; at++)
        {
            var item = path[at];
            outsideHeads[at] = graph.HeadWithout(item, side);
            outsideTails[at] = graph.TailWithout(item, side);
            durations[at] = graph.Nodes[item].Duration;
        }

        Evaluate(first, last, side);
        if (last > first + 1)
            Evaluate(last, first, side);
        for (var inner = first + 1; inner < last; inner++)
        {
            if (!endsPath)
                Evaluate(inner, last, side);
            if (!endsPath && inner < last - 1)
                Evaluate(last, inner, side);
            if (!startsPath)
                Evaluate(inner, first, side);
            if (!startsPath && inner > first + 1)
                Evaluate(first, inner, side);
        }
    }

    /// <summary>
    /// Keeps a move if it is the best of this step so far. One that promises a new best is allowed even if it is tabu.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(int from, int to, int side)
    {
        var low = Math.Min(from, to);
        var high = Math.Max(from, to);
        if (high > low + 1 && MayCloseCycle(from, to))
            return;

        var estimate = EstimateMakespan(from, to, low, high, side);
        if (estimate > leastEstimate)
            return;

        if (estimate >= BestCost && IsTabu(from, to, low, high))
        {
            tabuMoves++;
            if (rng.Next(tabuMoves) == 0)
                fallback = new Move(from, to, side);
            return;
        }

        ties = estimate < leastEstimate ? 1 : ties + 1;
        if (ties == 1 || rng.Next(ties) == 0)
        {
            bestMove = new Move(from, to, side);
            leastEstimate = estimate;
        }
    }

    /// <summary>
    /// An outside tail that is longer than the tail of the operation to be passed could hide a path between the two.
    /// Going back, so could a head.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayCloseCycle(int from, int to)
    {
        ref var passed = ref graph.Nodes[path[to]];
        return from < to ? outsideTails[from] > passed.Tail : outsideHeads[from] > passed.End;
    }

    /// <summary>
    /// In the new order, the longest path enters the reordered operations at one and leaves at a later one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long EstimateMakespan(int from, int to, int low, int high, int side)
    {
        var nodes = graph.Nodes;
        var end = nodes[nodes[path[low]].Before[side]].End;
        long estimate = 0;
        if (from < to)
        {
            for (var at = low + 1; at <= high; at++)
                estimate = Branchless.Max(estimate, PathThrough(at, ref end));
            estimate = Branchless.Max(estimate, PathThrough(from, ref end));
        }
        else
        {
            estimate = PathThrough(from, ref end);
            for (var at = low; at < high; at++)
                estimate = Branchless.Max(estimate, PathThrough(at, ref end));
        }
        return Branchless.Max(estimate, end + nodes[nodes[path[high]].After[side]].Tail);
    }

    /// <summary>
    /// Runs an operation next on the resource, and returns the longest path that leaves the block there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long PathThrough(int at, ref long end)
    {
        end = Branchless.Max(end, outsideHeads[at]) + durations[at];
        return end + outsideTails[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsTabu(int from, int to, int low, int high)
    {
        var item = path[from];
        for (var at = low; at < high; at++)
        {
            if (tabuUntil[from < to ? TabuSlot(path[at + 1], item) : TabuSlot(item, path[at])] > currentStep)
                return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Make(Move move)
    {
        var (from, to, side) = move;
        var item = path[from];
        var until = currentStep + ShortestTenure + rng.Next(TenureRange);
        if (!graph.TryMove(item, path[to], side))
        {
            // The move itself becomes tabu, or the next step would choose it again.
            tabuUntil[from < to ? TabuSlot(path[to], item) : TabuSlot(item, path[to])] = until;
            return;
        }

        for (var at = Math.Min(from, to); at < Math.Max(from, to); at++)
            tabuUntil[from < to ? TabuSlot(item, path[at + 1]) : TabuSlot(path[at], item)] = until;
        if (graph.Makespan < BestCost)
            KeepAsBest();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepAsBest()
    {
        BestCost = graph.Makespan;
        graph.Order.CopyTo(Best);
    }

    /// <summary>The operation at one place on the path goes just beyond the one at another.</summary>
    private readonly record struct Move(int From, int To, int Side);
}
