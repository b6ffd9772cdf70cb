using Dispatch.Formats.Problems;
using Dispatch.Formats.Vroom;

namespace Dispatch.Solving.Vroom;

/// <summary>Writes a scheduled route as VROOM does, with its totals and its cost.</summary>
internal static class RouteReport
{
    private const double SecondsPerHour = 3600;
    private const double MetresPerKm = 1000;

    /// <summary>Inside VROOM, a cost is scaled by this.</summary>
    private const double CostScale = SecondsPerHour * ScaledStep.PerSecond;

    /// <summary>
    /// Cutting to whole seconds could make a route that keeps its limits seem not to, so violations are listed only for
    /// a route that <paramref name="mayViolate"/>.
    /// </summary>
    public static VroomRoute Of(VroomProblem problem, ScheduledRoute route, bool mayViolate)
    {
        var vehicle = route.Vehicle;
        var steps = WriteSteps(route);
        if (mayViolate)
            steps = RouteViolations.AddTo(steps, route);

        var hasLoads = vehicle.Capacity.Length > 0;
        var tasks = route.Steps.Select(step => step.Task).OfType<VroomTask>();
        return new VroomRoute(TotalsOf(problem, route, steps, mayViolate))
        {
            Vehicle = vehicle.Id,
            Description = vehicle.Description,
            Delivery = hasLoads ? Amounts.Sum(tasks.Select(task => task.Delivery), vehicle.Capacity.Length) : null,
            Pickup = hasLoads ? Amounts.Sum(tasks.Select(task => task.Pickup), vehicle.Capacity.Length) : null,
            Distance = problem.ShowsDistances ? steps[^1].Distance : null,
            Steps = Array.ConvertAll(steps, WithoutUnusedFields),
        };

        VroomRouteStep WithoutUnusedFields(VroomRouteStep step) =>
            step with
            {
                Distance = problem.ShowsDistances ? step.Distance : null,
                Load = hasLoads ? step.Load : null,
            };
    }

    private static VroomTotals TotalsOf(
        VroomProblem problem,
        ScheduledRoute route,
        VroomRouteStep[] steps,
        bool mayViolate
    )
    {
        var setup = steps.Sum(step => step.Setup);
        var service = steps.Sum(step => step.Service);
        var costs = route.Vehicle.Costs;
        var travelCost = TravelCost(problem, route, steps[^1], isTimed: mayViolate || problem.HasWindows);
        var taskCost = Math.Floor((setup + service) * costs.PerTaskHour / SecondsPerHour);

        var violations = steps.SelectMany(step => step.Violations);
        if (mayViolate && route.Steps.Count(step => step.IsBreak) < route.Vehicle.Breaks.Length)
            violations = violations.Append(new VroomViolation(VroomCause.MissingBreak));

        return new VroomTotals(
            Cost: costs.Fixed + travelCost + taskCost,
            setup,
            service,
            steps[^1].Duration,
            WaitingTime: steps.Sum(step => step.WaitingTime),
            Priority: route.Steps.Sum(step => step.Order?.Priority ?? 0),
            VroomViolation.Merged(violations)
        );
    }

    /// <summary>
    /// VROOM prices a route that it has timed by the seconds that it shows. Otherwise it uses the exact speed factor,
    /// and cuts the cost.
    /// </summary>
    private static double TravelCost(VroomProblem problem, ScheduledRoute route, VroomRouteStep end, bool isTimed)
    {
        var vehicle = route.Vehicle;
        ScaledLeg[] legs = [.. route.Steps.Where(step => !step.IsBreak).Select(step => step.Leg)];
        if (problem.Travel.LegsOf(vehicle.Profile)?.Costs is not null)
            return legs.Sum(leg => leg.Cost);

        var costs = vehicle.Costs;
        var metres = end.Distance!.Value;
        if (isTimed)
            return RoundHalfUp(end.Duration * costs.PerHour / SecondsPerHour + metres * costs.PerKm / MetresPerKm);

        var matrixSeconds = legs.Sum(leg => leg.Time) / RoundHalfUp(vehicle.TravelTimeFactor * ScaledStep.PerSecond);
        var timeCost = matrixSeconds * RoundHalfUp(ScaledStep.PerSecond / vehicle.SpeedFactor * costs.PerHour);
        var distanceCost = metres * costs.PerKm * (CostScale / MetresPerKm);
        return Math.Floor((timeCost + distanceCost) / CostScale);
    }

    /// <summary>
    /// Driving is what lies between the times as they are written, so that the figures of a step always add up.
    /// </summary>
    private static VroomRouteStep[] WriteSteps(ScheduledRoute route)
    {
        var written = new VroomRouteStep[route.Steps.Length];
        var departure = route.Starts[0];
        long totalSeconds = 0;
        double metresOfWholeLegs = 0;

        // How much of the current leg was driven before its breaks.
        long timeIntoLeg = 0;
        double metresIntoLeg = 0;

        foreach (var (at, step) in route.Steps.Index())
        {
            var start = route.Starts[at];
            var restOfLeg = step.Leg.Time - timeIntoLeg;
            var drive = step.IsBreak ? Math.Min(restOfLeg, start - departure) : restOfLeg;
            var arrival = ScaledStep.ToSeconds(departure + drive);
            var seconds = arrival - ScaledStep.ToSeconds(departure);
            totalSeconds += seconds;
            if (step.IsBreak)
            {
                timeIntoLeg += drive;
                metresIntoLeg += RoundHalfUp(
                    seconds * step.Leg.Metres / Math.Max(1, ScaledStep.ToSeconds(step.Leg.Time))
                );
            }
            else
            {
                metresOfWholeLegs += step.Leg.Metres;
                timeIntoLeg = 0;
                metresIntoLeg = 0;
            }

            var wait = at == written.Length - 1 ? 0 : ScaledStep.ToSeconds(start) - arrival;
            written[at] = WriteStep(step, arrival, wait, totalSeconds, metresOfWholeLegs + metresIntoLeg);
            departure = start + step.Work;
        }
        return written;
    }

    private static VroomRouteStep WriteStep(
        ScaledStep step,
        long arrival,
        long wait,
        long totalSeconds,
        double totalMetres
    )
    {
        var id = step.Task?.Id ?? step.Break?.Id;
        var setup = ScaledStep.ToSeconds(step.Setup);
        var service = ScaledStep.ToSeconds(step.Service);
        return new VroomRouteStep(step.Given.Type, id, arrival, totalSeconds, setup, service, wait)
        {
            Description = step.Task?.Description ?? step.Break?.Description,
            Location = step.Location?.Coordinates,
            LocationIndex = step.Location?.Index,
            Load = step.Load,
            Distance = (long)RoundHalfUp(totalMetres),
        };
    }

    private static double RoundHalfUp(double value) => Math.Floor(value + 0.5);
}
