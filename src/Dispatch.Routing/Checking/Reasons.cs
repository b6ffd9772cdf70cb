using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Says why an order is unassigned, by giving it to each vehicle alone and seeing which gets furthest.</summary>
internal static class Reasons
{
    public static Unassigned Explain(Job job, IReadOnlyCollection<Duty> duties, PlainTravel travel)
    {
        var (reason, detail) = Find(
            job,
            job.IsCommitted
                ? [.. duties.Where(duty => duty.Vehicle.Id == job.Vehicle && (job.Shift ?? duty.Shift) == duty.Shift)]
                : duties,
            travel
        );
        return new Unassigned(job.Id, reason, detail, job.Order.Meta);
    }

    private static (UnassignedReason, string) Find(Job job, IReadOnlyCollection<Duty> duties, PlainTravel travel)
    {
        var order = job.Order;
        if (duties.Count == 0)
            return (
                UnassignedReason.NoVehicle,
                job.Vehicle is { } bound
                    ? $"it is tied to {Names.Quote(bound)}, which has no shift left"
                    : "no vehicle has a shift that is still open"
            );
        var skilled = job.IsCommitted
            ? duties
            : [.. duties.Where(duty => order.Skills.All(duty.Vehicle.Skills.Contains))];
        if (skilled.Count == 0)
            return (
                UnassignedReason.Skills,
                $"needs {string.Join(" and ", order.Skills.Select(Names.Quote))}, and no vehicle has {(order.Skills.Length > 1 ? "them all" : "that skill")}"
            );
        Duty[] large =
        [
            .. skilled.Where(duty =>
                job.OnBoard
                || (
                    Holds(duty.Vehicle, order)
                    && (job.Returns.Length == 0 || Holds(duty.Vehicle, order with { Load = job.Returns }))
                )
            ),
        ];
        if (large.Length == 0)
            return (
                UnassignedReason.Capacity,
                TooLarge(
                    skilled.Any(duty => Holds(duty.Vehicle, order)) ? order with { Load = job.Returns } : order,
                    [.. skilled.Select(duty => duty.Vehicle)]
                )
            );

        (Violation Violation, string Vehicle)? furthest = null;
        foreach (var duty in large)
        {
            var fault = FaultAlone(job, duty, travel);
            if (fault is null)
                return CouldBeServed(job, duty);
            if (furthest is null || fault.Rule > furthest.Value.Violation.Rule)
                furthest = (fault, duty.Vehicle.Id);
        }
        var (violation, vehicle) = furthest!.Value;
        var reason = violation.Rule switch
        {
            Rule.Unreachable => UnassignedReason.Unreachable,
            Rule.Window or Rule.Shift => UnassignedReason.Window,
            Rule.Limit => UnassignedReason.Limit,
            _ => UnassignedReason.NoVehicle,
        };
        return (
            reason,
            reason == UnassignedReason.NoVehicle
                ? $"none of the {large.Length} that could carry it is free to load it; {Names.Quote(vehicle)} {violation.Message}"
                : $"no vehicle can serve it, even with nothing else to do; {Names.Quote(vehicle)} {violation.Message}"
        );
    }

    public static bool Holds(Vehicle vehicle, Order order) =>
        !order.Load.Where((amount, dimension) => RouteCheck.Exceeds(amount, vehicle.CapacityIn(dimension))).Any();

    private static (UnassignedReason, string) CouldBeServed(Job job, Duty duty) =>
        job is { Order.Prize: { } prize, IsCommitted: false }
            ? (UnassignedReason.Prize, $"no place was found for it that costs less than its prize of {prize}")
            : (
                UnassignedReason.NoRoom,
                $"{Names.Quote(duty.Vehicle.Id)} could serve it alone, but no route has the room or time left for it{(job.Order.Load.Length > 0 ? $" (load {string.Join(", ", job.Order.Load)})" : "")}"
            );

    private static string TooLarge(Order order, Vehicle[] vehicles)
    {
        foreach (var (dimension, amount) in order.Load.Index())
        {
            var largest = vehicles.Max(vehicle => vehicle.CapacityIn(dimension));
            if (amount > largest)
                return $"needs {amount}{(order.Load.Length > 1 ? $" in dimension {dimension}" : "")}, the largest vehicle holds {largest}";
        }
        return $"needs [{string.Join(", ", order.Load)}], and no one vehicle holds that in every dimension";
    }

    /// <summary>Leaves as early as it can or, if that is over a limit, later by the time that it would wait.</summary>
    private static Violation? FaultAlone(Job job, Duty duty, PlainTravel travel)
    {
        var mustReload =
            duty.Vehicle.Reload is not null
            && (duty.Sealed || (job.LoadsAtDepot && !duty.AtDepot && duty.Stock is null));
        Step[] reload = mustReload ? [new Step(StopKind.Reload, duty.Vehicle.Start)] : [];
        Step[] steps = [.. reload, .. job.Stops.Select(kind => Step.Serving(job, kind))];
        // Not underway, so that ending late or over a limit counts against the order.
        var sketch = new RouteSketch(duty with { Underway = false }, RouteCheck.EarliestDeparture(duty, steps), steps);
        var early = RouteCheck.Run(travel, sketch);
        if (Worst(early) is not { Rule: Rule.Limit } || duty.Started is not null || duty.LeavesWhenReady)
            return Worst(early);
        double[] delays = [early.Route.Stops[0].Wait, early.Route.Stops.Sum(stop => stop.Wait)];
        return delays
            .Select(delay => Worst(RouteCheck.Run(travel, sketch with { Departure = sketch.Departure + delay })))
            .MaxBy(fault => fault?.Rule ?? Rule.Limit + 1);

        // What is on board may well come off first, and the search places the breaks, so neither rules a vehicle out.
        static Violation? Worst(CheckedRoute route) =>
            route
                .Violations.Where(violation =>
                    !violation.Unavoidable && violation.Rule is not (Rule.Capacity or Rule.Break)
                )
                .MinBy(violation => violation.Rule);
    }
}
