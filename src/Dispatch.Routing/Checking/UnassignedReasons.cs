using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>
/// Says why an order is unassigned, by giving it to each vehicle alone and seeing which gets furthest.
/// </summary>
internal static class UnassignedReasons
{
    public static Unassigned Explain(Job job, IReadOnlyCollection<Duty> duties, PlainTravel travel)
    {
        var allowed = job.IsCommitted ? [.. duties.Where(duty => IsTiedTo(job, duty))] : duties;
        var (reason, detail) = Find(job, allowed, travel);
        return new Unassigned(job.Id, reason, detail, job.Order.Meta);
    }

    /// <summary>The order's load fits the empty vehicle.</summary>
    public static bool CanHold(Vehicle vehicle, Order order) =>
        !order.Load.Where((amount, dimension) => RouteCheck.Exceeds(amount, vehicle.CapacityIn(dimension))).Any();

    private static bool IsTiedTo(Job job, Duty duty) =>
        duty.Vehicle.Id == job.Vehicle && (job.Shift ?? duty.Shift) == duty.Shift;

    /// <summary>Narrows the duties down rule by rule. The rule that leaves none is the reason.</summary>
    private static Explanation Find(Job job, IReadOnlyCollection<Duty> duties, PlainTravel travel)
    {
        if (duties.Count == 0)
            return NoShift(job);

        var skilled = job.IsCommitted
            ? duties
            : [.. duties.Where(duty => job.Order.Skills.All(duty.Vehicle.Skills.Contains))];
        if (skilled.Count == 0)
            return NoSkills(job.Order);

        Duty[] largeEnough = [.. skilled.Where(duty => CanCarry(duty.Vehicle, job))];
        if (largeEnough.Length == 0)
            return TooLarge(job, [.. skilled.Select(duty => duty.Vehicle)]);

        (Violation Violation, string Vehicle)? furthest = null;
        foreach (var duty in largeEnough)
        {
            if (ViolationAlone(job, duty, travel) is not { } violation)
                return CouldBeServed(job, duty);
            if (furthest is null || violation.Rule > furthest.Value.Violation.Rule)
                furthest = (violation, duty.Vehicle.Id);
        }
        return FailsAlone(furthest!.Value.Violation, furthest.Value.Vehicle, largeEnough.Length);
    }

    private static bool CanCarry(Vehicle vehicle, Job job)
    {
        if (job.IsOnBoard)
            return true;
        return CanHold(vehicle, job.Order) && (job.Returns.Length == 0 || CanHold(vehicle, ReturnsOf(job)));
    }

    /// <summary>What the job collects in exchange, as an order of that load.</summary>
    private static Order ReturnsOf(Job job) => job.Order with { Load = job.Returns };

    private static Explanation NoShift(Job job)
    {
        var detail = job.Vehicle is { } tiedTo
            ? $"it is tied to {Names.Quote(tiedTo)}, which has no shift left"
            : "no vehicle has a shift that is still open";
        return new Explanation(UnassignedReason.NoVehicle, detail);
    }

    private static Explanation NoSkills(Order order)
    {
        var skills = string.Join(" and ", order.Skills.Select(Names.Quote));
        var them = order.Skills.Length > 1 ? "them all" : "that skill";
        return new Explanation(UnassignedReason.Skills, $"needs {skills}, and no vehicle has {them}");
    }

    private static Explanation TooLarge(Job job, Vehicle[] vehicles)
    {
        var doesOrderFit = vehicles.Any(vehicle => CanHold(vehicle, job.Order));
        var load = doesOrderFit ? job.Returns : job.Order.Load;
        foreach (var (dimension, amount) in load.Index())
        {
            var largest = vehicles.Max(vehicle => vehicle.CapacityIn(dimension));
            if (amount > largest)
            {
                var inDimension = load.Length > 1 ? $" in dimension {dimension}" : "";
                return new Explanation(
                    UnassignedReason.Capacity,
                    $"needs {amount}{inDimension}, the largest vehicle holds {largest}"
                );
            }
        }

        return new Explanation(
            UnassignedReason.Capacity,
            $"needs [{string.Join(", ", load)}], and no one vehicle holds that in every dimension"
        );
    }

    private static Explanation CouldBeServed(Job job, Duty duty)
    {
        if (job is { Order.Prize: { } prize, IsCommitted: false })
        {
            return new Explanation(
                UnassignedReason.Prize,
                $"no place was found for it that costs less than its prize of {prize}"
            );
        }

        var vehicle = Names.Quote(duty.Vehicle.Id);
        var load = job.Order.Load.Length > 0 ? $" (load {string.Join(", ", job.Order.Load)})" : "";
        return new Explanation(
            UnassignedReason.NoRoom,
            $"{vehicle} could serve it alone, but no route has the room or time left for it{load}"
        );
    }

    private static Explanation FailsAlone(Violation violation, string vehicle, int dutiesTried)
    {
        var reason = violation.Rule switch
        {
            Rule.Unreachable => UnassignedReason.Unreachable,
            Rule.Window or Rule.Shift => UnassignedReason.Window,
            Rule.Limit => UnassignedReason.Limit,
            _ => UnassignedReason.NoVehicle,
        };
        var summary =
            reason == UnassignedReason.NoVehicle
                ? $"none of the {dutiesTried} that could carry it is free to load it"
                : "no vehicle can serve it, even with nothing else to do";
        return new Explanation(reason, $"{summary}; {Names.Quote(vehicle)} {violation.Message}");
    }

    /// <summary>
    /// What rules the duty out for this job alone, or null. It leaves as early as it can or, if that is over a limit,
    /// later by the time that it would wait.
    /// </summary>
    private static Violation? ViolationAlone(Job job, Duty duty, PlainTravel travel)
    {
        var sketch = RouteAlone(job, duty);
        var early = RouteCheck.Run(travel, sketch);
        var violation = FirstViolation(early);
        if (violation is not { Rule: Rule.Limit } || duty.Started is not null || duty.LeavesWhenReady)
            return violation;

        double[] delays = [early.Route.Stops[0].Wait, early.Route.Stops.Sum(stop => stop.Wait)];
        var delayed = delays.Select(delay =>
            RouteCheck.Run(travel, sketch with { Departure = sketch.Departure + delay })
        );

        // No violation gets further than any.
        return delayed.Select(FirstViolation).MaxBy(found => found?.Rule ?? Rule.Limit + 1);
    }

    private static RouteSketch RouteAlone(Job job, Duty duty)
    {
        var lacksGoods = job.LoadsAtDepot && !duty.IsAtDepot && duty.Stock is null;
        var mustReload = duty.Vehicle.Reload is not null && (duty.IsSealed || lacksGoods);
        Step[] reload = mustReload ? [new Step(StopKind.Reload, duty.Vehicle.Start)] : [];
        Step[] steps = [.. reload, .. job.Stops.Select(kind => Step.Serving(job, kind))];

        // Not underway, so that ending late or over a limit counts against the order.
        return new RouteSketch(duty with { IsUnderway = false }, RouteCheck.EarliestDeparture(duty, steps), steps);
    }

    /// <summary>
    /// The first in the order of <see cref="Rule"/>. What is on board may well come off first, and the search places
    /// the breaks, so neither capacity nor a break rules a vehicle out.
    /// </summary>
    private static Violation? FirstViolation(CheckedRoute route)
    {
        var ruling = route.Violations.Where(violation =>
            !violation.IsUnavoidable && violation.Rule is not (Rule.Capacity or Rule.Break)
        );
        return ruling.MinBy(violation => violation.Rule);
    }

    private readonly record struct Explanation(UnassignedReason Reason, string Detail);
}
