using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>Static problems: a problem in, a checked result out.</summary>
internal static class Solver
{
    public static IEnumerable<string> Problems => Catalogue.Kinds.Select(kind => kind.Name);

    /// <summary>Throws unless the file holds the problem that the user named.</summary>
    public static void EnsureIs(StaticProblem problem, string? named)
    {
        if (named is null || Catalogue.Named(named, "--problem").Name == problem.Kind)
            return;
        var fits =
            problem is TourProblem
                ? named == "atsp"
                : problem is RoutingProblem { IsOwnFormat: true } && RoutingAlgorithm.Routes.Contains(named);
        if (!fits)
            throw new InputException("--problem", $"the file holds a {problem.Kind} instance, not {named}");
    }

    /// <summary>Throws if the algorithm, a parameter or the objective does not fit the problem. Nothing is searched.</summary>
    public static void EnsureFits(StaticProblem problem, SolveOptions options) => Recipe.Read(problem, options);

    public static Result Solve(StaticProblem problem, SolveOptions options) =>
        new SolveRun(problem, options, Recipe.Read(problem, options)).Run();

    public static Result Verify(StaticProblem problem, Solution solution, SolveObjective? objective = null)
    {
        var kind = Catalogue.Of(problem);
        return kind.Verify(problem, solution, Recipe.ReadObjective(kind, objective)) with
        {
            StatedCost = solution.Cost,
        };
    }

    /// <summary>A node as a result shows it.</summary>
    public static object Show(StaticProblem problem, string node) =>
        problem.IsOwnFormat || !long.TryParse(node, out var number) ? node : number;
}
