using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;
using Dispatch.Routing.Algorithms;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Routing;

/// <summary>The catalogue's rows for tours and vehicle routes.</summary>
internal static class RoutingKinds
{
    /// <summary>MACS is two colonies: one shortens the routes, and one tries to do with a vehicle less.</summary>
    private static readonly Dictionary<string, string> TwoMacsColonies = new()
    {
        ["colonies"] = "2",
        ["role"] = "time:vehicles",
        ["interval"] = "1",
    };

    public static ProblemKind[] All =>
        [
            Kind("tsp", "The shortest closed tour of all cities"),
            Kind("atsp", "The same, where the two directions of a leg differ"),
            Kind("cvrp", "Vehicle routes under capacities and length limits"),
            Kind("vrptw", "Vehicle routes with time windows"),
            Kind("tdvrptw", "Vehicle routes with windows, and speeds that change over the day"),
            Kind("pdptw", "Pickups and deliveries with time windows"),
        ];

    private static ProblemKind Kind(string name, string about)
    {
        var algorithms = RoutingAlgorithm.All.Where(algorithm => algorithm.Problems.Contains(name)).Select(ToAlgorithm);
        return new ProblemKind(name, about, [SolveObjective.Cost, SolveObjective.FleetFirst], [.. algorithms], Verify);
    }

    private static Algorithm ToAlgorithm(RoutingAlgorithm algorithm) =>
        new(algorithm.Name, algorithm.About, parameters => Read(algorithm, parameters))
        {
            SharesAnts = algorithm.Name is not ("auto" or "ant-density" or "ant-quantity"),
            DefaultsForThreads = algorithm.Name == "macs" ? _ => TwoMacsColonies : null,
        };

    private static SearchStarter Read(RoutingAlgorithm algorithm, Parameters parameters)
    {
        var settings = SearchSettings.Read(algorithm, parameters, isLive: false);
        return (problem, context) => Start(problem, context, settings);
    }

    private static StaticSearch Start(StaticProblem problem, SearchContext context, SearchSettings common)
    {
        var settings = common with { Seed = context.Seed, Threads = context.Threads, Adaptation = context.Adaptation };
        if (problem is TourProblem tour)
            return TourSolver.Start(tour, settings);

        var objective = context.Objective == SolveObjective.FleetFirst ? Objective.FleetFirst : Objective.Cost;
        return RouteSolver.Start((RoutingProblem)problem, settings, objective);
    }

    /// <summary>The objective changes which solution is best, but not what one costs.</summary>
    private static Result Verify(StaticProblem problem, Solution solution, SolveObjective? _) =>
        problem is TourProblem tour
            ? TourSolver.Verify(tour, solution)
            : RouteSolver.Verify((RoutingProblem)problem, solution);
}
