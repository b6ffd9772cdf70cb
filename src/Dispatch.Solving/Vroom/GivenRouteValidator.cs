using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Vroom;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Solving.Vroom;

/// <summary>Checks the routes that a request gives, as its vehicles' steps, for the search to start from.</summary>
internal static class GivenRouteValidator
{
    /// <summary>A given route is feasible if a repair, which places the breaks, leaves it as it is.</summary>
    public static void EnsureFeasible(VroomProblem problem)
    {
        var routing = problem.Routing;
        if (routing.GivenRoutes.Length == 0)
            return;

        var given = routing.GivenRoutes.ToDictionary(route => route.Vehicle, route => route.Stops);
        var repaired = Repair(routing, given).ToLookup(visit => visit.Vehicle, visit => visit.Stop);
        foreach (var (vehicle, id) in problem.Request.Vehicles.Zip(routing.Vehicles.Select(vehicle => vehicle.Id)))
        {
            if (!given.TryGetValue(id, out var stops))
                continue;

            // What one route loses may join another, so the route at fault is the one that lacks something.
            var isKept = repaired[id].Where(stops.Contains).SequenceEqual(stops);
            if (!isKept || SplitsShipment(problem, vehicle))
            {
                throw new InputException(
                    $"{vehicle.Path}.steps",
                    $"infeasible route for vehicle {vehicle.Id}: it breaks {BrokenRules(problem, vehicle)}"
                );
            }
        }
    }

    /// <summary>Repairs the given routes with no other vehicles or jobs about, and lists their visits.</summary>
    private static IEnumerable<(string Vehicle, (string? Order, StopKind Kind) Stop)> Repair(
        RoutingProblem routing,
        Dictionary<string, (string? Order, StopKind Kind)[]> given
    )
    {
        var planner = new RoutePlanner(routing.Roads, SearchSettings.Read());
        HashSet<string?> orders = [.. given.Values.SelectMany(stops => stops.Select(stop => stop.Order))];
        foreach (var vehicle in routing.Vehicles.Where(vehicle => given.ContainsKey(vehicle.Id)))
            planner.SetDuty(Duty.ForShift(vehicle, 0));
        foreach (var job in routing.Jobs.Where(job => orders.Contains(job.Id)))
            planner.SetJob(job);
        foreach (var (vehicle, stops) in given)
            planner.ProposeRoute(new DutyKey(vehicle, 0), stops);
        planner.Repair();

        foreach (var route in planner.TakeChangedRoutes())
        {
            foreach (var step in route.Steps.Where(step => step.Job is not null))
                yield return (route.Duty.Vehicle.Id, (step.Job!.Id, step.Kind));
        }
    }

    private static bool SplitsShipment(VroomProblem problem, VroomVehicle vehicle)
    {
        var orders = vehicle.Steps.Select(step => problem.TaskOf.GetValueOrDefault((step.Type, step.Id)).Order);
        var stepCounts = orders.OfType<VroomOrder>().CountBy(order => order);
        return stepCounts.Any(count => count.Value < count.Key.Tasks.Length);
    }

    /// <summary>
    /// Names the rules that the route's tasks break when they are timed as in plan mode, without breaks.
    /// </summary>
    private static string BrokenRules(VroomProblem problem, VroomVehicle vehicle)
    {
        var tasks = vehicle.Steps.Where(step => problem.TaskOf.ContainsKey((step.Type, step.Id)));
        var steps = ScaledRouteBuilder.Build(
            problem,
            vehicle,
            [.. tasks.Select(step => ScaledRouteBuilder.FreeStep(step.Type, step.Id))]
        );
        var starts = LeastViolatingSchedule.Find(steps, $"{vehicle.Path}.steps")!;
        var report = RouteReport.Of(problem, new ScheduledRoute(vehicle, steps, starts), mayViolate: true);

        var violations = report.Violations.Where(violation => violation.Cause != VroomCause.MissingBreak);
        string[] rules = [.. violations.Select(RuleOf).Distinct()];
        if (rules.Length > 0)
            return string.Join(", ", rules);
        return vehicle.Breaks.Length > 0
            ? "a rule wherever its breaks are placed"
            : "max_travel_time or a time window by less than a second";
    }

    private static string RuleOf(VroomViolation violation) =>
        violation.Duration is null ? Names.Of(violation.Cause).Replace('-', '_') : "a time window";
}
