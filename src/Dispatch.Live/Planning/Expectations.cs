using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Prices moving each order away from the route that it was last published on. A route whose orders are as they were is not read again.</summary>
internal sealed class Expectations(FleetFacts facts, RoutePlanner planner)
{
    /// <summary>By default, an order may move freely for this long after it is placed, while the search finds it a good route.</summary>
    private const double SettlingSeconds = 60;

    /// <summary>In units of a short hop between stops, so that it suits any currency and any size of town.</summary>
    private const double DefaultStability = 0.35;
    private Dictionary<DutyKey, (PlannedStop[] Stops, double NextSettles)> noted = [];
    private double? stability;

    /// <summary>For when the planner has gained or lost something that the last plan names.</summary>
    public void Forget() => noted.Clear();

    public void Note(Plan? plan)
    {
        var before = stability == facts.Settings.Stability ? noted : [];
        stability = facts.Settings.Stability;
        noted = new(before.Count);
        planner.MovePrice = stability ?? DefaultStability * planner.CostUnit;
        if (planner.MovePrice == 0)
            return;
        foreach (var order in plan?.Unassigned ?? [])
            planner.Expect(order.Order, null);
        foreach (var route in plan?.Routes ?? [])
        {
            var key = new DutyKey(route.Vehicle, route.Shift);
            var isKnown =
                before.TryGetValue(key, out var known)
                && facts.Now < known.NextSettles
                && Changes.HaveSameOrders(known.Stops, route.Stops);
            noted[key] = (route.Stops, isKnown ? known.NextSettles : Expect(key, route.Stops));
        }
    }

    /// <summary>Gives the time when the next of the orders that may still move freely settles.</summary>
    private double Expect(DutyKey key, PlannedStop[] stops)
    {
        var nextSettles = double.PositiveInfinity;
        foreach (var stop in stops)
        {
            if (stop.Order is not { } id || !facts.Orders.TryGetValue(id, out var order))
                continue;
            if (stability is not null || order.Placed + SettlingSeconds <= facts.Now)
                planner.Expect(id, key);
            else
                nextSettles = Math.Min(nextSettles, order.Placed + SettlingSeconds);
        }
        return nextSettles;
    }
}
