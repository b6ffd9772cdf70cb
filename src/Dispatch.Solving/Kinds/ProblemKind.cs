using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;

namespace Dispatch.Solving.Kinds;

/// <summary>
/// A row of the catalogue: a static problem with its algorithms and its plain checker. The first of its
/// <paramref name="Objectives"/> is the default.
/// </summary>
internal sealed record ProblemKind(
    string Name,
    string About,
    SolveObjective[] Objectives,
    Algorithm[] Algorithms,
    Func<StaticProblem, Solution, SolveObjective?, Result> Verify
)
{
    /// <summary>
    /// One of this problem's objectives, or null for its default. Every problem takes <c>cost</c> to mean its own
    /// default, and throws for any other that it lacks.
    /// </summary>
    public SolveObjective? ResolveObjective(SolveObjective? objective)
    {
        if (objective is not { } chosen || Objectives.Contains(chosen))
            return objective;
        if (chosen == SolveObjective.Cost)
            return null;

        var offered = string.Join(", ", Objectives.Select(Names.Of));
        throw new InputException("objective", $"{Names.Of(chosen)} is no objective of {Name}; use one of {offered}");
    }
}
