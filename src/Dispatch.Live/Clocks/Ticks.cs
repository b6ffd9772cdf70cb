using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Clocks;

/// <summary>Decides when a fleet on the wall clock re-plans although it has heard nothing.</summary>
internal static class Ticks
{
    /// <summary>The seconds between the plans of a fleet whose estimates slide with the clock.</summary>
    public const double Usual = 30;

    /// <summary>Moments that fall close together, such as a thousand phones going silent, share a plan.</summary>
    private const double Shortest = 2;

    /// <summary>A fleet that has had no event for this long has been left, and ticks seldom.</summary>
    private const double AbandonedAfter = WaveTimetable.SecondsPerDay;
    private const double WhenAbandoned = 15 * 60;

    /// <summary>A moment has passed only when the clock is beyond it.</summary>
    private const double JustAfter = 0.01;

    /// <summary>
    /// The next tick: when the plan's estimates are out of date, or the first of the <paramref name="moments"/> has
    /// passed. Null if time alone will change nothing.
    /// </summary>
    public static double? Next(Plan plan, FleetFacts facts, double lastEvent, double?[] moments)
    {
        var interval = facts.Now - lastEvent > AbandonedAfter ? WhenAbandoned : Usual;
        double?[] ticks =
        [
            NoEarlierThan(facts.Now + interval, FirstOverdue(plan, facts)),
            NoEarlierThan(facts.Now + Shortest, moments.Min()),
        ];
        return ticks.Min();
    }

    /// <summary>
    /// When an order that is in no route may find one, or another reason: as the vehicles' duties change, or as its day
    /// begins. Null if there is no such order.
    /// </summary>
    public static double? NextChance(Plan plan, FleetFacts facts, double? nextDeadline)
    {
        if (plan.Unassigned.Length == 0 || facts.Orders.Count == 0)
            return null;

        var isAnyHeld = Array.Exists(plan.Unassigned, order => order.Reason == UnassignedReason.Held);
        return new[] { nextDeadline, isAnyHeld ? facts.StartOfTomorrow() : null }.Min();
    }

    private static double? NoEarlierThan(double earliest, double? moment) =>
        moment is { } time ? Math.Max(earliest, time + JustAfter) : null;

    /// <summary>A route with no order left is no work, however long its driver takes to report being home.</summary>
    private static double? FirstOverdue(Plan plan, FleetFacts facts)
    {
        double? first = null;
        foreach (var route in plan.Routes ?? [])
        {
            if (!Array.Exists(route.Stops, stop => stop.Order is not null))
                continue;

            var due = NextReportOf(route, facts.Vehicles[route.Vehicle]);
            first = Math.Min(first ?? due, due);
            if (first <= facts.Now)
                break;
        }
        return first;
    }

    /// <summary>The route holds until its driver should have left, arrived or finished.</summary>
    private static double NextReportOf(PlannedRoute route, VehicleFacts vehicle)
    {
        var next = route.Stops[0];
        if (!next.Fixed)
            return route.Departure;

        var isThere = vehicle.Phase == VehiclePhase.Serving || vehicle.OnBreak is not null;
        return isThere ? next.Departure : next.Arrival;
    }
}
