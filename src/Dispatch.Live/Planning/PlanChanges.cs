using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Live.Tracking;

namespace Dispatch.Live.Planning;

/// <summary>Compares the routes of two plans.</summary>
internal static class PlanChanges
{
    /// <summary>The open orders whose vehicle differs between a plan and new routes.</summary>
    public static PlanChange[] Between(Plan? previous, PlannedRoute[] routes, FleetFacts facts)
    {
        var (formerRoutes, latestRoutes) = RouteDifference.Between(previous?.Routes, routes);
        var before = VehiclesByOrder(RoutesNotIn(formerRoutes, latestRoutes));
        var after = VehiclesByOrder(RoutesNotIn(latestRoutes, formerRoutes));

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
    private static bool HaveSameOrders(PlannedStop[] first, PlannedStop[] second)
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
    private static List<PlannedRoute> RoutesNotIn(List<PlannedRoute> routes, List<PlannedRoute> others)
    {
        var othersByVehicle = others.ToLookup(route => route.Vehicle);
        return routes.FindAll(route =>
            !othersByVehicle[route.Vehicle].Any(other => HaveSameOrders(route.Stops, other.Stops))
        );
    }

    private static Dictionary<string, string> VehiclesByOrder(List<PlannedRoute> routes)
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
