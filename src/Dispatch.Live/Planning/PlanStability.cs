using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>
/// Keeps plans steady, by pricing the move of an order away from the route that it was last published on. A route whose
/// orders are as they were is not read again.
/// </summary>
internal sealed class PlanStability(FleetFacts facts, RoutePlanner planner)
{
    /// <summary>
    /// By default, an order may move freely for this long after it is placed, while the search finds it a good route.
    /// </summary>
    private const double SettlingSeconds = 60;

    /// <summary>In units of a short leg between stops, so that it suits any currency and any size of town.</summary>
    private const double DefaultMovePrice = 0.35;

    private Dictionary<DutyKey, AnchoredRoute> anchored = [];
    private double? configuredMovePrice;

    /// <summary>
    /// Call when the planner has gained or lost something that the last plan names. Every route is then read again.
    /// </summary>
    public void Invalidate() => anchored.Clear();

    /// <summary>Tells the planner where this plan has each order, and what moving one costs.</summary>
    public void AnchorTo(Plan? plan)
    {
        var before = configuredMovePrice == facts.Settings.Stability ? anchored : [];
        configuredMovePrice = facts.Settings.Stability;
        anchored = new(before.Count);

        planner.MovePrice = configuredMovePrice ?? DefaultMovePrice * planner.CostUnit;
        if (planner.MovePrice == 0)
            return;

        foreach (var order in plan?.Unassigned ?? [])
            planner.Expect(order.Order, null);
        foreach (var route in plan?.Routes ?? [])
        {
            var duty = new DutyKey(route.Vehicle, route.Shift);
            var isUpToDate =
                before.TryGetValue(duty, out var known)
                && facts.Now < known.NextSettlesAt
                && PlanChanges.HaveSameOrders(known.Stops, route.Stops);
            anchored[duty] = isUpToDate ? known with { Stops = route.Stops } : Anchor(duty, route.Stops);
        }
    }

    private AnchoredRoute Anchor(DutyKey duty, PlannedStop[] stops)
    {
        var nextSettlesAt = double.PositiveInfinity;
        foreach (var stop in stops)
        {
            if (stop.Order is not { } id || !facts.Orders.TryGetValue(id, out var order))
                continue;

            var settlesAt = order.Placed + SettlingSeconds;
            if (configuredMovePrice is not null || settlesAt <= facts.Now)
                planner.Expect(id, duty);
            else
                nextSettlesAt = Math.Min(nextSettlesAt, settlesAt);
        }
        return new AnchoredRoute(stops, nextSettlesAt);
    }

    /// <summary>
    /// A route as it was last read, and when the next of its orders that may still move freely settles.
    /// </summary>
    private readonly record struct AnchoredRoute(PlannedStop[] Stops, double NextSettlesAt);
}
