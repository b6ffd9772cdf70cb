using System.Diagnostics;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>How to solve. With neither a time nor iterations, the time follows from the problem's size.</summary>
internal sealed record SolveOptions(SearchSettings Search)
{
    public Objective Objective { get; init; }
    public double? Seconds { get; init; }
    public long? Iterations { get; init; }

    /// <summary>Time that has already gone against <see cref="Seconds"/>, such as starting and reading.</summary>
    public double SecondsUsed { get; init; }

    /// <summary>Ends the search early, with the best solution so far.</summary>
    public CancellationToken Stop { get; init; }
}

/// <summary>The catalogue of static problems: a problem in, a checked result out.</summary>
internal static class Solver
{
    public static readonly string[] Problems = ["tsp", "atsp", "cvrp", "vrptw", "tdvrptw", "pdptw"];

    /// <summary>Throws unless the file holds the problem that the user named.</summary>
    public static void EnsureIs(StaticProblem problem, string? named)
    {
        if (named is not null && !Problems.Contains(named)) throw new InputException("--problem", Names.Unknown("problem", named, Problems));
        var fits = named is null || named == problem.Kind || (problem is TourProblem ? named == "atsp" : problem.IsOwnFormat && named is not ("tsp" or "atsp"));
        if (!fits) throw new InputException("--problem", $"the file holds a {problem.Kind} instance, not {named}");
    }

    public static Result Solve(StaticProblem problem, string algorithm, SolveOptions options)
    {
        var clock = Stopwatch.StartNew();
        Budget? budget = null;
        var result = problem switch
        {
            TourProblem tour => TourSolver.Solve(tour, options, Search),
            _ => RouteSolver.Solve((RoutingProblem)problem, options, Search),
        };
        return result with { Algorithm = algorithm, Iterations = budget?.AntsSpent, Seconds = Math.Round(options.SecondsUsed + clock.Elapsed.TotalSeconds, 3) };

        void Search(IPlanner planner)
        {
            planner.Repair();
            // Checking and writing the result come out of the time too.
            var reserve = 0.05 + 5e-6 * planner.Size;
            var seconds = (options.Seconds ?? Math.Clamp(planner.Size / 100.0, 1, 10)) - options.SecondsUsed - clock.Elapsed.TotalSeconds - reserve;
            budget = options.Iterations is { } ants ? Budget.OfAnts(ants) : Budget.OfTime(TimeSpan.FromSeconds(seconds));
            budget.ShouldPause = () => options.Stop.IsCancellationRequested;
            planner.Improve(budget);
            planner.EndRound();
        }
    }

    public static Result Verify(StaticProblem problem, Solution solution) =>
        (problem is TourProblem tour ? TourSolver.Verify(tour, solution) : RouteSolver.Verify((RoutingProblem)problem, solution)) with { StatedCost = solution.Cost };

    /// <summary>A node as a result shows it.</summary>
    public static object Show(StaticProblem problem, string node) => problem.IsOwnFormat || !long.TryParse(node, out var number) ? node : number;
}
