using System.Runtime.CompilerServices;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Roads;
using Dispatch.Roads.Maps;
using Dispatch.Roads.Traffic;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Web.Map;

/// <summary>The streets that one traffic event slows alike, as encoded polylines.</summary>
internal sealed record StreetJam(string Key, double Factor, string[] Lines, string Name);

/// <summary>What the page needs to draw a fleet that travels on the worker's map. It colours areas by itself.</summary>
internal sealed record SceneStreets(PageBounds Bounds, string Credit, StreetJam[] Jams)
{
    /// <summary>The scene is asked for at every plan, and an event's lines do not change.</summary>
    private static readonly ConditionalWeakTable<TrafficEvent, StreetJam[]> JamsOfEvents = [];

    /// <summary>Null unless the travel is on these streets.</summary>
    public static SceneStreets? Of(Streets? streets, Travel travel, IEnumerable<TrafficEvent> allTraffic)
    {
        if (streets is null || travel is not StreetTravel)
            return null;

        var jams = allTraffic
            .Where(traffic => traffic is TrafficSnapshot or TrafficChanged { Road: not null })
            .SelectMany(traffic => JamsOfEvents.GetValue(traffic, _ => JamsOf(streets, traffic)));
        var (south, west, north, east) = streets.Map.Bounds;
        return new SceneStreets(new PageBounds(south, west, north, east), streets.Map.Credit, [.. jams]);
    }

    private static StreetJam[] JamsOf(Streets streets, TrafficEvent traffic)
    {
        var map = streets.Map;
        var slowest = StreetLayers
            .Of(streets, traffic)
            .Parts.Where(part => !part.Cover.IsEmpty)
            .Select(part => (part.Cover, Factor: FactorOf(map, part)))
            .Where(part => traffic is TrafficChanged || part.Factor < Scene.SlowFactor)
            .OrderBy(part => part.Factor)
            .Take(Scene.MaxSegments);

        return
        [
            .. slowest
                .GroupBy(part => Math.Round(part.Factor, 1), part => part.Cover)
                .Select(alike => new StreetJam(
                    traffic.Key,
                    alike.Key,
                    [.. alike.SelectMany(cover => cover.Lines(map)).Select(Encode)],
                    map.Names[map.WayOf(FirstStreetOf(alike.First())).Name]
                )),
        ];
    }

    private static double FactorOf(StreetMap map, Slowdown part)
    {
        var usual = ProfileSet.All.Select(profile => map.PassageOf(FirstStreetOf(part.Cover), profile));
        return part.Factor
            ?? part.SpeedKmh!.Value / usual.Max(passage => Math.Max(passage.ForwardKmh, passage.BackwardKmh));
    }

    private static int FirstStreetOf(Cover cover) => Arc.Street(cover.Parts[0].Arc);

    private static string Encode(GeoPoint[] line) => Polyline.Encode(line.Select(point => point.ToPlace()));
}

internal sealed record PageBounds(double South, double West, double North, double East);
