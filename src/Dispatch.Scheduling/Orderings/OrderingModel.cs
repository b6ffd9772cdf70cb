using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Orderings;

/// <summary>
/// A sequential ordering problem, ready for search. A solution lists runs of jobs, which are the nodes. A dummy node,
/// numbered n, stands before the first and after the last, so that the path is a closed tour.
/// Costs are reduced by the dual prices of the assignment bound: every tour falls by the same amount, and a cheap arc
/// is then truly a promising one.
/// </summary>
internal sealed class OrderingModel : ItemModel
{
    private const int MostNeighbours = 24;

    private readonly Ordering ordering;
    private readonly JobRuns runs;

    /// <summary>What every solution costs besides the reduced costs of its arcs.</summary>
    private readonly long baseCost;

    private OrderingModel(Ordering ordering, JobRuns runs, Units units)
        : base(runs.Jobs.Length, units)
    {
        this.ordering = ordering;
        this.runs = runs;
        var closure = new TransitiveClosure(Count, runs.Precedences);
        Graph = closure.Reduction;

        ReducedCosts = SetupMatrix(closure);
        var prices = LinearAssignment.Prices(ReducedCosts, NodeCount);
        for (var from = 0; from < NodeCount; from++)
        {
            for (var to = 0; to < NodeCount; to++)
                ReducedCosts[from * NodeCount + to] -= prices.Rows[from] + prices.Columns[to];
        }
        Neighbours = [.. Enumerable.Range(0, NodeCount).Select(from => CheapestSuccessors(from, closure))];

        var setupsWithinRuns = ordering.Adjacent.Sum(pair => units.ToWhole(ordering.Setups[pair.Before][pair.After]));
        baseCost = prices.Bound + units.ToWhole(ordering.Durations).Sum() + setupsWithinRuns;
        RaiseBound(baseCost);
    }

    /// <summary>Without the precedences that others imply.</summary>
    public PrecedenceGraph Graph { get; }

    /// <summary>By node before and node after, in rows of n + 1. None is negative.</summary>
    public long[] ReducedCosts { get; }

    /// <summary>The nodes that can come straight after each, cheapest first.</summary>
    public int[][] Neighbours { get; }

    public override IEnumerable<Item> Items => Enumerable.Range(0, Count).Select(ItemOf);

    private int Dummy => Count;

    private int NodeCount => Count + 1;

    public static OrderingModel Of(Ordering ordering)
    {
        var units = Units.For([.. ordering.Setups, ordering.Durations, ordering.FirstSetups], ordering.CostCeiling);
        return new OrderingModel(ordering, new JobRuns(ordering), units);
    }

    /// <summary>The set-up time between two nodes, not reduced.</summary>
    public long Setup(int from, int to)
    {
        if (to == Dummy)
            return 0;
        var job = runs.Jobs[to][0];
        return CostUnits.ToWhole(from == Dummy ? ordering.FirstSetups[job] : ordering.Setups[runs.Jobs[from][^1]][job]);
    }

    public int[] JobsOf(int[] items) => [.. items.SelectMany(run => runs.Jobs[run])];

    /// <summary>The arc into each node of a solution.</summary>
    public IEnumerable<(int From, int To)> Arcs(int[] items) => items.Prepend(Dummy).Zip(items);

    public override long CostOf(ReadOnlySpan<int> items)
    {
        var cost = baseCost;
        var last = Dummy;
        foreach (var run in items)
        {
            cost += ReducedCosts[last * NodeCount + run];
            last = run;
        }
        return cost + ReducedCosts[last * NodeCount + Dummy];
    }

    /// <summary>Nearest neighbour: always the cheapest node that may come next.</summary>
    public override Candidate FirstSolution()
    {
        var waiting = Graph.CountPredecessors();
        List<int> ready = [.. Enumerable.Range(0, Count).Where(run => waiting[run] == 0)];
        var walk = new int[Count];
        var last = Dummy;
        for (var step = 0; step < Count; step++)
        {
            var row = last * NodeCount;
            last = ready.MinBy(run => ReducedCosts[row + run]);
            walk[step] = last;
            ready.Remove(last);
            foreach (var next in Graph.Successors[last])
            {
                waiting[next]--;
                if (waiting[next] == 0)
                    ready.Add(next);
            }
        }
        return ToCandidate(walk);
    }

    public override Candidate Repair(int[] items) => ToCandidate(Graph.FeasibleOrderNear(items));

    public override IEnumerable<(int, int)> Traits(int[] items) => Arcs(items);

    private Item ItemOf(int run)
    {
        var jobs = runs.Jobs[run];
        var digest = Digest([jobs.Length, Graph.Predecessors[run].Length, .. ordering.Setups[jobs[^1]]]);
        return new Item(run, ordering.Jobs[jobs[0]], digest);
    }

    /// <summary>An arc that no solution has costs more than any whole solution.</summary>
    private long[] SetupMatrix(TransitiveClosure closure)
    {
        var forbidden = CostUnits.ToWhole(Math.Ceiling(ordering.CostCeiling)) + NodeCount;
        var matrix = new long[NodeCount * NodeCount];
        for (var from = 0; from < NodeCount; from++)
        {
            for (var to = 0; to < NodeCount; to++)
                matrix[from * NodeCount + to] = AllowsArc(from, to, closure) ? Setup(from, to) : forbidden;
        }
        return matrix;
    }

    private int[] CheapestSuccessors(int from, TransitiveClosure closure)
    {
        var allowed = Enumerable.Range(0, NodeCount).Where(to => AllowsArc(from, to, closure));
        return [.. allowed.OrderBy(to => ReducedCosts[from * NodeCount + to]).Take(MostNeighbours)];
    }

    private bool AllowsArc(int from, int to, TransitiveClosure closure)
    {
        if (from == to)
            return false;
        if (from == Dummy)
            return Graph.Predecessors[to].Length == 0;
        return to == Dummy ? Graph.Successors[from].Length == 0 : closure.AllowsArc(from, to);
    }
}
