using System.Runtime.CompilerServices;
using Dispatch.Contracts.Events;
using Dispatch.Live.Facts;
using Dispatch.Roads;
using Dispatch.Roads.Graphs;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Events;

/// <summary>
/// What a fleet has been told of its speeds. Plans allow for that already, so it must not be learnt too.
/// </summary>
internal sealed class KnownTraffic(FleetFacts facts)
{
    private readonly ConditionalWeakTable<TrafficEvent, HashSet<int>> arcsOfEvents = [];

    private FleetConfigured? settings;
    private SpeedTimeline? profile;

    public TimeZoneInfo Zone => TimeZoneInfo.FindSystemTimeZoneById(facts.Settings.TimeZone ?? TimeZoneInfo.Utc.Id);

    /// <summary>The factor that held on every street. Null if the way was closed, or had traffic of its own.</summary>
    public double? FactorOn(Drive[] way, double time, Streets map)
    {
        double? everywhere = null;
        foreach (var traffic in facts.Traffic.Values.Where(traffic => !(time < traffic.From || time >= traffic.Until)))
        {
            if (traffic is TrafficChanged { Area: null, Road: null, Link: null } general)
                everywhere = Math.Min(everywhere ?? double.PositiveInfinity, general.Factor ?? 0);
            else if (Array.Exists(way, drive => ArcsOf(traffic, map).Contains(drive.Arc)))
                return null;
        }

        var factor = (everywhere ?? 1) * ProfileFactorAt(time);
        return factor > 0 ? factor : null;
    }

    private HashSet<int> ArcsOf(TrafficEvent traffic, Streets map) =>
        arcsOfEvents.GetValue(traffic, _ =>
            [.. StreetLayers.Of(map, traffic).Parts.SelectMany(part => part.Cover.Parts).Select(part => part.Arc)]
        );

    private double ProfileFactorAt(double time)
    {
        if (!ReferenceEquals(settings, facts.Settings))
        {
            settings = facts.Settings;
            profile = new SpeedTimeline(settings.SpeedProfile ?? [], Zone);
        }
        return profile!.At(time).Factor;
    }
}
