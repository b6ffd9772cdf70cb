using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Solving;

/// <summary>Fetches the shapes that a static problem's traffic is matched to, before any leg is planned.</summary>
internal static class TrafficShapes
{
    /// <summary>Each costs a request.</summary>
    private const int MostShapes = 3000;
    private const double SlackMetres = 500;

    /// <summary>
    /// The shapes of the legs that are long enough to reach some traffic: a depot's first, and then the shortest. They
    /// depend on the problem alone, so that a solution is verified as it was solved.
    /// </summary>
    public static LegShapes Fetch(StaticProblem problem, RoadConditions roads, IRoadServer server)
    {
        var table = roads.Table!;
        Area[] areas = [.. roads.Traffic.Select(AreaAround).OfType<Area>()];
        var vehicles = (problem as RoutingProblem)?.Vehicles ?? [];
        var depots = vehicles.SelectMany(vehicle => new[] { vehicle.Start, vehicle.End }).ToHashSet();

        // The queue's head is the leg that would be given up first.
        PriorityQueue<(Place From, Place To), double> wanted = new();
        foreach (var (from, to) in table.MeasuredLegs())
        {
            var metres = table.Leg(from, to)!.Value.Metres;
            if (double.IsInfinity(metres) || !Array.Exists(areas, area => MayReach(from, to, metres, area)))
                continue;

            wanted.Enqueue((from, to), depots.Contains(from) || depots.Contains(to) ? 0 : -metres);
            if (wanted.Count > MostShapes)
                wanted.Dequeue();
        }

        var profile = ((OsrmTravel)roads.Travel).Profile;
        var answer = new ShapeRequest(profile, [.. wanted.UnorderedItems.Select(leg => leg.Element)]).Ask(server);
        return answer.IsComplete
            ? LegShapes.None.With(answer.Shapes)
            : throw new RoadServerException("the road server gave no shape for a leg");
    }

    /// <summary>A circle that holds all that an event covers. Null unless it lies somewhere.</summary>
    private static Area? AreaAround(TrafficEvent traffic)
    {
        if (traffic is TrafficChanged { Area: { } area })
            return area;

        var segments = (traffic as TrafficSnapshot)?.Segments ?? ((TrafficChanged)traffic).RoadSegments();
        Place[] points = [.. segments.SelectMany(segment => segment.Line ?? [])];
        return points is [var first, ..] ? new Area(first, points.Max(point => Geometry.Distance(first, point))) : null;
    }

    /// <summary>The slack is for the way from each end to its road.</summary>
    private static bool MayReach(Place from, Place to, double metres, Area area)
    {
        var byCentre = Geometry.Distance(from, area.Center) + Geometry.Distance(area.Center, to);
        return byCentre - 2 * area.Radius <= metres + SlackMetres;
    }
}
