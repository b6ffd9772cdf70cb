using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Updates;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Routing;

/// <summary>The catalogue's row for shortest paths.</summary>
internal static class PathKind
{
    public static ProblemKind Kind =>
        new(
            "path",
            "The shortest path between two nodes of a graph",
            [SolveObjective.Cost],
            [
                new Algorithm("auto", "Dijkstra's method, which is exact", _ => StartExact) { SharesAnts = false },
                new Algorithm(
                    "s-aco",
                    "Simple ant colony optimisation: blind ants, led by trails alone",
                    ReadSimpleAco
                ),
            ],
            (problem, solution, _) => PathSolver.Verify((PathProblem)problem, solution.Tour!)
        );

    /// <summary>The first solution meets the lower bound, so these settings never come into play.</summary>
    private static StaticSearch StartExact(StaticProblem problem, SearchContext context) =>
        PathSolver.Start((PathProblem)problem, context, new ColonySettings(new AntSystemUpdate(1)), isExact: true);

    private static SearchStarter ReadSimpleAco(Parameters parameters)
    {
        var settings = new ColonySettings(AntSystemUpdate.Read(parameters, rho: 0.02))
        {
            Alpha = parameters.Number("alpha", fallback: 1, least: 0, most: 10),
            Ants = parameters.Integer("ants", fallback: 32, least: 1, most: 100_000),
            UsesTrails = parameters.Switch("trails", true),
            StopsOnStagnation = parameters.Switch("stagnation", false),
        };
        return (problem, context) => PathSolver.Start((PathProblem)problem, context, settings, isExact: false);
    }
}
