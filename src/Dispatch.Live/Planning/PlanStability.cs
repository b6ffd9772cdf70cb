using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Live.Tracking;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>
/// Keeps plans steady, by pricing the move of an order away from the route that it was last published on. A route is
/// read again only when it changes, or one of its orders settles.
/// </summary>
internal sealed class PlanStability(FleetFacts facts, RoutePlanner planner)
{
    /// <summary>
    /// By default, an order may move freely for this long after it is placed, while the search finds it a good route.
    /// </summary>
    private const double SettlingSeconds = 60;

    /// <summary>In units of a short leg between stops, so that it suits any currency and any size of town.</summary>
    private const double DefaultMovePrice = 0.35;

    /// <summary>By vehicle, the last moment at which what the planner was told of its routes still holds.</summary>
    private Agenda expiries = new();
    private RouteFollower anchored = new();
    private double? configuredMovePrice;

    /// <summary>
    /// The planner knows nothing of a job or a duty that it has just gained, though the plan may name it.
    /// </summary>
    public void Note(WorkloadChanges changes)
    {
        if (changes.HasRegainedJob)
            ForgetRoutes();
        foreach (var gained in changes.Duties.Where(change => change.Before is null))
            expiries.Set(gained.Key.Vehicle, double.NegativeInfinity);
    }

    /// <summary>Tells the planner where this plan has each order, and what moving one costs.</summary>
    public void AnchorTo(Plan? plan)
    {
        planner.MovePrice = facts.Settings.Stability ?? DefaultMovePrice * planner.CostUnit;
        if (configuredMovePrice != facts.Settings.Stability || planner.MovePrice == 0)
            ForgetRoutes();
        configuredMovePrice = facts.Settings.Stability;
        if (planner.MovePrice == 0)
            return;

        foreach (var order in plan?.Unassigned ?? [])
            planner.Expect(order.Order, null);
        foreach (var vehicle in anchored.MoveTo(plan).Union(expiries.Before(facts.Now)))
        {
            var nextSettlesAt = anchored.RoutesOf(vehicle).Select(Anchor).Append(double.PositiveInfinity).Min();
            if (double.IsFinite(nextSettlesAt))
                expiries.Set(vehicle, Math.BitDecrement(nextSettlesAt));
            else
                expiries.Remove(vehicle);
        }
    }

    private void ForgetRoutes()
    {
        anchored = new RouteFollower();
        expiries = new Agenda();
    }

    /// <summary>Returns when the next of the route's orders that may still move freely settles.</summary>
    private double Anchor(PlannedRoute route)
    {
        var nextSettlesAt = double.PositiveInfinity;
        foreach (var stop in route.Stops)
        {
            if (stop.Order is not { } id || !facts.Orders.TryGetValue(id, out var order))
                continue;

            var settlesAt = order.Placed + SettlingSeconds;
            if (configuredMovePrice is not null || settlesAt <= facts.Now)
                planner.Expect(id, new DutyKey(route.Vehicle, route.Shift));
            else
                nextSettlesAt = Math.Min(nextSettlesAt, settlesAt);
        }
        return nextSettlesAt;
    }
}
