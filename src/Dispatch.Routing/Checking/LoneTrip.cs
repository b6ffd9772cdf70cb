using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>How one duty fares with one job and nothing else to do.</summary>
/// <param name="Duty">The duty.</param>
/// <param name="Violation">What rules it out, or null.</param>
internal sealed record LoneTrip(DutyKey Duty, Violation? Violation)
{
    /// <summary>How far a trip gets that breaks no rule.</summary>
    private const Rule AllTheWay = Rule.Limit + 1;

    /// <summary>A time that misses by more seconds than this does not miss by rounding.</summary>
    private const double ClearMiss = 1;

    /// <summary>How far it gets through the rules, in their order.</summary>
    public Rule Progress => Violation?.Rule ?? AllTheWay;

    public static LoneTrip Drive(Job job, Duty duty, PlainTravel travel) =>
        new(duty.Key, ViolationAlone(job, duty, travel));

    /// <summary>The most <see cref="Progress"/> that the trip could make, from tests that need no leg.</summary>
    public static Rule MostProgress(Job job, Duty duty)
    {
        // No rule of these holds back a commitment.
        if (job.IsCommitted)
            return AllTheWay;

        var order = job.Order;
        if (duty.Vehicle.Reload is null && NeedsNewTrip(job, duty))
            return Rule.Loading;
        if (HasClosed(order.Pickup, duty.Ready) || HasClosed(order.Delivery, duty.Ready))
            return Rule.Window;

        var isReadyTooLate = job.LoadsAtDepot && duty.IsAtDepot && order.ReadyAt > duty.Until + ClearMiss;
        var opensTooLate = OpensAfter(order.Pickup, duty.Until) || OpensAfter(order.Delivery, duty.Until);
        return isReadyTooLate || opensTooLate ? Rule.Shift : AllTheWay;
    }

    private static bool NeedsNewTrip(Job job, Duty duty) => duty.IsSealed || (!duty.HasDepotGoods && job.LoadsAtDepot);

    private static bool HasClosed(Visit? visit, double time) =>
        visit is { Windows: [.., var last] } && time > last.To + (visit.MaxLate ?? 0) + ClearMiss;

    private static bool OpensAfter(Visit? visit, double time) =>
        visit is { Windows: [var first, ..] } && first.From > time + ClearMiss;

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
        return delayed.Select(FirstViolation).MaxBy(found => found?.Rule ?? AllTheWay);
    }

    private static RouteSketch RouteAlone(Job job, Duty duty)
    {
        var mustReload = duty.Vehicle.Reload is not null && NeedsNewTrip(job, duty);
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
}
