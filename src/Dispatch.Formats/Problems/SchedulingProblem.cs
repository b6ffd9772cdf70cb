using Dispatch.Contracts.Reading;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Formats.Problems;

/// <summary>A qap, smtwt, sop, flowshop, jobshop or openshop instance.</summary>
internal sealed record SchedulingProblem(string Kind, SchedulingInstance Instance) : StaticProblem(Kind)
{
    public static readonly string[] Kinds = ["qap", "smtwt", "sop", "flowshop", "jobshop", "openshop"];

    public SchedulingInstance Instance { get; init; } = WithExactCosts(Instance);

    private static SchedulingInstance WithExactCosts(SchedulingInstance instance)
    {
        if (instance.CostCeiling <= SchedulingInstance.LargestCost)
            return instance;
        throw new InputException(
            "",
            $"the numbers are too large: a cost could reach {instance.CostCeiling:0.#e0}, "
                + "and sums are exact up to 9e15; use larger units"
        );
    }
}
