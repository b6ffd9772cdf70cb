namespace Dispatch.Scheduling.Problems;

/// <summary>Jobs on one machine, at the least sum of weight times tardiness.</summary>
internal sealed record OneMachine(string[] Jobs, double[] Durations, double[] Weights, double[] Dues)
    : SchedulingInstance
{
    public override double CostCeiling => Durations.Sum() * Math.Max(1, Weights.Sum());
}
