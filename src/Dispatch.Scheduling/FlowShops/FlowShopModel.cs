using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>A flow shop, ready for search. A solution lists the jobs in sequence.</summary>
internal sealed class FlowShopModel : ItemModel
{
    private const int MostMachinesOnStack = 256;

    /// <summary>The work that the first solution may take, in operations timed.</summary>
    private const double MostConstructionWork = 3e7;

    /// <summary>For flow time, inserting n jobs on m machines counts as n³·m of work, divided by this.</summary>
    private const double FlowTimeWorkDivisor = 24;

    private readonly FlowShop shop;

    private FlowShopModel(FlowShop shop, Units units)
        : base(shop.Jobs.Length, units)
    {
        this.shop = shop;
        MachineCount = shop.Machines.Length;
        Durations = Array.ConvertAll(shop.Durations, units.ToWhole);

        var latestEnd = LatestPossibleEnd();
        CostCeiling = CountsFlowTime ? latestEnd * Count : latestEnd;
        RaiseBound(CountsFlowTime ? FlowTimeBound() : MakespanBound());
    }

    public int MachineCount { get; }

    /// <summary>By job and machine.</summary>
    public long[][] Durations { get; }

    public bool CountsFlowTime => shop.CountsFlowTime;

    /// <summary>No sequence costs more than this.</summary>
    public long CostCeiling { get; }

    public override IEnumerable<Item> Items =>
        shop.Jobs.Select((name, job) => new Item(job, name, Digest(shop.Durations[job])));

    public static FlowShopModel Of(FlowShop shop) => new(shop, Units.For(shop.Durations, shop.CostCeiling));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long CostOf(ReadOnlySpan<int> items)
    {
        var freeAt = MachineCount <= MostMachinesOnStack ? stackalloc long[MachineCount] : new long[MachineCount];
        long flowTime = 0;
        foreach (var job in items)
        {
            var durations = Durations[job];
            var end = 0L;
            for (var machine = 0; machine < freeAt.Length; machine++)
            {
                end = Branchless.Max(end, freeAt[machine]) + durations[machine];
                freeAt[machine] = end;
            }
            flowTime += end;
        }
        return CountsFlowTime ? flowTime : freeAt[^1];
    }

    /// <summary>
    /// Each job in turn goes to its best position. In a very large shop the later ones are only appended, to keep this
    /// quick.
    /// </summary>
    public override Candidate FirstSolution()
    {
        var sequence = Sequences.SortedBy(Count, InsertionRank);
        var search = InsertionSearch.For(this);
        var affordableJobs = CountsFlowTime
            ? Math.Cbrt(FlowTimeWorkDivisor * MostConstructionWork / MachineCount)
            : Math.Sqrt(MostConstructionWork / MachineCount);
        for (var length = 2; length <= Math.Min(Count, affordableJobs); length++)
            search.PlaceLast(sequence.AsSpan(0, length), prefersLate: false);
        return ToCandidate(sequence);
    }

    /// <summary>
    /// The order in which the first solution takes the jobs: longest first (NEH), or for flow time Rajendran's, which
    /// weighs early machines most.
    /// </summary>
    private double InsertionRank(int job) =>
        CountsFlowTime
            ? Durations[job].Select((duration, machine) => duration * (double)(MachineCount - machine)).Sum()
            : -Durations[job].Sum();

    /// <summary>A critical path has n + m − 1 operations.</summary>
    private long LatestPossibleEnd()
    {
        var totalWork = Durations.Sum(job => job.Sum());
        var longestOperation = Durations.Max(job => job.Max());
        return (long)Math.Min(totalWork, (Count + MachineCount - 1.0) * longestOperation);
    }

    /// <summary>
    /// Taillard's: a machine's load, after the shortest way to it and before the shortest way from it.
    /// </summary>
    private long MakespanBound()
    {
        var heads = new long[Count];
        var tails = Array.ConvertAll(Durations, job => job.Sum());
        var bound = tails.Max();
        for (var machine = 0; machine < MachineCount; machine++)
        {
            for (var job = 0; job < Count; job++)
                tails[job] -= Durations[job][machine];
            bound = Math.Max(bound, heads.Min() + Durations.Sum(job => job[machine]) + tails.Min());
            for (var job = 0; job < Count; job++)
                heads[job] += Durations[job][machine];
        }
        return bound;
    }

    /// <summary>One machine alone does best with the shortest job first.</summary>
    private long FlowTimeBound()
    {
        var heads = new long[Count];
        var sumOfTails = Durations.Sum(job => job.Sum());
        var bound = sumOfTails;
        for (var machine = 0; machine < MachineCount; machine++)
        {
            long[] shortestFirst = [.. Durations.Select(job => job[machine]).Order()];
            var sumOfEnds = shortestFirst.Select((duration, rank) => duration * (Count - rank)).Sum();
            sumOfTails -= shortestFirst.Sum();
            bound = Math.Max(bound, Count * heads.Min() + sumOfEnds + sumOfTails);
            for (var job = 0; job < Count; job++)
                heads[job] += Durations[job][machine];
        }
        return bound;
    }
}
