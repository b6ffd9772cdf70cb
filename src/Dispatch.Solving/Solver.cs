using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;
using Dispatch.Routing.Algorithms;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Running;

namespace Dispatch.Solving;

/// <summary>The way in for static problems: a problem in, a checked result out.</summary>
internal static class Solver
{
    public static IEnumerable<string> ProblemNames => Catalogue.Kinds.Select(kind => kind.Name);

    /// <summary>Throws unless the file holds the problem that the user named.</summary>
    public static void EnsureKind(StaticProblem problem, string? named)
    {
        if (named is null || Catalogue.Named(named, "--problem").Name == problem.Kind)
            return;

        // Any tour is an asymmetric one too, and Dispatch's own format passes for any kind of vehicle routing.
        var fits = problem switch
        {
            TourProblem => named == "atsp",
            RoutingProblem { IsOwnFormat: true } => RoutingAlgorithm.Routes.Contains(named),
            _ => false,
        };
        if (!fits)
            throw new InputException("--problem", $"the file holds a {problem.Kind} instance, not {named}");
    }

    /// <summary>
    /// Throws if the algorithm, a parameter or the objective does not fit the problem. Nothing is searched.
    /// </summary>
    public static void EnsureOptionsFit(StaticProblem problem, SolveOptions options) =>
        SolveConfiguration.Read(problem, options);

    public static Result Solve(StaticProblem problem, SolveOptions options) =>
        new SolveRun(problem, options, SolveConfiguration.Read(problem, options)).Run();

    /// <summary>Prices and checks a solution from anywhere, with the plain checker.</summary>
    public static Result Verify(StaticProblem problem, Solution solution, SolveObjective? objective = null)
    {
        var kind = Catalogue.Of(problem);
        var result = kind.Verify(problem, solution, kind.ResolveObjective(objective));
        return result with { StatedCost = solution.Cost };
    }
}
