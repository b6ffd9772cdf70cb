using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Planning;

/// <summary>Compares the routes of two plans.</summary>
internal static class PlanChanges
{
    /// <summary>The open orders whose vehicle differs between a plan and new routes.</summary>
    public static PlanChange[] Between(Plan? previous, PlannedRoute[] routes, FleetFacts facts)
    {
        var previousRoutes = previous?.Routes ?? [];
        var before = VehiclesByOrder(RoutesNotIn(previousRoutes, routes));
        var after = VehiclesByOrder(RoutesNotIn(routes, previousRoutes));

        List<PlanChange> changes = [];
        foreach (var (order, vehicle) in after)
        {
            if (!before.Remove(order, out var former) || former != vehicle)
                changes.Add(new PlanChange(order, former, vehicle));
        }

        // The orders that remain have lost their vehicle, or have been closed.
        foreach (var (order, former) in before)
        {
            if (facts.Orders.ContainsKey(order))
                changes.Add(new PlanChange(order, former, null));
        }
        return [.. changes];
    }

    /// <summary>Quick for a route that has not changed, since plans share its stops.</summary>
    public static bool HaveSameOrders(PlannedStop[] first, PlannedStop[] second)
    {
        if (first == second)
            return true;
        if (first.Length != second.Length)
            return false;

        for (var at = 0; at < first.Length; at++)
        {
            if (!ReferenceEquals(first[at], second[at]) && first[at].Order != second[at].Order)
                return false;
        }
        return true;
    }

    /// <summary>
    /// The <paramref name="routes"/> that have no match among <paramref name="others"/> in vehicle and orders.
    /// </summary>
    private static PlannedRoute[] RoutesNotIn(PlannedRoute[] routes, PlannedRoute[] others)
    {
        var othersByVehicle = others.ToLookup(route => route.Vehicle);
        return Array.FindAll(routes, route =>
            !othersByVehicle[route.Vehicle].Any(other => HaveSameOrders(route.Stops, other.Stops))
        );
    }

    private static Dictionary<string, string> VehiclesByOrder(PlannedRoute[] routes)
    {
        Dictionary<string, string> vehicles = new(routes.Sum(route => route.Stops.Length));
        foreach (var route in routes)
        {
            foreach (var stop in route.Stops)
            {
                if (stop.Order is { } order)
                    vehicles[order] = route.Vehicle;
            }
        }
        return vehicles;
    }
}
