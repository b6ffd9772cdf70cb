using Dispatch.Contracts;
using Dispatch.Engine;
using Dispatch.Formats;

namespace Dispatch.Worker;

/// <summary>How good a result is. The fields count in this order, and less is better.</summary>
internal sealed record Rank(int Violations, int LeftOut, int Vehicles, double Cost) : IComparable<Rank>
{
    public static Rank Of(Result result, RequestedSolve solve) =>
        new(
            result.Violations.Length,
            result.Reasons.Count(order => order.Reason != UnassignedReason.Prize),
            solve.Request.Objective == SolveObjective.FleetFirst ? result.Routes?.Length ?? 0 : 0,
            result.Cost
        );

    public int CompareTo(Rank? other) =>
        (Violations, LeftOut, Vehicles, Cost).CompareTo((other!.Violations, other.LeftOut, other.Vehicles, other.Cost));
}

/// <summary>What a colony last said of itself. <paramref name="Best"/> is the rank of its stored result, and null until there is one.</summary>
internal sealed record ColonyState(double Seconds = 0, long Iterations = 0, Rank? Best = null, bool IsFinished = false)
{
    /// <summary>The colony with the best result. Among equals, a finished one has the alternatives too.</summary>
    public static int? Leader(ColonyState?[] colonies) =>
        colonies
            .Index()
            .Where(colony => colony.Item?.Best is not null)
            .OrderBy(colony => (colony.Item!.Best, !colony.Item.IsFinished))
            .Select(colony => (int?)colony.Index)
            .FirstOrDefault();

    public static SolveReport Summary(AcceptedSolve run, ColonyState?[] colonies)
    {
        ColonyState[] started = [.. colonies.OfType<ColonyState>()];
        if (started.Length == 0)
            return new SolveReport(run.Id, SolveStatus.Queued);
        return new SolveReport(run.Id, SolveStatus.Running)
        {
            Seconds = started.Max(colony => colony.Seconds),
            Iterations = started.Sum(colony => colony.Iterations),
            Cost = Leader(colonies) is { } leader ? colonies[leader]!.Best!.Cost : null,
            Workers = run.Colonies > 1 ? started.Length : null,
        };
    }
}
