using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Searching;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Tardiness;

/// <summary>A job on one machine, in whole numbers.</summary>
internal readonly record struct DueJob(long Duration, long Weight, long Due)
{
    /// <summary>Its weighted tardiness if it ends then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CostAt(long end) => Weight * Branchless.AtLeastZero(end - Due);
}

/// <summary>Weighted tardiness on one machine, ready for search. A solution lists the jobs in sequence.</summary>
internal sealed class TardinessModel : ItemModel
{
    private readonly OneMachine machine;

    private TardinessModel(OneMachine machine, Units timeUnits, Units weightUnits)
        : base(machine.Jobs.Length, timeUnits.Times(weightUnits))
    {
        this.machine = machine;
        Jobs = new DueJob[Count];
        for (var job = 0; job < Count; job++)
        {
            Jobs[job] = new DueJob(
                timeUnits.ToWhole(machine.Durations[job]),
                weightUnits.ToWhole(machine.Weights[job]),
                timeUnits.ToWhole(machine.Dues[job])
            );
        }
        RaiseBound(Math.Max(DueDateBound(), LatenessBound()));
    }

    public DueJob[] Jobs { get; }

    public override IEnumerable<Item> Items => machine.Jobs.Select((name, job) => new Item(job, name, DigestOf(job)));

    public static TardinessModel Of(OneMachine machine)
    {
        var timeUnits = Units.For([machine.Durations, machine.Dues], machine.CostCeiling);
        var weightUnits = Units.For([machine.Weights], machine.CostCeiling * timeUnits.Scale);
        return new TardinessModel(machine, timeUnits, weightUnits);
    }

    public override long CostOf(ReadOnlySpan<int> items)
    {
        long now = 0;
        long cost = 0;
        foreach (var job in items)
        {
            now += Jobs[job].Duration;
            cost += Jobs[job].CostAt(now);
        }
        return cost;
    }

    /// <summary>The better of the orders that are best when no job is late and when every job is.</summary>
    public override Candidate FirstSolution() => new[] { ToCandidate(ByDueDate()), ToCandidate(BySmithsRule()) }.Min()!;

    /// <summary>Earliest due date first, and jobs that cost nothing last.</summary>
    public int[] ByDueDate() => SortedBy(job => job.Due);

    /// <summary>Least duration for its weight first, and jobs that cost nothing last.</summary>
    private int[] BySmithsRule() => SortedBy(job => job.Duration / (double)job.Weight);

    private int[] SortedBy(Func<DueJob, double> keyOf) =>
        Sequences.SortedBy(Count, job => Jobs[job].Weight > 0 ? keyOf(Jobs[job]) : double.MaxValue);

    private string DigestOf(int job) => Digest([machine.Durations[job], machine.Weights[job], machine.Dues[job]]);

    /// <summary>Of the jobs due by any date, one ends no sooner than all their work takes.</summary>
    private long DueDateBound()
    {
        long now = 0;
        var leastWeight = long.MaxValue;
        long bound = 0;
        foreach (var job in ByDueDate().Select(job => Jobs[job]))
        {
            now += job.Duration;
            leastWeight = Math.Min(leastWeight, job.Weight);
            bound = Math.Max(bound, leastWeight * Math.Max(0, now - job.Due));
        }
        return bound;
    }

    /// <summary>
    /// Tardiness is at least lateness, whose weighted sum Smith's rule makes least. Jobs that would be early are left
    /// out, which keeps it a bound.
    /// </summary>
    private long LatenessBound()
    {
        long now = 0;
        long bound = 0;
        foreach (var job in BySmithsRule().Select(job => Jobs[job]))
        {
            if (now + job.Duration < job.Due)
                continue;
            now += job.Duration;
            bound += job.CostAt(now);
        }
        return bound;
    }
}
