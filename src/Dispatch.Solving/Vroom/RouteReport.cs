using Dispatch.Formats;

namespace Dispatch.Solving;

/// <summary>Writes a timed route as VROOM does, with every rule that it breaks.</summary>
internal static class RouteReport
{
    /// <summary>
    /// Cutting to whole seconds could make a route that keeps its limits seem not to,
    /// so only a route that <paramref name="mayViolate"/> is judged.
    /// </summary>
    public static VroomRoute Of(
        VroomProblem problem,
        VroomVehicle vehicle,
        VroomCall[] calls,
        long[] starts,
        bool mayViolate
    )
    {
        var steps = Steps(calls, starts);
        if (mayViolate)
            Judge(vehicle, calls, steps);
        var last = steps[^1];
        var costs = vehicle.Costs;
        var hasLoads = vehicle.Capacity.Length > 0;
        long setup = steps.Sum(step => step.Setup);
        long service = steps.Sum(step => step.Service);
        var missesBreak = mayViolate && vehicle.Breaks.Length > calls.Count(call => call.Break is not null);
        var violations = VroomViolation.Merged(
            steps.SelectMany(step => step.Violations).Concat(missesBreak ? [new(VroomCause.MissingBreak)] : [])
        );
        var cost =
            costs.Fixed
            + TravelCost(problem, vehicle, calls, last, isTimed: mayViolate || problem.HasWindows)
            + Math.Floor((setup + service) * costs.PerTaskHour / 3600);
        var showsDistance = problem.ShowsDistances;
        return new VroomRoute(
            new VroomTotals(
                cost,
                setup,
                service,
                last.Duration,
                steps.Sum(step => step.WaitingTime),
                calls.Sum(call => call.Order?.Priority ?? 0),
                violations
            )
        )
        {
            Vehicle = vehicle.Id,
            Description = vehicle.Description,
            Delivery = Total(task => task.Delivery),
            Pickup = Total(task => task.Pickup),
            Distance = showsDistance ? last.Distance : null,
            Steps =
            [
                .. steps.Select(step =>
                    step with
                    {
                        Distance = showsDistance ? step.Distance : null,
                        Load = hasLoads ? step.Load : null,
                    }
                ),
            ],
        };

        double[]? Total(Func<VroomTask, double[]> amount) =>
            hasLoads
                ? Amounts.Sum(
                    calls.Select(call => call.Task).OfType<VroomTask>().Select(amount),
                    vehicle.Capacity.Length
                )
                : null;
    }

    /// <summary>VROOM prices a route that it has timed by the seconds that it shows. Otherwise it uses the exact speed factor, and cuts the cost.</summary>
    private static double TravelCost(
        VroomProblem problem,
        VroomVehicle vehicle,
        VroomCall[] calls,
        VroomRouteStep end,
        bool isTimed
    )
    {
        Leg[] legs = [.. calls.Where(call => call.Break is null).Select(call => call.Leg)];
        if (problem.Travel.LegsOf(vehicle.Profile)?.Costs is not null)
            return legs.Sum(leg => leg.Cost);
        var costs = vehicle.Costs;
        var metres = end.Distance!.Value;
        if (isTimed)
            return Round(end.Duration * costs.PerHour / 3600 + metres * costs.PerKm / 1000);
        var matrixSeconds = legs.Sum(leg => leg.Time) / Round(vehicle.Pace * 100);
        return Math.Floor(
            (matrixSeconds * Round(100 / vehicle.SpeedFactor * costs.PerHour) + metres * costs.PerKm * 360) / 360_000
        );
    }

    private static double Round(double value) => Math.Floor(value + 0.5);

    private static long Seconds(double hundredths) => (long)hundredths / VroomCall.PerSecond;

    /// <summary>Driving is what lies between the times as they are written, so that the figures of a step always add up.</summary>
    private static VroomRouteStep[] Steps(VroomCall[] calls, long[] starts)
    {
        var steps = new VroomRouteStep[calls.Length];
        long free = starts[0];
        long driven = 0;
        long duration = 0;
        double metres = 0;
        double metresOfLeg = 0;
        foreach (var (at, call) in calls.Index())
        {
            var drive = call.Break is null
                ? call.Leg.Time - driven
                : Math.Min(call.Leg.Time - driven, starts[at] - free);
            var arrival = Seconds(free + drive);
            var driving = Seconds(free + drive) - Seconds(free);
            (metres, driven) = call.Break is null ? (metres + call.Leg.Metres, 0) : (metres, driven + drive);
            metresOfLeg = call.Break is null
                ? 0
                : metresOfLeg + Round(driving * call.Leg.Metres / Math.Max(1, Seconds(call.Leg.Time)));
            var wait = at == calls.Length - 1 ? 0 : Seconds(starts[at]) - arrival;
            steps[at] = new VroomRouteStep(
                call.Step.Type,
                call.Task?.Id ?? call.Break?.Id,
                arrival,
                duration += driving,
                Seconds(call.Setup),
                Seconds(call.Service),
                wait
            )
            {
                Description = call.Task?.Description ?? call.Break?.Description,
                Location = call.Location?.Coordinates,
                LocationIndex = call.Location?.Index,
                Load = call.Load,
                Distance = (long)Round(metres + metresOfLeg),
            };
            free = starts[at] + call.Work;
        }
        return steps;
    }

    private static void Judge(VroomVehicle vehicle, VroomCall[] calls, VroomRouteStep[] steps)
    {
        var positions = calls
            .Index()
            .Where(pair => pair.Item.Task is not null)
            .ToDictionary(pair => pair.Item.Task!, pair => pair.Index);
        var tasks = 0;
        foreach (var (at, call) in calls.Index())
        {
            var step = steps[at];
            var start = (step.Arrival + step.WaitingTime) * (double)VroomCall.PerSecond;
            var nearest = call.Windows.MinBy(window => Math.Max(window.From - start, start - window.To));
            var isOutOfOrder =
                call.Order?.Tasks is [var pickup, var delivery]
                && !(positions.TryGetValue(pickup, out var first) && positions.GetValueOrDefault(delivery, -1) > first);
            (bool Breaks, VroomViolation Violation)[] rules =
            [
                (start < nearest.From, new(VroomCause.LeadTime, Seconds(nearest.From - start))),
                (start > nearest.To, new(VroomCause.Delay, Seconds(start - Math.Min(start, nearest.To)))),
                (Amounts.Exceed(call.Load, vehicle.Capacity), new(VroomCause.Load)),
                (call.Task is not null && ++tasks > vehicle.MaxTasks, new(VroomCause.MaxTasks)),
                (call.Order?.Skills.Except(vehicle.Skills).Any() == true, new(VroomCause.Skills)),
                (isOutOfOrder, new(VroomCause.Precedence)),
                (step.Duration > vehicle.MaxTravelTime, new(VroomCause.MaxTravelTime)),
                (call.Break?.MaxLoad is { } most && Amounts.Exceed(call.Load, most), new(VroomCause.MaxLoad)),
                (step.Distance > vehicle.MaxDistance, new(VroomCause.MaxDistance)),
            ];
            steps[at] = step with { Violations = [.. rules.Where(rule => rule.Breaks).Select(rule => rule.Violation)] };
        }
    }
}
