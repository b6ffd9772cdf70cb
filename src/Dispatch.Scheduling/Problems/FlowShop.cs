namespace Dispatch.Scheduling.Problems;

/// <summary>
/// The permutation flow shop: every job passes the machines in their order, and every machine takes the jobs in one
/// order. Durations are by job and machine.
/// </summary>
internal sealed record FlowShop(string[] Jobs, string[] Machines, double[][] Durations) : SchedulingInstance
{
    /// <summary>The cost is the sum of the jobs' completion times, not the latest of them.</summary>
    public bool CountsFlowTime { get; init; }

    public override double CostCeiling => Durations.Sum(row => row.Sum()) * Jobs.Length;
}
