using Dispatch.Contracts.Plans;

namespace Dispatch.Live.Tracking;

/// <summary>Follows a series of plans, and says at each whose routes are not those of the one before.</summary>
internal sealed class RouteFollower
{
    private readonly Dictionary<string, PlannedRoute[]> routesByVehicle = [];
    private PlannedRoute[] followed = [];

    /// <summary>The vehicles that have a route.</summary>
    public IEnumerable<string> Vehicles => routesByVehicle.Keys;

    /// <summary>In order of shift.</summary>
    public PlannedRoute[] RoutesOf(string vehicle) => routesByVehicle.GetValueOrDefault(vehicle, []);

    /// <summary>
    /// Returns the vehicles with a new route, in the plan's order, and then those that only lost one.
    /// </summary>
    public List<string> MoveTo(Plan? plan)
    {
        var routes = plan?.Routes ?? [];
        var (former, latest) = RouteDifference.Between(followed, routes);
        followed = routes;

        foreach (var route in former)
            Set(route.Vehicle, RoutesOf(route.Vehicle).Where(other => other.Shift != route.Shift));
        foreach (var route in latest)
            Set(route.Vehicle, RoutesOf(route.Vehicle).Append(route));
        return [.. latest.Concat(former).Select(route => route.Vehicle).Distinct()];
    }

    private void Set(string vehicle, IEnumerable<PlannedRoute> routes)
    {
        PlannedRoute[] sorted = [.. routes.OrderBy(route => route.Shift)];
        if (sorted.Length > 0)
            routesByVehicle[vehicle] = sorted;
        else
            routesByVehicle.Remove(vehicle);
    }
}
