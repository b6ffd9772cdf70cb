using Dispatch.Contracts;

namespace Dispatch.Live;

internal static class Changes
{
    /// <summary>The open orders whose vehicle differs between a plan and new routes.</summary>
    public static PlanChange[] Between(Plan? previous, PlannedRoute[] routes, FleetFacts facts)
    {
        Dictionary<string, string> before = VehicleOfOrder(Differing(previous?.Routes ?? [], routes));
        Dictionary<string, string> after = VehicleOfOrder(Differing(routes, previous?.Routes ?? []));
        List<PlanChange> changes = [];
        foreach (var (order, vehicle) in after)
        {
            if (!before.Remove(order, out var former) || former != vehicle)
                changes.Add(new PlanChange(order, former, vehicle));
        }
        changes.AddRange(
            before
                .Where(old => facts.Orders.ContainsKey(old.Key))
                .Select(old => new PlanChange(old.Key, old.Value, null))
        );
        return [.. changes];
    }

    /// <summary>Quick for a route that has not changed, since plans share its stops.</summary>
    public static bool HaveSameOrders(PlannedStop[] a, PlannedStop[] b)
    {
        if (a == b || a.Length != b.Length)
            return a == b;
        for (var at = 0; at < a.Length; at++)
        {
            if (!ReferenceEquals(a[at], b[at]) && a[at].Order != b[at].Order)
                return false;
        }
        return true;
    }

    private static PlannedRoute[] Differing(PlannedRoute[] routes, PlannedRoute[] others)
    {
        var byVehicle = others.ToLookup(route => route.Vehicle);
        return Array.FindAll(routes, route =>
            !byVehicle[route.Vehicle].Any(other => HaveSameOrders(route.Stops, other.Stops))
        );
    }

    private static Dictionary<string, string> VehicleOfOrder(PlannedRoute[] routes)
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
