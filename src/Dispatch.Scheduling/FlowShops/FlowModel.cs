using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>A solution lists the jobs in sequence.</summary>
internal sealed class FlowModel : ItemModel
{
    private readonly FlowShop shop;

    private FlowModel(FlowShop shop, Units units)
        : base(shop.Jobs.Length, units)
    {
        this.shop = shop;
        Machines = shop.Machines.Length;
        Times = Array.ConvertAll(shop.Durations, units.ToWhole);
        LongestPath = (long)
            Math.Min(Times.Sum(job => job.Sum()), (Count + Machines - 1.0) * Times.Max(job => job.Max()));
        RaiseBound(CountsFlowTime ? FlowTimeBound() : MakespanBound());
    }

    public int Machines { get; }

    /// <summary>By job and machine.</summary>
    public long[][] Times { get; }

    public bool CountsFlowTime => shop.CountsFlowTime;

    /// <summary>No job ends later than this in any sequence.</summary>
    public long LongestPath { get; }

    /// <summary>No sequence costs more than this.</summary>
    public long Ceiling => CountsFlowTime ? LongestPath * Count : LongestPath;

    /// <summary>The order in which a construction takes the jobs: longest first (NEH), or for flow time Rajendran's, which weighs early machines most.</summary>
    public int[] Priority =>
        Sequences.Ranked(Count, job =>
            CountsFlowTime
                ? Times[job].Select((time, machine) => time * (double)(Machines - machine)).Sum()
                : -Times[job].Sum()
        );

    public override IEnumerable<Item> Items =>
        shop.Jobs.Select((name, job) => new Item(job, name, Digest(shop.Durations[job])));

    public static FlowModel Of(FlowShop shop) => new(shop, Units.For(shop.Durations, shop.CostCeiling));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long CostOf(ReadOnlySpan<int> items)
    {
        var free = Machines <= 256 ? stackalloc long[Machines] : new long[Machines];
        long flowTime = 0;
        foreach (var job in items)
        {
            var times = Times[job];
            var end = 0L;
            for (var machine = 0; machine < free.Length; machine++)
                end = free[machine] = Sequences.Later(end, free[machine]) + times[machine];
            flowTime += end;
        }
        return CountsFlowTime ? flowTime : free[^1];
    }

    /// <summary>Each job in turn goes to its best place. In a very large shop the later ones are only appended, to keep this quick.</summary>
    public override Candidate First()
    {
        const double MostWork = 3e7;
        var sequence = Priority;
        var search = InsertionSearch.For(this);
        var placed = Math.Min(
            Count,
            CountsFlowTime ? Math.Cbrt(24 * MostWork / Machines) : Math.Sqrt(MostWork / Machines)
        );
        for (var length = 2; length <= placed; length++)
            search.PlaceLast(sequence.AsSpan(0, length), prefersLate: false);
        return Priced(sequence);
    }

    /// <summary>Taillard's: a machine's load, after the shortest way to it and before the shortest way from it.</summary>
    private long MakespanBound()
    {
        long[] heads = new long[Count];
        long[] tails = Array.ConvertAll(Times, job => job.Sum());
        var bound = tails.Max();
        for (var machine = 0; machine < Machines; machine++)
        {
            for (var job = 0; job < Count; job++)
                tails[job] -= Times[job][machine];
            bound = Math.Max(bound, heads.Min() + Times.Sum(job => job[machine]) + tails.Min());
            for (var job = 0; job < Count; job++)
                heads[job] += Times[job][machine];
        }
        return bound;
    }

    /// <summary>One machine alone does best with the shortest job first.</summary>
    private long FlowTimeBound()
    {
        var heads = new long[Count];
        long tails = Times.Sum(job => job.Sum());
        long bound = tails;
        for (var machine = 0; machine < Machines; machine++)
        {
            long[] times = [.. Times.Select(job => job[machine]).Order()];
            tails -= times.Sum();
            bound = Math.Max(
                bound,
                Count * heads.Min() + times.Select((time, rank) => time * (Count - rank)).Sum() + tails
            );
            for (var job = 0; job < Count; job++)
                heads[job] += Times[job][machine];
        }
        return bound;
    }
}
