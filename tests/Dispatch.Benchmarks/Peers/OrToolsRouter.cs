using Dispatch.Benchmarks.Harness;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Routing.TravelTimes;
using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;

namespace Dispatch.Benchmarks.Peers;

/// <summary>
/// OR-Tools' routing library, with parallel cheapest insertion and guided local search. Its limit leaves out building
/// the model.
/// </summary>
internal static class OrToolsRouter
{
    /// <summary>Tenths, so that <c>dimacs</c> distances are whole.</summary>
    private const double Scale = 10;

    public static Peer Peer => new("OR-Tools", null, Solve);

    private static void Solve(KnownInstance known, double seconds, int seed, string solution)
    {
        var problem = (RoutingProblem)known.Read();
        var van = problem.Vehicles[0];
        var metric = new Metric(problem.Roads.Travel);
        Visit[] visits =
        [
            new Visit(van.Start) { Windows = van.Shifts },
            .. problem.Jobs.Select(job => job.Order.Delivery!),
        ];
        var points = Array.ConvertAll(visits, visit => metric.PointAt(visit.Place));
        var lengths = Array.ConvertAll(points, from => Array.ConvertAll(points, to => Scaled(metric.Length(from, to))));
        var hasWindows = known.Problem == "vrptw";
        // It slows with every spare vehicle, so it gets a quarter more than the load needs.
        var vehicles = hasWindows
            ? problem.Vehicles.Length
            : (int)Math.Ceiling(1.25 * problem.Jobs.Sum(job => job.Order.Load[0]) / van.Capacity[0]);

        using var manager = new RoutingIndexManager(visits.Length, vehicles, 0);
        using var model = new RoutingModel(manager);
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(lengths));
        model.AddDimension(
            model.RegisterUnaryTransitVector([0, .. problem.Jobs.Select(job => (long)job.Order.Load[0])]),
            0,
            (long)van.Capacity[0],
            true,
            "load"
        );
        if (hasWindows)
        {
            var day = Scaled(van.Shifts[0].To);
            model.AddDimension(
                model.RegisterTransitMatrix([
                    .. lengths.Select(
                        (row, from) => Array.ConvertAll(row, length => length + Scaled(visits[from].Service))
                    ),
                ]),
                day,
                day,
                false,
                "time"
            );
            for (var node = 1; node < visits.Length; node++)
            {
                model
                    .GetMutableDimension("time")
                    .CumulVar(manager.NodeToIndex(node))
                    .SetRange(Scaled(visits[node].Windows[0].From), Scaled(visits[node].Windows[0].To));
            }
        }
        var settings = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        settings.FirstSolutionStrategy = FirstSolutionStrategy.Types.Value.ParallelCheapestInsertion;
        settings.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        settings.TimeLimit = Duration.FromTimeSpan(TimeSpan.FromSeconds(seconds));
        // With all neighbours, its first plan for 1,000 windows takes longer than any limit here.
        if (hasWindows)
        {
            settings.GlobalCheapestInsertionFirstSolutionParameters.NeighborsRatio = 0.02;
            settings.GlobalCheapestInsertionFirstSolutionParameters.MinNeighbors = 20;
        }
        model.solver().ReSeed(seed);
        if (model.SolveWithParameters(settings) is not { } found)
            return;

        List<string> lines = [];
        for (var vehicle = 0; vehicle < vehicles; vehicle++)
        {
            List<int> stops = [];
            var first = found.Value(model.NextVar(model.Start(vehicle)));
            for (var at = first; !model.IsEnd(at); at = found.Value(model.NextVar(at)))
                stops.Add(int.Parse(problem.Jobs[manager.IndexToNode(at) - 1].Id) - problem.SolOffset);
            lines.Add($"Route #{vehicle + 1}: {string.Join(' ', stops)}");
        }
        File.WriteAllLines(solution, lines);
    }

    private static long Scaled(double value) => (long)Math.Round(value * Scale);
}
