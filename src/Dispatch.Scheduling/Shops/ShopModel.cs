using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// A job or open shop, ready for search. A solution lists the operations in an order that keeps the precedences, and
/// each starts in the first gap that its machine and job leave.
/// Machines and then jobs are numbered as resources, which do one thing at a time. Operations of no duration are no
/// items, and pass their precedences on.
/// </summary>
internal sealed class ShopModel : ItemModel
{
    private readonly Shop shop;

    /// <summary>Each item's number among all the shop's operations.</summary>
    private readonly int[] operations;

    private ShopModel(Shop shop, int[] operations, Units units)
        : base(operations.Length, units)
    {
        this.shop = shop;
        this.operations = operations;
        Durations = [.. operations.Select(at => units.ToWhole(shop.Operations[at].Duration))];
        MachineOf = [.. operations.Select(at => shop.Operations[at].Machine)];
        JobOf = [.. operations.Select(at => shop.Machines.Length + shop.Operations[at].Job)];
        OperationsOf = GroupByResource();
        Graph = new PrecedenceGraph(Count, PrecedencesAmongItems());
        IsChain = Array.ConvertAll(OperationsOf, AreChained);
        RaiseBound(JacksonBound.Of(this));
    }

    public int ResourceCount => shop.Machines.Length + shop.Jobs.Length;

    public long[] Durations { get; }

    /// <summary>Each operation's machine, as a resource.</summary>
    public int[] MachineOf { get; }

    /// <summary>Each operation's job, as a resource.</summary>
    public int[] JobOf { get; }

    /// <summary>The operations of each resource.</summary>
    public int[][] OperationsOf { get; }

    /// <summary>
    /// For each resource, whether precedences settle its whole order, as they do for the jobs of a job shop.
    /// </summary>
    public bool[] IsChain { get; }

    /// <summary>The operations of each resource whose order is for the search to decide.</summary>
    public IEnumerable<int[]> UnorderedResources => OperationsOf.Where((_, resource) => !IsChain[resource]);

    public PrecedenceGraph Graph { get; }

    /// <summary>
    /// An operation is named by its job, its machine, and which of the job's visits to that machine it is.
    /// </summary>
    public override IEnumerable<Item> Items
    {
        get
        {
            Dictionary<(int Job, int Machine), int> visits = [];
            for (var item = 0; item < Count; item++)
            {
                var operation = shop.Operations[operations[item]];
                var key = (operation.Job, operation.Machine);
                visits[key] = visits.GetValueOrDefault(key) + 1;
                var name = $"{shop.Jobs[operation.Job]}\n{shop.Machines[operation.Machine]}\n{visits[key]}";
                yield return new Item(item, name, Digest([operation.Duration, Graph.Predecessors[item].Length]));
            }
        }
    }

    public static ShopModel Of(Shop shop)
    {
        var durations = Array.ConvertAll(shop.Operations, operation => operation.Duration);
        var takingTime = Enumerable.Range(0, durations.Length).Where(at => durations[at] > 0);

        // A search needs an item, even if no operation takes time.
        return new ShopModel(shop, [.. takingTime.DefaultIfEmpty()], Units.For([durations], shop.CostCeiling));
    }

    public override long CostOf(ReadOnlySpan<int> items)
    {
        var starts = ScheduleDecoder.Starts(this, items);
        long makespan = 0;
        for (var item = 0; item < starts.Length; item++)
            makespan = Math.Max(makespan, starts[item] + Durations[item]);
        return makespan;
    }

    public override Candidate FirstSolution() => ToCandidate(DenseScheduler.Build(this, _ => 1));

    public override Candidate Repair(int[] items) => ToCandidate(Graph.FeasibleOrderNear(items));

    /// <summary>Many lists give one schedule, so schedules differ by who follows whom on a resource.</summary>
    public override IEnumerable<(int, int)> Traits(int[] items)
    {
        var starts = ScheduleDecoder.Starts(this, items);
        return UnorderedResources
            .Select(users => users.OrderBy(item => starts[item]).ToArray())
            .SelectMany(order => order.Zip(order.Skip(1)));
    }

    /// <summary>
    /// The same schedule, listed by start, so that each resource's operations stand in the order in which they run.
    /// </summary>
    public int[] ByStart(ReadOnlySpan<int> items)
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(ScheduleDecoder.Starts(this, items), order);
        return order;
    }

    /// <summary>
    /// In the user's units, by job, with the operations of no duration as early as their predecessors allow.
    /// </summary>
    public double[][] StartsOf(int[] items)
    {
        var starts = new long[shop.Operations.Length];
        foreach (var (item, start) in ScheduleDecoder.Starts(this, items).Index())
            starts[operations[item]] = start;

        var successors = Precedence.Successors(starts.Length, shop.Precedences);
        foreach (var at in Precedence.TopologicalOrder(successors))
        {
            foreach (var next in successors[at])
                starts[next] = Math.Max(starts[next], starts[at] + CostUnits.ToWhole(shop.Operations[at].Duration));
        }
        return shop.ByJob(at => CostUnits.ToUser(starts[at]));
    }

    private int[][] GroupByResource()
    {
        var items = Enumerable.Range(0, Count);
        var byMachine = items.ToLookup(item => MachineOf[item]);
        var byJob = items.ToLookup(item => JobOf[item]);
        var users = new int[ResourceCount][];
        for (var resource = 0; resource < users.Length; resource++)
            users[resource] = [.. byMachine[resource], .. byJob[resource]];
        return users;
    }

    private bool AreChained(int[] items) =>
        items.Zip(items.Skip(1)).All(pair => Graph.Successors[pair.First].Contains(pair.Second));

    /// <summary>The shop's precedences, led through the operations of no duration.</summary>
    private Precedence[] PrecedencesAmongItems()
    {
        var total = shop.Operations.Length;
        var predecessors = Precedence.Predecessors(total, shop.Precedences);

        // The items that each operation waits for, and that it stands for to its own successors.
        var awaited = new int[total][];
        var standsFor = new int[total][];
        foreach (var at in Precedence.TopologicalOrder(Precedence.Successors(total, shop.Precedences)))
        {
            awaited[at] = [.. predecessors[at].SelectMany(before => standsFor[before]).Distinct()];
            var item = Array.BinarySearch(operations, at);
            standsFor[at] = item >= 0 ? [item] : awaited[at];
        }
        return [.. operations.SelectMany((at, item) => awaited[at].Select(before => new Precedence(before, item)))];
    }
}
