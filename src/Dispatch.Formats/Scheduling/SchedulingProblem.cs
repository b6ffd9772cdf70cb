using Dispatch.Contracts;
using Dispatch.Scheduling;

namespace Dispatch.Formats;

/// <summary>A qap, smtwt, sop, flowshop, jobshop or openshop instance.</summary>
internal sealed record SchedulingProblem(string Kind, SchedulingInstance Instance) : StaticProblem(Kind)
{
    public static readonly string[] Kinds = ["qap", "smtwt", "sop", "flowshop", "jobshop", "openshop"];

    public SchedulingInstance Instance { get; init; } =
        Instance.CostCeiling <= SchedulingInstance.LargestCost
            ? Instance
            : throw new InputException(
                "",
                $"the numbers are too large: a cost could reach {Instance.CostCeiling:0.#e0}, and sums are exact up to 9e15; use larger units"
            );
}
