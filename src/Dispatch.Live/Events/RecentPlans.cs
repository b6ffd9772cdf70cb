using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;

namespace Dispatch.Live.Events;

/// <summary>
/// The order of stops in the last few plans, since a driver may report on one that has been replaced. Their times and
/// loads are not needed.
/// </summary>
internal sealed class RecentPlans
{
    private const int MostPlans = 32;

    private readonly List<RememberedPlan> plans = [];

    // Plans share the stops of a route that has not changed, and so does what is remembered of them.
    private Dictionary<PlannedStop[], RememberedStop[]> latestStops = [];

    public void Add(Plan plan)
    {
        if (plans.Count == MostPlans)
            plans.RemoveAt(0);

        var formerStops = latestStops;
        latestStops = new(formerStops.Count);
        var routes = plan.Routes ?? [];
        var remembered = new RememberedRoute[routes.Length];
        for (var at = 0; at < routes.Length; at++)
        {
            var route = routes[at];
            var stops = formerStops.GetValueOrDefault(route.Stops) ?? Array.ConvertAll(route.Stops, RememberedStop.Of);
            latestStops[route.Stops] = stops;
            remembered[at] = new RememberedRoute(route.Vehicle, stops);
        }
        plans.Add(new RememberedPlan(plan.Version, plan.Time, remembered));
    }

    public void Clear() => plans.Clear();

    /// <summary>Forgets the plans that were made for a time that has not come, unless there are no others.</summary>
    public void ForgetAfter(double now)
    {
        if (plans.Exists(plan => plan.Time <= now))
            plans.RemoveAll(plan => plan.Time > now);
    }

    /// <summary>A vehicle's routes in that plan, or in the latest if that one is not remembered.</summary>
    public IEnumerable<RememberedStop[]> RoutesOf(string vehicle, long? version)
    {
        if (plans.Count == 0)
            return [];

        var plan = plans.Find(plan => plan.Version == version) ?? plans[^1];
        return plan.Routes.Where(route => route.Vehicle == vehicle).Select(route => route.Stops);
    }

    private sealed record RememberedPlan(long Version, double Time, RememberedRoute[] Routes);

    private readonly record struct RememberedRoute(string Vehicle, RememberedStop[] Stops);
}

/// <summary>A planned stop, without its place, times and load.</summary>
internal readonly record struct RememberedStop(string? Order, StopKind Kind, string? Break, bool Fixed)
{
    public static RememberedStop Of(PlannedStop stop) => new(stop.Order, stop.Kind, stop.Break, stop.Fixed);
}
