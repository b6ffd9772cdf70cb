using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Simulator.Drivers;

/// <summary>The traffic that drivers really meet over a whole scenario, whatever the planner is told.</summary>
internal sealed class ActualRoads(Scenario scenario, RoadSources sources)
{
    /// <summary>A driver who finds a road shut for good gets round it in this many times its usual time.</summary>
    private const double DiversionFactor = 2;

    private readonly List<TrafficEvent> traffic = TrafficOf(scenario);
    private readonly IRoadServer? roadServer = sources.Server;
    private readonly ActualStreets? streets = sources.Map is { } map ? new(NewsOf(scenario), map) : null;
    private PlainTravel? lastTravel;

    public FleetConfigured Settings { get; set; } = new();

    public (double Arrival, double Distance) Drive(
        Place from,
        Place to,
        double departure,
        Vehicle vehicle,
        List<Journey> ways
    )
    {
        if (streets?.Drive(Settings, from, to, departure, vehicle, ways) is { } journey)
            return (journey.Arrival, journey.Metres);

        var speedFactor = vehicle.SpeedFactor;
        var table = Measure(from, to);
        var shapes = table is null || traffic.Count == 0 ? null : ShapeOf(from, to);

        // A day may hold hundreds of snapshots, so only those that begin before the arrival are looked at.
        var arrival = departure;
        double horizon;
        double driven;
        PlainTravel travel;
        do
        {
            horizon = arrival;
            travel = TravelWith(TrafficBetween(departure, horizon), table, shapes);
            (arrival, driven) = travel.Drive(from, to, departure, speedFactor);
        } while (HasTrafficStarting(after: horizon, before: arrival));

        if (double.IsFinite(arrival))
            return (arrival, driven);

        var (seconds, distance) = travel.Leg(from, to);
        if (double.IsFinite(seconds))
            return (departure + DiversionFactor * seconds / speedFactor, DiversionFactor * distance);
        return (departure, 0);
    }

    /// <summary>The traffic events that drivers meet, without repeats.</summary>
    private static TrafficEvent[] NewsOf(Scenario scenario)
    {
        HashSet<string> seenIds = [];
        var events = scenario.Events.Select(incoming => incoming.Event).OfType<TrafficEvent>();
        return
        [
            .. events.Where(change =>
                change.VisibleTo != Audience.Planner && (change.Id is null || seenIds.Add(change.Id))
            ),
        ];
    }

    /// <summary>
    /// Each change of traffic, lasting until it lapses or another event with its key replaces or clears it.
    /// </summary>
    private static List<TrafficEvent> TrafficOf(Scenario scenario)
    {
        List<TrafficEvent> traffic = [];
        Dictionary<string, int> indexByKey = [];
        foreach (var change in NewsOf(scenario))
        {
            var time = change.Time!.Value;
            if (indexByKey.Remove(change.Key, out var replaced))
                traffic[replaced] = traffic[replaced] with { Until = Math.Min(time, traffic[replaced].Until ?? time) };
            if (change is TrafficCleared)
                continue;

            indexByKey[change.Key] = traffic.Count;
            traffic.Add(change with { From = change.From ?? time });
        }
        return traffic;
    }

    private List<TrafficEvent> TrafficBetween(double start, double end) =>
        traffic.FindAll(change => change.From <= end && (change.Until is null || change.Until > start));

    private bool HasTrafficStarting(double after, double before) =>
        traffic.Exists(change => change.From > after && change.From < before);

    /// <summary>Null if the leg is not on real roads, or must be estimated.</summary>
    private RoadTable? Measure(Place from, Place to)
    {
        if (Settings.Travel is not OsrmTravel roads || roadServer is null)
            return null;

        try
        {
            return RoadTable.Measure(roadServer, roads, [from, to]);
        }
        catch (RoadServerException)
        {
            return null;
        }
    }

    private LegShapes ShapeOf(Place from, Place to)
    {
        var request = new ShapeRequest(((OsrmTravel)Settings.Travel!).Profile, [(from, to)]);
        return LegShapes.None.With(request.Ask(roadServer!).Shapes);
    }

    private PlainTravel TravelWith(List<TrafficEvent> active, RoadTable? table, LegShapes? shapes)
    {
        var roads = new RoadConditions(Settings.Travel ?? new GeoTravel())
        {
            SpeedProfile = Settings.SpeedProfile ?? [],
            TimeZone = Settings.TimeZone,
            Traffic = active,
            Table = table,
            Shapes = shapes,
        };
        if (lastTravel is null || !lastTravel.Roads.IsSameAs(roads))
            lastTravel = new PlainTravel(roads);
        return lastTravel;
    }
}
