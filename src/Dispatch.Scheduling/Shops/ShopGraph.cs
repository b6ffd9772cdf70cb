using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dispatch.Scheduling;

/// <summary>
/// A schedule as the order on each resource, with every operation's earliest end and longest tail. Side 0 is its machine and side 1 its job.
/// A topological order is kept through each move, so only the times behind and before the move are worked out again.
/// </summary>
internal sealed class ShopGraph
{
    private readonly ShopModel model;

    /// <summary>The precedences that no job's chain already holds. In a plain job or open shop there are none.</summary>
    private readonly int[][]? extraBefore;
    private readonly int[][]? extraAfter;
    private readonly int[] order;
    private readonly int[] moved;
    private readonly long[] marks;

    /// <summary>The latest end among the operations before each rank.</summary>
    private readonly long[] latest;
    private long mark;

    public ShopGraph(ShopModel model)
    {
        this.model = model;
        None = model.Count;
        (Nodes, order, moved, marks, latest) = (
            new Node[None + 1],
            new int[None],
            new int[None],
            new long[None + 1],
            new long[None + 1]
        );
        for (var item = 0; item < None; item++)
            Nodes[item].Duration = model.Durations[item];
        Precedence[] extra =
        [
            .. Enumerable
                .Range(0, None)
                .SelectMany(item =>
                    model
                        .Graph.After[item]
                        .Where(after => model.JobOf[after] != model.JobOf[item] || !model.IsChain[model.JobOf[item]])
                        .Select(after => new Precedence(item, after))
                ),
        ];
        if (extra.Length > 0)
            (extraBefore, extraAfter) = (Precedence.Predecessors(None, extra), Precedence.Successors(None, extra));
    }

    /// <summary>Stands for "no neighbour", and takes no time.</summary>
    public int None { get; }

    public Node[] Nodes { get; }

    public ReadOnlySpan<int> Order => order;

    public long Makespan => latest[None];

    /// <summary>Takes each resource's order from a list of all the operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> items)
    {
        var last = new int[model.Users.Length];
        Array.Fill(last, None);
        items.CopyTo(order);
        for (var rank = 0; rank < order.Length; rank++)
        {
            var item = order[rank];
            Nodes[item].Rank = rank;
            Link(item, 0, last[model.MachineOf[item]], None);
            Link(item, 1, last[model.JobOf[item]], None);
            last[model.MachineOf[item]] = last[model.JobOf[item]] = item;
        }
        Retime(0, None - 1);
    }

    /// <summary>The earliest start that everything but the predecessor on this side allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long HeadBeside(int item, int side) =>
        extraBefore is null
            ? Nodes[Nodes[item].Before[1 - side]].End
            : ExtraHead(item, Nodes[Nodes[item].Before[1 - side]].End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long TailBeside(int item, int side) =>
        extraAfter is null
            ? Nodes[Nodes[item].After[1 - side]].Tail
            : ExtraTail(item, Nodes[Nodes[item].After[1 - side]].Tail);

    /// <summary>The extra predecessor that ends just as this operation starts, if any.</summary>
    public int CriticalExtra(int item)
    {
        foreach (var before in extraBefore?[item] ?? [])
        {
            if (Nodes[before].End == Nodes[item].End - Nodes[item].Duration)
                return before;
        }
        return None;
    }

    /// <summary>Puts an operation just beyond another of the same resource. False, with nothing changed, if that would close a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryMove(int item, int past, int side)
    {
        int from = Nodes[item].Rank;
        int to = Nodes[past].Rank;
        int before = Nodes[item].Before[side];
        int after = Nodes[item].After[side];
        Unlink(item, side);
        if (!Reorder(item, past, from < to ? 1 : -1))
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

    /// <summary>What depends on the moving operation (or, going back, what it depends on) must pass with it. The one that it passes must not be among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Reorder(int item, int past, int step)
    {
        int from = Nodes[item].Rank;
        int end = Nodes[past].Rank + step;
        int count = 0;
        int free = from;
        marks[item] = ++mark;
        var extra = step > 0 ? extraBefore : extraAfter;
        for (var rank = from + step; rank != end; rank += step)
        {
            var other = order[rank];
            ref var neighbours = ref step > 0 ? ref Nodes[other].Before : ref Nodes[other].After;
            var follows = marks[neighbours[0]] == mark || marks[neighbours[1]] == mark;
            foreach (var linked in extra is null ? default : extra[other].AsSpan())
                follows |= marks[linked] == mark;
            if (follows)
                marks[other] = mark;
        }
        if (marks[past] == mark)
            return false;
        for (var rank = from; rank != end; rank += step)
        {
            if (marks[order[rank]] == mark)
                moved[count++] = order[rank];
            else
            {
                Nodes[order[rank]].Rank = free;
                order[free] = order[rank];
                free = free + step;
            }
        }
        foreach (var other in moved.AsSpan(0, count))
        {
            Nodes[other].Rank = free;
            order[free] = other;
            free = free + step;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retime(int firstRank, int lastRank)
    {
        ref var nodes = ref MemoryMarshal.GetArrayDataReference(Nodes);
        var ranked = order;
        var ends = latest;
        var isPlain = extraBefore is null;
        var makespan = ends[firstRank];
        for (var rank = firstRank; rank < ranked.Length; rank++)
        {
            ref var node = ref Unsafe.Add(ref nodes, ranked[rank]);
            var head = Sequences.Later(
                Unsafe.Add(ref nodes, node.Before[0]).End,
                Unsafe.Add(ref nodes, node.Before[1]).End
            );
            ends[rank + 1] = makespan = Sequences.Later(
                makespan,
                node.End = (isPlain ? head : ExtraHead(ranked[rank], head)) + node.Duration
            );
        }
        for (var rank = lastRank; rank >= 0; rank--)
        {
            ref var node = ref Unsafe.Add(ref nodes, ranked[rank]);
            var tail = Sequences.Later(
                Unsafe.Add(ref nodes, node.After[0]).Tail,
                Unsafe.Add(ref nodes, node.After[1]).Tail
            );
            node.Tail = (isPlain ? tail : ExtraTail(ranked[rank], tail)) + node.Duration;
        }
    }

    private long ExtraHead(int item, long head)
    {
        foreach (var before in extraBefore![item])
            head = Math.Max(head, Nodes[before].End);
        return head;
    }

    private long ExtraTail(int item, long tail)
    {
        foreach (var after in extraAfter![item])
            tail = Math.Max(tail, Nodes[after].Tail);
        return tail;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int item, int side, int before, int after) =>
        (Nodes[item].Before[side], Nodes[item].After[side], Nodes[before].After[side], Nodes[after].Before[side]) = (
            before,
            after,
            item,
            item
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unlink(int item, int side) =>
        (Nodes[Nodes[item].Before[side]].After[side], Nodes[Nodes[item].After[side]].Before[side]) = (
            Nodes[item].After[side],
            Nodes[item].Before[side]
        );

    /// <summary>The tail includes the operation's own duration.</summary>
    internal struct Node
    {
        public Sides Before;
        public Sides After;
        public long Duration;
        public long End;
        public long Tail;
        public int Rank;
    }

    [InlineArray(2)]
    internal struct Sides
    {
        private int first;
    }
}
