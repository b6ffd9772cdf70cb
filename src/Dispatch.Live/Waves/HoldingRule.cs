using Dispatch.Live.Facts;
using Dispatch.Live.Planning;
using Dispatch.Live.Tracking;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Waves;

/// <summary>
/// Decides which planned routes stay at the depot. One that could leave in the following wave just as it is loses
/// nothing by waiting, and may gain orders; but a vehicle that waits is idle, which a busy fleet cannot afford.
/// </summary>
internal sealed class HoldingRule(FleetFacts facts, WavePartition partition)
{
    /// <summary>Traffic may make the later trip cost this many times as much.</summary>
    private const double MostCostRatio = 1.05;

    /// <summary>
    /// With more than this share of the vehicles at work, only routes that are at most half full wait.
    /// </summary>
    private const double BusyShare = 2.0 / 3;

    private readonly EpochCache<CheckedRoute, Prospect> prospects = new(partition);
    private readonly FactSubset<VehicleFacts> vehiclesAway = new(facts.Vehicles, vehicle => vehicle.IsAway());
    private readonly Dictionary<string, CheckedRoute[]> routesByVehicle = [];
    private int routeCount;
    private Leeway leeway;

    /// <summary>Which routes the fleet can afford to keep waiting.</summary>
    private enum Leeway
    {
        None,
        AtMostHalfFull,
        Any,
    }

    public HashSet<DutyKey> Withheld { get; } = [];

    /// <summary>
    /// Decides again on the routes of the <paramref name="changed"/> vehicles. If the whole fleet's leeway has changed,
    /// it adds all the others to those.
    /// </summary>
    public void Update(HashSet<string> changed, RoutePlanning coming, bool isShortOfCapacity)
    {
        foreach (var vehicle in changed)
            SetRoutes(vehicle, coming.CheckedRoutesOf(vehicle));

        var formerLeeway = leeway;
        leeway = LeewayNow(isShortOfCapacity);
        if (leeway != formerLeeway)
            changed.UnionWith(routesByVehicle.Keys);

        foreach (var route in changed.SelectMany(RoutesOf))
        {
            if (Waits(route, coming.Travel))
                Withheld.Add(route.Sketch.Duty.Key);
            else
                Withheld.Remove(route.Sketch.Duty.Key);
        }
    }

    public IEnumerable<CheckedRoute> WithheldRoutesOf(string vehicle) =>
        RoutesOf(vehicle).Where(route => Withheld.Contains(route.Sketch.Duty.Key));

    private static bool IsAsGoodAt(double wave, CheckedRoute route, PlainTravel travel)
    {
        var delayed = route.Sketch with { Duty = route.Sketch.Duty with { Ready = wave }, Departure = wave };
        var later = RouteCheck.Run(travel, delayed);
        return later.Violations.Count == 0
            && later.Route.Cost <= MostCostRatio * route.Route.Cost
            && later.Route.Stops.Sum(stop => stop.Late) == 0;
    }

    /// <summary>In its number of stops, or anywhere along the way in any dimension of its load.</summary>
    private static bool IsOverHalfFull(CheckedRoute route)
    {
        var vehicle = route.Sketch.Duty.Vehicle;
        var stops = route.Route.Stops;
        return 2 * stops.Length > vehicle.MaxStops
            || Array.Exists(stops, stop => IsOverHalf(stop.Load))
            || IsOverHalf(route.Route.LoadAtStart);

        bool IsOverHalf(double[] load) =>
            load.Index().Any(amount => 2 * amount.Item > vehicle.CapacityIn(amount.Index));
    }

    private CheckedRoute[] RoutesOf(string vehicle) => routesByVehicle.GetValueOrDefault(vehicle, []);

    private void SetRoutes(string vehicle, CheckedRoute[] routes)
    {
        var former = RoutesOf(vehicle);
        Withheld.ExceptWith(former.Select(route => route.Sketch.Duty.Key));
        routeCount += routes.Length - former.Length;
        if (routes.Length > 0)
            routesByVehicle[vehicle] = routes;
        else
            routesByVehicle.Remove(vehicle);
    }

    /// <summary>Where orders find no capacity, no vehicle may idle.</summary>
    private Leeway LeewayNow(bool isShortOfCapacity)
    {
        if (isShortOfCapacity || partition.FollowingWave is null)
            return Leeway.None;

        var isBusy = routeCount + vehiclesAway.Count() > BusyShare * facts.Vehicles.Count;
        return isBusy ? Leeway.AtMostHalfFull : Leeway.Any;
    }

    private bool Waits(CheckedRoute route, PlainTravel travel)
    {
        if (leeway == Leeway.None)
            return false;

        var prospect = prospects.Get(route, _ => ProspectOf(route, travel));
        return prospect.CouldWait && (leeway == Leeway.Any || !prospect.IsOverHalfFull);
    }

    private Prospect ProspectOf(CheckedRoute route, PlainTravel travel)
    {
        var isFreeToWait = route.Route.Departure == partition.ComingWave && MayWait(route.Sketch);
        var couldWait = isFreeToWait && IsAsGoodAt(partition.FollowingWave!.Value, route, travel);
        return new Prospect(couldWait, IsOverHalfFull(route));
    }

    private bool MayWait(RouteSketch sketch) =>
        !sketch.Duty.IsUnderway && !Array.Exists(sketch.Steps, step => step.Job is { } job && partition.MustGoNow(job));

    /// <summary>What the rule needs to know of one route.</summary>
    private sealed record Prospect(bool CouldWait, bool IsOverHalfFull);
}
