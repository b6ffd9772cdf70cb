using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Solves;
using Dispatch.Engine;
using Dispatch.Formats.Results;

namespace Dispatch.Worker.Solves;

/// <summary>How good a result is. The fields count in this order, and less is better.</summary>
internal sealed record ResultRank(int Violations, int LeftOut, int Vehicles, double Cost) : IComparable<ResultRank>
{
    public static ResultRank Of(Result result, RequestedSolve solve)
    {
        // An order that was not worth its prize already counts in the cost.
        var leftOut = result.Reasons.Count(order => order.Reason != UnassignedReason.Prize);
        var countsVehicles = solve.Request.Objective == SolveObjective.FleetFirst;
        var vehicles = countsVehicles ? result.Routes?.Length ?? 0 : 0;
        return new ResultRank(result.Violations.Length, leftOut, vehicles, result.Cost);
    }

    public bool IsBetterThan(ResultRank other) => CompareTo(other) < 0;

    public int CompareTo(ResultRank? other) =>
        (Violations, LeftOut, Vehicles, Cost).CompareTo((other!.Violations, other.LeftOut, other.Vehicles, other.Cost));
}
