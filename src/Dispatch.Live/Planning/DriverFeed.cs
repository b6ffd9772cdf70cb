using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>Remembers what each driver was last told, so that only those whose route changed or drifted hear again.</summary>
internal sealed class DriverFeed
{
    private const double DefaultEtaThreshold = 120;
    private readonly Dictionary<string, List<PlannedStop>> told = [];

    public static RouteUpdated RouteOf(Plan plan, string vehicle, IEnumerable<PlannedRoute> routes)
    {
        PlannedRoute[] all = [.. routes];
        return new RouteUpdated(
            plan.Fleet,
            plan.Version,
            plan.Time,
            vehicle,
            all.FirstOrDefault() ?? new PlannedRoute(vehicle, plan.Time, plan.Time, 0, 0, 0, []),
            all.Length > 1 ? all[1..] : null
        );
    }

    public List<RouteUpdated> Updates(
        Plan plan,
        IReadOnlySet<(string Vehicle, string Order, StopKind Kind)> finished,
        double? etaThreshold
    )
    {
        foreach (var (vehicle, order, kind) in finished)
            told.GetValueOrDefault(vehicle)?.RemoveAll(stop => stop.Order == order && stop.Kind == kind);
        var routes = (plan.Routes ?? []).ToLookup(route => route.Vehicle);
        List<RouteUpdated> updates = [];
        foreach (var vehicle in routes.Select(own => own.Key).Union(told.Keys).ToList())
        {
            List<PlannedStop> stops = [];
            foreach (var route in routes[vehicle])
                stops.AddRange(Array.FindAll(route.Stops, stop => stop.Order is not null));
            if (Differ(told.GetValueOrDefault(vehicle, []), stops, etaThreshold ?? DefaultEtaThreshold))
            {
                told[vehicle] = stops;
                updates.Add(RouteOf(plan, vehicle, routes[vehicle]));
            }
            if (stops.Count == 0)
                told.Remove(vehicle);
        }
        return updates;
    }

    private static bool Differ(List<PlannedStop> before, List<PlannedStop> after, double threshold)
    {
        if (before.Count != after.Count)
            return true;
        for (var at = 0; at < before.Count; at++)
        {
            var old = before[at];
            var now = after[at];
            if (
                old.Order != now.Order
                || old.Kind != now.Kind
                || old.Place != now.Place
                || Math.Abs(old.Start - now.Start) > threshold + 1e-3
            )
                return true;
        }
        return false;
    }
}
