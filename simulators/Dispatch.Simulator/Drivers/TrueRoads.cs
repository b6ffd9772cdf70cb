using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Simulator;

/// <summary>The traffic that drivers really meet over a whole scenario, whatever the planner is told.</summary>
internal sealed class TrueRoads
{
    /// <summary>A driver who finds a road shut for good gets round it in this many times its usual time.</summary>
    private const double Diversion = 2;
    private readonly List<TrafficEvent> traffic = [];
    private PlainTravel? recent;

    public TrueRoads(Scenario scenario)
    {
        Dictionary<string, int> current = [];
        HashSet<string> ids = [];
        foreach (var change in scenario.Events.Select(incoming => incoming.Event).OfType<TrafficEvent>().Where(change => change.VisibleTo != Audience.Planner && (change.Id is null || ids.Add(change.Id))))
        {
            var time = change.Time!.Value;
            if (current.Remove(change.Key, out var replaced)) traffic[replaced] = traffic[replaced] with { Until = Math.Min(time, traffic[replaced].Until ?? time) };
            if (change is TrafficCleared) continue;
            current[change.Key] = traffic.Count;
            traffic.Add(change with { From = change.From ?? time });
        }
    }

    public FleetConfigured Settings { get; set; } = new();

    public (double Arrival, double Distance) Drive(Place from, Place to, double leave, double speedFactor)
    {
        // A day may hold hundreds of snapshots, so only those that begin before the arrival are looked at.
        for (var horizon = leave; ;)
        {
            var travel = With(traffic.FindAll(change => change.From <= horizon && !(change.Until <= leave)));
            var (arrival, leg) = (travel.Arrival(from, to, leave, speedFactor), travel.Leg(from, to));
            if (traffic.Exists(change => change.From > horizon && change.From < arrival)) horizon = arrival;
            else if (double.IsFinite(arrival)) return (arrival, leg.Distance);
            else return double.IsFinite(leg.Seconds) ? (leave + Diversion * leg.Seconds / speedFactor, Diversion * leg.Distance) : (leave, 0);
        }
    }

    private PlainTravel With(List<TrafficEvent> active)
    {
        var roads = new Roads(Settings.Travel ?? new GeoTravel()) { SpeedProfile = Settings.SpeedProfile ?? [], TimeZone = Settings.TimeZone, Traffic = active };
        return recent?.Roads.IsSameAs(roads) == true ? recent : recent = new PlainTravel(roads);
    }
}
