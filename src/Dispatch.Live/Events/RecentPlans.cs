using Dispatch.Contracts;

namespace Dispatch.Live;

internal readonly record struct OutlinedStop(string? Order, StopKind Kind, string? Break, bool Fixed);

/// <summary>The order of stops in the last few plans, since a driver may report on one that has been replaced. Their times and loads are not needed.</summary>
internal sealed class RecentPlans
{
    private const int Remembered = 32;
    private readonly List<(long Version, (string Vehicle, OutlinedStop[] Stops)[] Routes)> plans = [];

    // Plans share the stops of a route that has not changed, and so do their outlines.
    private Dictionary<PlannedStop[], OutlinedStop[]> latest = [];

    public void Add(Plan plan)
    {
        if (plans.Count == Remembered)
            plans.RemoveAt(0);
        var before = latest;
        latest = new(before.Count);
        plans.Add(
            (
                plan.Version,
                Array.ConvertAll(plan.Routes ?? [], route =>
                    (route.Vehicle, latest[route.Stops] = before.GetValueOrDefault(route.Stops) ?? Outline(route.Stops))
                )
            )
        );
    }

    public void Clear() => plans.Clear();

    /// <summary>A vehicle's routes in that plan, or in the latest if that one is not remembered.</summary>
    public IEnumerable<OutlinedStop[]> RoutesOf(string vehicle, long? version) =>
        plans.Count == 0
            ? []
            : plans
                .FirstOrDefault(plan => plan.Version == version, plans[^1])
                .Routes.Where(route => route.Vehicle == vehicle)
                .Select(route => route.Stops);

    private static OutlinedStop[] Outline(PlannedStop[] stops) =>
        Array.ConvertAll(stops, stop => new OutlinedStop(stop.Order, stop.Kind, stop.Break, stop.Fixed));
}
