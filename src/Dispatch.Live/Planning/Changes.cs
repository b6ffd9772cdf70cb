using Dispatch.Contracts;

namespace Dispatch.Live;

internal static class Changes
{
    /// <summary>The open orders whose vehicle differs between a plan and new routes.</summary>
    public static PlanChange[] Between(Plan? previous, PlannedRoute[] routes, FleetFacts facts)
    {
        Dictionary<string, string> before = VehicleOfOrder(previous?.Routes ?? []), after = VehicleOfOrder(routes);
        List<PlanChange> changes = [];
        foreach (var (order, vehicle) in after)
        {
            if (!before.Remove(order, out var former) || former != vehicle) changes.Add(new PlanChange(order, former, vehicle));
        }
        changes.AddRange(before.Where(old => facts.Orders.ContainsKey(old.Key)).Select(old => new PlanChange(old.Key, old.Value, null)));
        return [.. changes];
    }

    private static Dictionary<string, string> VehicleOfOrder(PlannedRoute[] routes)
    {
        Dictionary<string, string> vehicles = new(routes.Sum(route => route.Stops.Length));
        foreach (var route in routes)
        {
            foreach (var stop in route.Stops)
            {
                if (stop.Order is { } order) vehicles[order] = route.Vehicle;
            }
        }
        return vehicles;
    }
}
