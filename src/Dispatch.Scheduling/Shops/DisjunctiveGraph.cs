using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// A schedule as a disjunctive graph: the order on each resource, with every operation's earliest end and longest tail.
/// An operation has neighbours on two sides: side 0 is its machine, and side 1 its job.
/// A topological order is kept through each move, so only the times behind and before the move are worked out again. An
/// operation's place in that order is its rank.
/// </summary>
internal sealed class DisjunctiveGraph
{
    public const int MachineSide = 0;
    public const int JobSide = 1;

    private readonly ShopModel model;

    // The precedences that no job's chain already holds. Null where there are none, as in a plain job or open shop.
    private readonly int[][]? extraPredecessors;
    private readonly int[][]? extraSuccessors;

    private readonly int[] order;

    /// <summary>The latest end among the operations before each rank.</summary>
    private readonly long[] latestEnds;

    // The operations that a move carries along. Each move marks them with a new number, so nothing is cleared.
    private readonly int[] carried;
    private readonly long[] marks;
    private long mark;

    public DisjunctiveGraph(ShopModel model)
    {
        this.model = model;
        var count = model.Count;
        None = count;
        order = new int[count];
        latestEnds = new long[count + 1];
        carried = new int[count];
        marks = new long[count + 1];
        Nodes = new Node[count + 1];
        for (var item = 0; item < count; item++)
            Nodes[item].Duration = model.Durations[item];

        Precedence[] extra = [.. ExtraPrecedences(model)];
        if (extra.Length > 0)
        {
            extraPredecessors = Precedence.Predecessors(count, extra);
            extraSuccessors = Precedence.Successors(count, extra);
        }
    }

    /// <summary>The node that stands for "no neighbour", and takes no time.</summary>
    public int None { get; }

    /// <summary>By operation, and then <see cref="None"/>.</summary>
    public Node[] Nodes { get; }

    public ReadOnlySpan<int> Order => order;

    public long Makespan => latestEnds[None];

    /// <summary>Takes each resource's order from a list of all the operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> items)
    {
        var lastOn = new int[model.ResourceCount];
        Array.Fill(lastOn, None);
        for (var rank = 0; rank < items.Length; rank++)
        {
            var item = items[rank];
            SetRank(item, rank);
            Link(item, MachineSide, lastOn[model.MachineOf[item]], None);
            Link(item, JobSide, lastOn[model.JobOf[item]], None);
            lastOn[model.MachineOf[item]] = item;
            lastOn[model.JobOf[item]] = item;
        }
        Retime(0, order.Length - 1);
    }

    /// <summary>The earliest start that everything but the predecessor on this side allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long HeadWithout(int item, int side)
    {
        var head = Nodes[Nodes[item].Before[1 - side]].End;
        return extraPredecessors is null ? head : HeadWithExtras(item, head);
    }

    /// <summary>The longest path after an operation that does not go through its successor on this side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TailWithout(int item, int side)
    {
        var tail = Nodes[Nodes[item].After[1 - side]].Tail;
        return extraSuccessors is null ? tail : TailWithExtras(item, tail);
    }

    /// <summary>The extra predecessor that ends just as this operation starts, or <see cref="None"/>.</summary>
    public int CriticalExtraPredecessor(int item)
    {
        foreach (var before in extraPredecessors?[item] ?? [])
        {
            if (Nodes[before].End == Nodes[item].End - Nodes[item].Duration)
                return before;
        }
        return None;
    }

    /// <summary>
    /// Puts an operation just beyond another of the same resource. False, with nothing changed, if that would close a
    /// cycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryMove(int item, int past, int side)
    {
        var from = Nodes[item].Rank;
        var to = Nodes[past].Rank;
        var before = Nodes[item].Before[side];
        var after = Nodes[item].After[side];
        Unlink(item, side);
        if (!TryReorder(item, past, step: from < to ? 1 : -1))
        {
            Link(item, side, before, after);
            return false;
        }

        if (from < to)
            Link(item, side, past, Nodes[past].After[side]);
        else
            Link(item, side, Nodes[past].Before[side], past);
        Retime(Math.Min(from, to), Math.Max(from, to));
        return true;
    }

    private static IEnumerable<Precedence> ExtraPrecedences(ShopModel model)
    {
        for (var item = 0; item < model.Count; item++)
        {
            var job = model.JobOf[item];
            foreach (var after in model.Graph.Successors[item])
            {
                var isInChain = model.JobOf[after] == job && model.IsChain[job];
                if (!isInChain)
                    yield return new Precedence(item, after);
            }
        }
    }

    /// <summary>
    /// Repairs the topological order. What depends on the moving operation (or, going back, what it depends on) is
    /// carried along with it. The one that it passes must not be among them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReorder(int item, int past, int step)
    {
        var from = Nodes[item].Rank;
        var end = Nodes[past].Rank + step;
        MarkCarried(item, from, end, step);
        if (marks[past] == mark)
            return false;

        var carriedCount = 0;
        var free = from;
        for (var rank = from; rank != end; rank += step)
        {
            var other = order[rank];
            if (marks[other] == mark)
            {
                carried[carriedCount] = other;
                carriedCount++;
            }
            else
            {
                SetRank(other, free);
                free += step;
            }
        }

        foreach (var other in carried.AsSpan(0, carriedCount))
        {
            SetRank(other, free);
            free += step;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkCarried(int item, int from, int end, int step)
    {
        mark++;
        marks[item] = mark;
        var extra = step > 0 ? extraPredecessors : extraSuccessors;
        for (var rank = from + step; rank != end; rank += step)
        {
            var other = order[rank];
            ref var neighbours = ref step > 0 ? ref Nodes[other].Before : ref Nodes[other].After;
            var isCarried = marks[neighbours[MachineSide]] == mark || marks[neighbours[JobSide]] == mark;
            foreach (var linked in extra is null ? default : extra[other].AsSpan())
                isCarried |= marks[linked] == mark;
            if (isCarried)
                marks[other] = mark;
        }
    }

    /// <summary>Works out the ends from one rank on, and the tails from another rank back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retime(int firstRank, int lastRank)
    {
        ref var nodes = ref MemoryMarshal.GetArrayDataReference(Nodes);
        var ranked = order;
        var latest = latestEnds;
        var isPlain = extraPredecessors is null;

        var makespan = latest[firstRank];
        for (var rank = firstRank; rank < ranked.Length; rank++)
        {
            ref var node = ref Unsafe.Add(ref nodes, ranked[rank]);
            var head = Branchless.Max(
                Unsafe.Add(ref nodes, node.Before[MachineSide]).End,
                Unsafe.Add(ref nodes, node.Before[JobSide]).End
            );
            var end = (isPlain ? head : HeadWithExtras(ranked[rank], head)) + node.Duration;
            node.End = end;
            makespan = Branchless.Max(makespan, end);
            latest[rank + 1] = makespan;
        }

        for (var rank = lastRank; rank >= 0; rank--)
        {
            ref var node = ref Unsafe.Add(ref nodes, ranked[rank]);
            var tail = Branchless.Max(
                Unsafe.Add(ref nodes, node.After[MachineSide]).Tail,
                Unsafe.Add(ref nodes, node.After[JobSide]).Tail
            );
            node.Tail = (isPlain ? tail : TailWithExtras(ranked[rank], tail)) + node.Duration;
        }
    }

    private long HeadWithExtras(int item, long head)
    {
        foreach (var before in extraPredecessors![item])
            head = Math.Max(head, Nodes[before].End);
        return head;
    }

    private long TailWithExtras(int item, long tail)
    {
        foreach (var after in extraSuccessors![item])
            tail = Math.Max(tail, Nodes[after].Tail);
        return tail;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetRank(int item, int rank)
    {
        Nodes[item].Rank = rank;
        order[rank] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int item, int side, int before, int after)
    {
        Nodes[item].Before[side] = before;
        Nodes[item].After[side] = after;
        Nodes[before].After[side] = item;
        Nodes[after].Before[side] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int item, int side)
    {
        var before = Nodes[item].Before[side];
        var after = Nodes[item].After[side];
        Nodes[before].After[side] = after;
        Nodes[after].Before[side] = before;
    }

    /// <summary>An operation with its neighbours and times. The tail includes its own duration.</summary>
    internal struct Node
    {
        public Sides Before;
        public Sides After;
        public long Duration;
        public long End;
        public long Tail;
        public int Rank;
    }

    /// <summary>A neighbour for each side.</summary>
    [InlineArray(2)]
    internal struct Sides
    {
        private int first;
    }
}
