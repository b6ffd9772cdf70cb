using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>The routes that a request gives as its starting point.</summary>
internal static class GivenSteps
{
    /// <summary>A given route holds if a repair, which places the breaks, leaves it as it is.</summary>
    public static void EnsureTheyHold(VroomProblem problem)
    {
        var routing = problem.Routing;
        if (routing.GivenRoutes.Length == 0)
            return;
        var given = routing.GivenRoutes.ToDictionary(route => route.Vehicle, route => route.Stops);
        var repaired = Repaired(routing, given);
        foreach (var (vehicle, id) in problem.Request.Vehicles.Zip(routing.Vehicles.Select(vehicle => vehicle.Id)))
        {
            // What one route loses may join another, so the route at fault is the one that lacks something.
            if (
                given.TryGetValue(id, out var stops)
                && (!repaired[id].Where(stops.Contains).SequenceEqual(stops) || SplitsShipment(problem, vehicle))
            )
                throw new InputException(
                    $"{vehicle.Path}.steps",
                    $"infeasible route for vehicle {vehicle.Id}: it breaks {BrokenRules(problem, vehicle)}"
                );
        }
    }

    private static ILookup<string, (string? Order, StopKind Kind)> Repaired(
        RoutingProblem routing,
        Dictionary<string, (string? Order, StopKind Kind)[]> given
    )
    {
        var planner = new RoutePlanner(routing.Roads, SearchSettings.Read());
        HashSet<string?> orders = [.. given.Values.SelectMany(stops => stops.Select(stop => stop.Order))];
        foreach (var vehicle in routing.Vehicles.Where(vehicle => given.ContainsKey(vehicle.Id)))
            planner.SetDuty(Duty.Fresh(vehicle, 0));
        foreach (var job in routing.Jobs.Where(job => orders.Contains(job.Id)))
            planner.SetJob(job);
        foreach (var (vehicle, stops) in given)
            planner.Seed(new DutyKey(vehicle, 0), stops);
        planner.Repair();
        return planner
            .TakeChangedRoutes()
            .SelectMany(route =>
                route
                    .Steps.Where(step => step.Job is not null)
                    .Select(step => (route.Duty.Vehicle.Id, Stop: ((string?)step.Job!.Id, step.Kind)))
            )
            .ToLookup(visit => visit.Id, visit => visit.Stop);
    }

    private static bool SplitsShipment(VroomProblem problem, VroomVehicle vehicle) =>
        vehicle
            .Steps.Select(step => problem.TaskOf.GetValueOrDefault((step.Type, step.Id)).Order)
            .OfType<VroomOrder>()
            .CountBy(order => order)
            .Any(order => order.Value < order.Key.Tasks.Length);

    private static string BrokenRules(VroomProblem problem, VroomVehicle vehicle)
    {
        var calls = VroomCalls.Of(
            problem,
            vehicle,
            [
                .. vehicle
                    .Steps.Where(step => problem.TaskOf.ContainsKey((step.Type, step.Id)))
                    .Select(step => VroomCalls.Step(step.Type, step.Id)),
            ]
        );
        var report = RouteReport.Of(
            problem,
            vehicle,
            calls,
            Timetable.LeastViolating(calls, $"{vehicle.Path}.steps")!,
            mayViolate: true
        );
        string[] rules =
        [
            .. report
                .Violations.Where(violation => violation.Cause != VroomCause.MissingBreak)
                .Select(violation =>
                    violation.Duration is null ? Names.Of(violation.Cause).Replace('-', '_') : "a time window"
                )
                .Distinct(),
        ];
        return rules.Length > 0 ? string.Join(", ", rules)
            : vehicle.Breaks.Length > 0 ? "a rule wherever its breaks are placed"
            : "max_travel_time or a time window by less than a second";
    }
}
