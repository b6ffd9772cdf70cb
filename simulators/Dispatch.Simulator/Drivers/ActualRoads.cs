using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Simulator;

/// <summary>The traffic that drivers really meet over a whole scenario, whatever the planner is told.</summary>
internal sealed class TrueRoads
{
    /// <summary>A driver who finds a road shut for good gets round it in this many times its usual time.</summary>
    private const double Diversion = 2;
    private readonly List<TrafficEvent> traffic = [];
    private readonly IRoadServer? roadServer;
    private PlainTravel? recent;

    public TrueRoads(Scenario scenario, IRoadServer? roadServer = null)
    {
        this.roadServer = roadServer;
        Dictionary<string, int> current = [];
        HashSet<string> ids = [];
        foreach (
            var change in scenario
                .Events.Select(incoming => incoming.Event)
                .OfType<TrafficEvent>()
                .Where(change => change.VisibleTo != Audience.Planner && (change.Id is null || ids.Add(change.Id)))
        )
        {
            var time = change.Time!.Value;
            if (current.Remove(change.Key, out var replaced))
                traffic[replaced] = traffic[replaced] with { Until = Math.Min(time, traffic[replaced].Until ?? time) };
            if (change is TrafficCleared)
                continue;
            current[change.Key] = traffic.Count;
            traffic.Add(change with { From = change.From ?? time });
        }
    }

    public FleetConfigured Settings { get; set; } = new();

    public (double Arrival, double Distance) Drive(Place from, Place to, double leave, double speedFactor)
    {
        var table = Measure(from, to);
        // A day may hold hundreds of snapshots, so only those that begin before the arrival are looked at.
        for (var horizon = leave; ; )
        {
            var travel = With(traffic.FindAll(change => change.From <= horizon && !(change.Until <= leave)), table);
            var arrival = travel.Arrival(from, to, leave, speedFactor);
            var leg = travel.Leg(from, to);
            if (traffic.Exists(change => change.From > horizon && change.From < arrival))
                horizon = arrival;
            else if (double.IsFinite(arrival))
                return (arrival, leg.Distance);
            else
                return double.IsFinite(leg.Seconds)
                    ? (leave + Diversion * leg.Seconds / speedFactor, Diversion * leg.Distance)
                    : (leave, 0);
        }
    }

    /// <summary>Null if the leg is not on real roads, or must be estimated.</summary>
    private RoadTable? Measure(Place from, Place to)
    {
        if (Settings.Travel is not OsrmTravel roads || roadServer is null)
            return null;
        try
        {
            var table = new RoadTable();
            table.Measure(roadServer, roads.Profile, [from, to]);
            return table;
        }
        catch (RoadServerException)
        {
            return null;
        }
    }

    private PlainTravel With(List<TrafficEvent> active, RoadTable? table)
    {
        var roads = new Roads(Settings.Travel ?? new GeoTravel())
        {
            SpeedProfile = Settings.SpeedProfile ?? [],
            TimeZone = Settings.TimeZone,
            Traffic = active,
            Table = table,
        };
        return recent?.Roads.IsSameAs(roads) == true ? recent : recent = new PlainTravel(roads);
    }
}
