using System.Collections.Immutable;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Tracking;

namespace Dispatch.Live.Events;

/// <summary>
/// The order of stops in the last few plans, since a driver may report on one that has been replaced. Their places and
/// loads are not needed.
/// </summary>
internal sealed class RecentPlans
{
    private const int MostPlans = 32;

    private readonly List<RememberedPlan> plans = [];
    private readonly RouteFollower followed = new();

    /// <summary>
    /// By vehicle. It is immutable, so that plans share what they remember of routes that did not change.
    /// </summary>
    private ImmutableDictionary<string, RememberedStop[][]> latest = [];

    public void Add(Plan plan)
    {
        if (plans.Count == MostPlans)
            plans.RemoveAt(0);

        foreach (var vehicle in followed.MoveTo(plan))
        {
            var routes = Array.ConvertAll(followed.RoutesOf(vehicle), StopsOf);
            latest = routes.Length > 0 ? latest.SetItem(vehicle, routes) : latest.Remove(vehicle);
        }
        plans.Add(new RememberedPlan(plan.Version, plan.Time, latest));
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
        return plan.Routes.TryGetValue(vehicle, out var routes) ? routes : [];
    }

    private static RememberedStop[] StopsOf(PlannedRoute route) =>
        Array.ConvertAll(route.Stops, stop => RememberedStop.Of(stop) with { Shift = route.Shift });

    private sealed record RememberedPlan(
        long Version,
        double Time,
        ImmutableDictionary<string, RememberedStop[][]> Routes
    );
}

/// <summary>A planned stop, without its place and load.</summary>
internal readonly record struct RememberedStop(
    string? Order,
    StopKind Kind,
    string? Break,
    bool Fixed,
    double Start,
    double End
)
{
    /// <summary>That of its route.</summary>
    public int Shift { get; init; }

    public static RememberedStop Of(PlannedStop stop) =>
        new(stop.Order, stop.Kind, stop.Break, stop.Fixed, stop.Start, stop.Departure);
}
