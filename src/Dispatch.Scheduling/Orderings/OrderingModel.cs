using System.Collections;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// A solution lists runs of jobs. One more node, numbered n, stands before the first and after the last, so that the path is a closed tour.
/// Its costs are reduced by the prices of the assignment bound: every tour falls by the same amount, and a cheap arc is then truly a promising one.
/// </summary>
internal sealed class OrderingModel : ItemModel
{
    private const int MostNeighbours = 24;
    private readonly Ordering ordering;
    private readonly Runs runs;
    private readonly long constant;

    private OrderingModel(Ordering ordering, Runs runs, Units units)
        : base(runs.Jobs.Length, units)
    {
        this.ordering = ordering;
        this.runs = runs;
        (Graph, var barred) = Reduce(runs.Precedences);
        var size = Count + 1;
        Reduced = new long[size * size];
        var dear = units.ToWhole(Math.Ceiling(ordering.CostCeiling)) + size;
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < size; to++)
                Reduced[from * size + to] = IsBarred(from, to) ? dear : Setup(from, to);
        }
        var (rows, columns, bound) = LinearAssignment.Prices(Reduced, size);
        for (var from = 0; from < size; from++)
        {
            for (var to = 0; to < size; to++)
                Reduced[from * size + to] -= rows[from] + columns[to];
        }
        constant =
            bound
            + units.ToWhole(ordering.Durations).Sum()
            + ordering.Adjacent.Sum(pair => units.ToWhole(ordering.Setups[pair.Before][pair.After]));
        RaiseBound(constant);
        Neighbours =
        [
            .. Enumerable
                .Range(0, size)
                .Select(from =>
                    Enumerable
                        .Range(0, size)
                        .Where(to => !IsBarred(from, to))
                        .OrderBy(to => Reduced[from * size + to])
                        .Take(MostNeighbours)
                        .ToArray()
                ),
        ];

        bool IsBarred(int from, int to) =>
            from == to
            || (
                from == Count ? Graph.Before[to].Length > 0
                : to == Count ? Graph.After[from].Length > 0
                : barred(from, to)
            );
    }

    /// <summary>Without the precedences that others imply.</summary>
    public PrecedenceGraph Graph { get; }

    /// <summary>By node before and node after, in rows of n + 1. None is negative.</summary>
    public long[] Reduced { get; }

    /// <summary>The nodes that can come straight after each, cheapest first.</summary>
    public int[][] Neighbours { get; }

    public override IEnumerable<Item> Items =>
        runs.Jobs.Select(
            (jobs, run) =>
                new Item(
                    run,
                    ordering.Jobs[jobs[0]],
                    Digest([jobs.Length, Graph.Before[run].Length, .. ordering.Setups[jobs[^1]]])
                )
        );

    public static OrderingModel Of(Ordering ordering) =>
        new(
            ordering,
            new Runs(ordering),
            Units.For([.. ordering.Setups, ordering.Durations, ordering.FirstSetups], ordering.CostCeiling)
        );

    public long Setup(int from, int to) =>
        to == Count
            ? 0
            : CostUnits.ToWhole(
                from == Count
                    ? ordering.FirstSetups[runs.Jobs[to][0]]
                    : ordering.Setups[runs.Jobs[from][^1]][runs.Jobs[to][0]]
            );

    public int[] JobsOf(int[] items) => [.. items.SelectMany(run => runs.Jobs[run])];

    public override long CostOf(ReadOnlySpan<int> items)
    {
        var cost = constant;
        var last = Count;
        foreach (var run in items)
        {
            cost = cost + Reduced[last * (Count + 1) + run];
            last = run;
        }
        return cost + Reduced[last * (Count + 1) + Count];
    }

    /// <summary>Always the cheapest node that may come next.</summary>
    public override Candidate First()
    {
        int[] waiting = Graph.Waiting();
        int[] walk = new int[Count];
        List<int> ready = [.. Enumerable.Range(0, Count).Where(run => waiting[run] == 0)];
        for (int step = 0, last = Count; step < Count; step++)
        {
            ready.Remove(last = walk[step] = ready.MinBy(run => Reduced[last * (Count + 1) + run]));
            ready.AddRange(Graph.After[last].Where(next => --waiting[next] == 0));
        }
        return Priced(walk);
    }

    public override Candidate Mend(int[] items) => Priced(Graph.Follow(items));

    public override IEnumerable<(int, int)> Traits(int[] items) => items.Prepend(Count).Zip(items);

    /// <summary>The transitive reduction, and the arcs that no solution has: those that go back, and those that would skip a node.</summary>
    private (PrecedenceGraph Graph, Func<int, int, bool> IsBarred) Reduce(Precedence[] arcs)
    {
        var successors = Precedence.Successors(Count, arcs);
        var order = Precedence.Sort(successors);
        var rank = order.Positions();
        BitArray[] later = new BitArray[Count];
        BitArray[] muchLater = new BitArray[Count];
        List<Precedence> needed = [];
        foreach (var run in Enumerable.Reverse(order))
        {
            (later[run], muchLater[run]) = (new BitArray(Count), new BitArray(Count));
            foreach (var next in successors[run].OrderBy(next => rank[next]).Where(next => !later[run][next]))
            {
                needed.Add(new Precedence(run, next));
                later[run].Or(muchLater[run].Or(later[next]))[next] = true;
            }
        }
        return (new PrecedenceGraph(Count, [.. needed]), (from, to) => later[to][from] || muchLater[from][to]);
    }
}
