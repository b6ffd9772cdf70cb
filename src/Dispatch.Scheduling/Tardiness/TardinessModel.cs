using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

internal readonly record struct DueJob(long Duration, long Weight, long Due)
{
    /// <summary>Without a branch, which would be mispredicted half of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CostAt(long end) => Weight * ((end - Due) & ~((end - Due) >> 63));
}

/// <summary>A solution lists the jobs in sequence.</summary>
internal sealed class TardinessModel : ItemModel
{
    private readonly OneMachine machine;

    private TardinessModel(OneMachine machine, Units time, Units weight)
        : base(machine.Jobs.Length, time.Times(weight))
    {
        this.machine = machine;
        Jobs =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(job => new DueJob(
                    time.ToWhole(machine.Durations[job]),
                    weight.ToWhole(machine.Weights[job]),
                    time.ToWhole(machine.Dues[job])
                )),
        ];
        RaiseBound(Math.Max(LatestBound(), LatenessBound()));
    }

    public DueJob[] Jobs { get; }

    /// <summary>Earliest due date first, and jobs that cost nothing last.</summary>
    public int[] ByDueDate => Sequences.Ranked(Count, job => Jobs[job].Weight > 0 ? Jobs[job].Due : double.MaxValue);

    public override IEnumerable<Item> Items =>
        machine.Jobs.Select(
            (name, job) =>
                new Item(job, name, Digest([machine.Durations[job], machine.Weights[job], machine.Dues[job]]))
        );

    private int[] ByRatio =>
        Sequences.Ranked(Count, job =>
            Jobs[job].Weight > 0 ? Jobs[job].Duration / (double)Jobs[job].Weight : double.MaxValue
        );

    public static TardinessModel Of(OneMachine machine)
    {
        var time = Units.For([machine.Durations, machine.Dues], machine.CostCeiling);
        return new TardinessModel(machine, time, Units.For([machine.Weights], machine.CostCeiling * time.Scale));
    }

    public override long CostOf(ReadOnlySpan<int> items)
    {
        long now = 0;
        long cost = 0;
        foreach (var job in items)
            cost += Jobs[job].CostAt(now += Jobs[job].Duration);
        return cost;
    }

    /// <summary>The better of the orders that are best when no job is late and when every job is.</summary>
    public override Candidate First() => new[] { Priced(ByDueDate), Priced(ByRatio) }.Min()!;

    /// <summary>Of the jobs due by any date, one ends no sooner than all their work takes.</summary>
    private long LatestBound()
    {
        long now = 0;
        long lightest = long.MaxValue;
        long bound = 0;
        foreach (var job in ByDueDate.Select(job => Jobs[job]))
        {
            now = now + job.Duration;
            lightest = Math.Min(lightest, job.Weight);
            bound = Math.Max(bound, lightest * Math.Max(0, now - job.Due));
        }
        return bound;
    }

    /// <summary>Tardiness is at least lateness, whose weighted sum Smith's rule makes least. Jobs that would be early are left out, which keeps it a bound.</summary>
    private long LatenessBound()
    {
        long now = 0;
        long bound = 0;
        foreach (var job in ByRatio.Select(job => Jobs[job]).Where(job => now + job.Duration >= job.Due))
            bound += job.CostAt(now += job.Duration);
        return bound;
    }
}
