using Dispatch.Contracts.Solves;

namespace Dispatch.Worker.Solves;

/// <summary>
/// What a colony last said of itself. <paramref name="Best"/> is the rank of its stored result, and null until there
/// is one.
/// </summary>
internal sealed record ColonyState(
    double Seconds = 0,
    long Iterations = 0,
    ResultRank? Best = null,
    bool IsFinished = false
)
{
    /// <summary>
    /// The colony with the best result, or null if none has one. Among equals a finished one wins, since its result
    /// has the alternatives too.
    /// </summary>
    public static int? Leader(ColonyState?[] colonies)
    {
        var withResult = Enumerable.Range(0, colonies.Length).Where(colony => colonies[colony]?.Best is not null);
        var bestFirst = withResult
            .OrderBy(colony => colonies[colony]!.Best)
            .ThenByDescending(colony => colonies[colony]!.IsFinished);
        return bestFirst.Cast<int?>().FirstOrDefault();
    }

    /// <summary>The progress of a run. A colony that has not started has no state.</summary>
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
