using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>The catalogue's rows for tours and vehicle routes.</summary>
internal static class RoutingKinds
{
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

    private static ProblemKind Kind(string name, string about) =>
        new(
            name,
            about,
            [SolveObjective.Cost, SolveObjective.FleetFirst],
            [.. RoutingAlgorithm.All.Where(algorithm => algorithm.Problems.Contains(name)).Select(Offer)],
            (problem, solution, _) =>
                problem is TourProblem tour
                    ? TourSolver.Verify(tour, solution)
                    : RouteSolver.Verify((RoutingProblem)problem, solution)
        );

    private static Algorithm Offer(RoutingAlgorithm algorithm) =>
        new(algorithm.Name, algorithm.About, parameters => Read(algorithm, parameters))
        {
            SharesAnts = algorithm.Name is not ("auto" or "ant-density" or "ant-quantity"),
            SetForThreads = algorithm.Name == "macs" ? _ => TwoMacsColonies : null,
        };

    private static Starter Read(RoutingAlgorithm algorithm, Parameters parameters)
    {
        var read = SearchSettings.Read(algorithm, parameters, isLive: false);
        return (problem, context) =>
        {
            var settings = read with
            {
                Seed = context.Seed,
                Threads = context.Threads,
                Adaptation = context.Adaptation,
            };
            return problem is TourProblem tour
                ? TourSolver.Start(tour, settings)
                : RouteSolver.Start(
                    (RoutingProblem)problem,
                    settings,
                    context.Objective == SolveObjective.FleetFirst ? Objective.FleetFirst : Objective.Cost
                );
        };
    }
}
