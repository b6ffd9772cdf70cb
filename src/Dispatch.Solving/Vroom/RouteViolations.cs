using Dispatch.Formats.Problems;

namespace Dispatch.Solving.Vroom;

/// <summary>Finds the rules that each step of a route breaks, by the figures that the answer shows.</summary>
internal static class RouteViolations
{
    /// <summary>The written steps of a route, each with its violations in VROOM's order.</summary>
    public static VroomRouteStep[] AddTo(VroomRouteStep[] written, ScheduledRoute route)
    {
        var taskPositions = route
            .Steps.Index()
            .Where(step => step.Item.Task is not null)
            .ToDictionary(step => step.Item.Task!, step => step.Index);

        var judged = new VroomRouteStep[written.Length];
        var taskCount = 0;
        foreach (var (at, step) in route.Steps.Index())
        {
            if (step.Task is not null)
                taskCount++;
            var causes = BrokenRules(route.Vehicle, step, written[at], taskCount, IsOutOfOrder(step, taskPositions));
            judged[at] = written[at] with
            {
                Violations =
                [
                    .. WindowViolations(step, written[at]),
                    .. causes.Select(cause => new VroomViolation(cause)),
                ],
            };
        }
        return judged;
    }

    /// <summary>Whether a step belongs to a shipment that is not picked up and then delivered on this route.</summary>
    private static bool IsOutOfOrder(ScaledStep step, Dictionary<VroomTask, int> taskPositions)
    {
        if (step.Order?.Tasks is not [var pickup, var delivery])
            return false;
        return !taskPositions.TryGetValue(pickup, out var pickedUp)
            || taskPositions.GetValueOrDefault(delivery, -1) <= pickedUp;
    }

    private static IEnumerable<VroomViolation> WindowViolations(ScaledStep step, VroomRouteStep written)
    {
        var start = (written.Arrival + written.WaitingTime) * (double)ScaledStep.PerSecond;
        var nearest = step.Windows.MinBy(window => Math.Max(window.From - start, start - window.To));
        if (start < nearest.From)
            yield return new VroomViolation(VroomCause.LeadTime, ScaledStep.ToSeconds(nearest.From - start));
        if (start > nearest.To)
            yield return new VroomViolation(VroomCause.Delay, ScaledStep.ToSeconds(start - nearest.To));
    }

    private static IEnumerable<VroomCause> BrokenRules(
        VroomVehicle vehicle,
        ScaledStep step,
        VroomRouteStep written,
        int tasksSoFar,
        bool isOutOfOrder
    )
    {
        if (Amounts.Exceed(step.Load, vehicle.Capacity))
            yield return VroomCause.Load;
        if (step.Task is not null && tasksSoFar > vehicle.MaxTasks)
            yield return VroomCause.MaxTasks;
        if (step.Order is not null && step.Order.Skills.Except(vehicle.Skills).Any())
            yield return VroomCause.Skills;
        if (isOutOfOrder)
            yield return VroomCause.Precedence;
        if (written.Duration > vehicle.MaxTravelTime)
            yield return VroomCause.MaxTravelTime;
        if (step.Break?.MaxLoad is { } maxLoad && Amounts.Exceed(step.Load, maxLoad))
            yield return VroomCause.MaxLoad;
        if (written.Distance > vehicle.MaxDistance)
            yield return VroomCause.MaxDistance;
    }
}
