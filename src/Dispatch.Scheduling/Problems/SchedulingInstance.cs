namespace Dispatch.Scheduling;

/// <summary>An assignment or scheduling problem in the user's own units. Jobs, machines and the like count from 0 here.</summary>
internal abstract record SchedulingInstance
{
    /// <summary>Whole numbers up to here are exact as doubles, which is how results carry them.</summary>
    public const double LargestCost = 9e15;

    /// <summary>No solution costs more than this.</summary>
    public abstract double CostCeiling { get; }

    /// <summary>The names of things that a file only counts.</summary>
    public static string[] Numbered(int count, int first = 1) =>
        [.. Enumerable.Range(first, count).Select(number => number.ToString())];
}

/// <summary>Each object gets a location of its own, at the least sum of flow times distance. There may be spare locations.</summary>
internal sealed record Qap(string[] Objects, string[] Locations, double[][] Flows, double[][] Distances)
    : SchedulingInstance
{
    /// <summary>The linear term, by object and location.</summary>
    public double[][]? Costs { get; init; }

    /// <summary>Where each location is, if the file says so.</summary>
    public (double X, double Y)[]? Points { get; init; }

    public override double CostCeiling =>
        Flows.Sum(row => row.Sum()) * Distances.Max(row => row.Max()) + (Costs?.Sum(row => row.Max()) ?? 0);
}

/// <summary>Jobs on one machine, at the least sum of weight times tardiness.</summary>
internal sealed record OneMachine(string[] Jobs, double[] Durations, double[] Weights, double[] Dues)
    : SchedulingInstance
{
    public override double CostCeiling => Durations.Sum() * Math.Max(1, Weights.Sum());
}

/// <summary>Jobs in one sequence that keeps their precedences, at the least sum of set-up times (by job before and job after) and durations.</summary>
internal sealed record Ordering(string[] Jobs, double[][] Setups, Precedence[] Precedences) : SchedulingInstance
{
    public double[] Durations { get; init; } = new double[Jobs.Length];

    /// <summary>Each job's set-up time when it comes first.</summary>
    public double[] FirstSetups { get; init; } = new double[Jobs.Length];

    /// <summary>Pairs with no other job between them.</summary>
    public Precedence[] Adjacent { get; init; } = [];

    public override double CostCeiling => Setups.Sum(row => row.Max()) + Durations.Sum() + FirstSetups.Max();
}

/// <summary>Every job passes the machines in their order, and every machine takes the jobs in one order. Durations are by job and machine.</summary>
internal sealed record FlowShop(string[] Jobs, string[] Machines, double[][] Durations) : SchedulingInstance
{
    /// <summary>The cost is the sum of the jobs' completion times, not the latest of them.</summary>
    public bool CountsFlowTime { get; init; }

    public override double CostCeiling => Durations.Sum(row => row.Sum()) * Jobs.Length;
}

/// <summary>
/// The general shop, at the least makespan: no two operations of one machine or of one job overlap, and any may have to precede any other.
/// A job shop chains each job's operations, and an open shop has no precedences. Operations are listed job by job.
/// </summary>
internal sealed record Shop(string[] Jobs, string[] Machines, Operation[] Operations, Precedence[] Precedences)
    : SchedulingInstance
{
    public override double CostCeiling => Operations.Sum(operation => operation.Duration);

    /// <summary>A value for each operation, as one row for each job.</summary>
    public T[][] ByJob<T>(Func<int, T> valueOf)
    {
        var rows = Enumerable.Range(0, Operations.Length).ToLookup(at => Operations[at].Job);
        return [.. Enumerable.Range(0, Jobs.Length).Select(job => rows[job].Select(valueOf).ToArray())];
    }
}

/// <summary>An operation of no duration occupies neither its machine nor its job.</summary>
internal sealed record Operation(int Job, int Machine, double Duration, string? Name = null);
