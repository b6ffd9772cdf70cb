using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Routing;

/// <summary>Starts the search for vehicle routes, and makes a checked result of a set of them.</summary>
internal static class RouteSolver
{
    public static StaticSearch Start(RoutingProblem problem, SearchSettings settings, Objective objective)
    {
        problem = DepotFetching.Decide(problem);
        settings = settings with { Balance = problem.Balance };
        var planner = PlannerOf(problem, settings, objective);
        foreach (var route in problem.GivenRoutes)
            planner.ProposeRoute(new DutyKey(route.Vehicle, 0), route.Stops);
        planner.Repair();

        return new StaticSearch(new RouteSearch(planner), planner.Size, Check)
        {
            Decompose = count => Districts.OfRoutes(problem, planner, count),
        };

        Result Check(Candidate solution)
        {
            var measured = problem;
            var latest = planner;
            var routes = planner.EndRoundOn(solution);

            // A measured leg may break a rule that its estimate kept, and the repair may take other estimated legs.
            while (MeasuredRoutes.Measure(measured, routes) is { } corrected)
            {
                measured = corrected;
                latest = PlannerOf(measured, settings, objective);
                foreach (var route in routes)
                    latest.ProposeRoute(route.Duty.Key, route.Steps.Select(step => (step.Job?.Id, step.Kind)));
                latest.Repair();
                routes = latest.EndRoundOn(latest.Best);
            }

            var builder = new RouteResultBuilder(measured, routes, isFromSearch: true);
            return builder.Build([.. latest.Unplaced.Select(job => job.Id)], readingFaults: []);
        }
    }

    public static Result Verify(RoutingProblem problem, Solution solution)
    {
        var reader = new StatedRouteReader(problem);
        foreach (var route in solution.Routes.Where(route => route.Stops.Length > 0))
            reader.Read(route);

        var measured = MeasuredRoutes.Measure(problem, reader.Sketches) ?? problem;
        var builder = new RouteResultBuilder(measured, reader.Sketches, isFromSearch: false);
        return builder.Build([.. solution.Unassigned], reader.Faults);
    }

    private static RoutePlanner PlannerOf(RoutingProblem problem, SearchSettings settings, Objective objective)
    {
        var planner = new RoutePlanner(problem.Roads, settings, objective);
        foreach (var duty in problem.Duties())
            planner.SetDuty(duty);
        foreach (var job in problem.Jobs)
            planner.SetJob(job);
        return planner;
    }
}
