namespace Dispatch.Scheduling.Problems;

/// <summary>
/// The sequential ordering problem: jobs in one sequence that keeps their precedences, at the least sum of set-up times
/// (by job before and job after) and durations.
/// </summary>
internal sealed record Ordering(string[] Jobs, double[][] Setups, Precedence[] Precedences) : SchedulingInstance
{
    public double[] Durations { get; init; } = new double[Jobs.Length];

    /// <summary>Each job's set-up time when it comes first.</summary>
    public double[] FirstSetups { get; init; } = new double[Jobs.Length];

    /// <summary>Pairs with no other job between them.</summary>
    public Precedence[] Adjacent { get; init; } = [];

    public override double CostCeiling => Setups.Sum(row => row.Max()) + Durations.Sum() + FirstSetups.Max();
}
