using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>
/// A solution lists the operations in an order that keeps the precedences, and each starts in the first gap that its machine and job leave.
/// Machines and jobs are both resources, which do one thing at a time. Operations of no duration are left out, and pass their precedences on.
/// </summary>
internal sealed class ShopModel : ItemModel
{
    private readonly Shop shop;

    /// <summary>Each item's number among all the operations.</summary>
    private readonly int[] operations;

    private ShopModel(Shop shop, int[] operations, Units units)
        : base(operations.Length, units)
    {
        this.shop = shop;
        this.operations = operations;
        Durations = [.. operations.Select(at => units.ToWhole(shop.Operations[at].Duration))];
        MachineOf = [.. operations.Select(at => shop.Operations[at].Machine)];
        JobOf = [.. operations.Select(at => shop.Machines.Length + shop.Operations[at].Job)];
        Users = Precedence.Successors(
            shop.Machines.Length + shop.Jobs.Length,
            Enumerable
                .Range(0, Count)
                .SelectMany(item => new Precedence[] { new(MachineOf[item], item), new(JobOf[item], item) })
        );
        Graph = new PrecedenceGraph(Count, Bridged());
        IsChain = Array.ConvertAll(Users, users =>
            users.Zip(users.Skip(1)).All(pair => Graph.After[pair.First].Contains(pair.Second))
        );
        RaiseBound(ShopBound.Of(this));
    }

    public long[] Durations { get; }

    /// <summary>Each operation's two resources.</summary>
    public int[] MachineOf { get; }

    public int[] JobOf { get; }

    /// <summary>The operations of each resource.</summary>
    public int[][] Users { get; }

    /// <summary>For each resource, whether precedences settle its whole order, as they do for the jobs of a job shop.</summary>
    public bool[] IsChain { get; }

    public PrecedenceGraph Graph { get; }

    public override IEnumerable<Item> Items
    {
        get
        {
            Dictionary<(int, int), int> visits = [];
            return
            [
                .. operations
                    .Select(at => shop.Operations[at])
                    .Select(
                        (operation, item) =>
                            new Item(
                                item,
                                $"{shop.Jobs[operation.Job]}\n{shop.Machines[operation.Machine]}\n{visits[(operation.Job, operation.Machine)] = visits.GetValueOrDefault((operation.Job, operation.Machine)) + 1}",
                                Digest([operation.Duration, Graph.Before[item].Length])
                            )
                    ),
            ];
        }
    }

    public static ShopModel Of(Shop shop) =>
        new(
            shop,
            [
                .. Enumerable
                    .Range(0, shop.Operations.Length)
                    .Where(at => shop.Operations[at].Duration > 0)
                    .DefaultIfEmpty(),
            ],
            Units.For(
                [
                    [.. shop.Operations.Select(operation => operation.Duration)],
                ],
                shop.CostCeiling
            )
        );

    public override long CostOf(ReadOnlySpan<int> items) => Makespan(Timetable.Starts(this, items));

    public override Candidate First() => Priced(Dispatcher.Dense(this, _ => 1));

    public override Candidate Mend(int[] items) => Priced(Graph.Follow(items));

    /// <summary>Many lists give one schedule, so schedules differ by who follows whom on a resource.</summary>
    public override IEnumerable<(int, int)> Traits(int[] items)
    {
        var starts = Timetable.Starts(this, items);
        return Users
            .Where((_, resource) => !IsChain[resource])
            .Select(users => users.OrderBy(item => starts[item]).ToArray())
            .SelectMany(order => order.Zip(order.Skip(1)));
    }

    /// <summary>The same schedule, listed by start, so that each resource's operations stand in the order in which they run.</summary>
    public int[] ByStart(ReadOnlySpan<int> items)
    {
        int[] order = [.. Enumerable.Range(0, Count)];
        Array.Sort(Timetable.Starts(this, items), order);
        return order;
    }

    /// <summary>In the user's units, by job, with the operations of no duration as early as their predecessors allow.</summary>
    public double[][] StartsOf(int[] items)
    {
        var starts = new long[shop.Operations.Length];
        foreach (var (item, start) in Timetable.Starts(this, items).Index())
            starts[operations[item]] = start;
        var successors = Precedence.Successors(starts.Length, shop.Precedences);
        foreach (var at in Precedence.Sort(successors))
        {
            foreach (var next in successors[at])
                starts[next] = Math.Max(starts[next], starts[at] + CostUnits.ToWhole(shop.Operations[at].Duration));
        }
        return shop.ByJob(at => CostUnits.ToUser(starts[at]));
    }

    private long Makespan(long[] starts)
    {
        long latest = 0;
        for (var item = 0; item < starts.Length; item++)
            latest = Math.Max(latest, starts[item] + Durations[item]);
        return latest;
    }

    private Precedence[] Bridged()
    {
        var predecessors = Precedence.Predecessors(shop.Operations.Length, shop.Precedences);
        // The items that each operation waits for, and that it stands for to its own successors.
        int[][] awaited = new int[predecessors.Length][];
        int[][] standsFor = new int[predecessors.Length][];
        foreach (var at in Precedence.Sort(Precedence.Successors(predecessors.Length, shop.Precedences)))
        {
            awaited[at] = [.. predecessors[at].SelectMany(before => standsFor[before]).Distinct()];
            standsFor[at] = Array.BinarySearch(operations, at) is >= 0 and var item ? [item] : awaited[at];
        }
        return [.. operations.SelectMany((at, item) => awaited[at].Select(before => new Precedence(before, item)))];
    }
}
