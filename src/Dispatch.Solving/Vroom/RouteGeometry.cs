using System.Text;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Vroom;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Solving.Vroom;

/// <summary>
/// A route as one encoded polyline: along the roads if there is a road server, and else in straight lines.
/// </summary>
internal static class RouteGeometry
{
    /// <summary>Why a location needs coordinates, for the error if it has none.</summary>
    public const string Reason = "options.g asks for geometry";

    // The polyline format writes a number in chunks of five bits, each flagged if another follows.
    private const double UnitsPerDegree = 1e5;
    private const int ChunkBits = 5;
    private const int MoreFlag = 1 << ChunkBits;
    private const int ChunkMask = MoreFlag - 1;
    private const char FirstCharacter = '?';

    public static string Of(ScheduledRoute route, IRoadServer? server)
    {
        var locations = route.Steps.Select(step => step.Location).OfType<VroomLocation>();
        Place[] places = [.. locations.Select(location => VroomTravel.OnGlobe(location, Reason))];
        var line = server is null ? places : AlongRoads(places, route.Vehicle.Profile, server);

        // A repeated point is dropped, unless it ends the line.
        return Encode(line.Where((point, at) => at == 0 || at == line.Length - 1 || point != line[at - 1]));
    }

    private static Place[] AlongRoads(Place[] places, string profile, IRoadServer server)
    {
        List<Place> line = [];
        foreach (var (from, to) in places.Zip(places.Skip(1)))
        {
            if (from == to)
                continue;

            var shape = server.Shape(profile, from, to)
                ?? throw new RoadServerException("the road server gave no shape for a leg");
            var points = Polyline.Decode(shape);
            line.AddRange(points.Length > 0 ? points : [from, to]);
        }
        return [.. line];
    }

    private static string Encode(IEnumerable<Place> line)
    {
        var text = new StringBuilder();
        long lastLat = 0;
        long lastLon = 0;
        foreach (var point in line)
        {
            var lat = ToUnits(point.Lat!.Value);
            var lon = ToUnits(point.Lon!.Value);
            AppendNumber(text, lat - lastLat);
            AppendNumber(text, lon - lastLon);
            lastLat = lat;
            lastLon = lon;
        }
        return text.ToString();
    }

    private static long ToUnits(double degrees) =>
        (long)Math.Round(degrees * UnitsPerDegree, MidpointRounding.AwayFromZero);

    private static void AppendNumber(StringBuilder text, long number)
    {
        // The lowest bit is the sign.
        var bits = number < 0 ? ~(number << 1) : number << 1;
        for (; bits >= MoreFlag; bits >>= ChunkBits)
            text.Append((char)(FirstCharacter + (MoreFlag | (bits & ChunkMask))));
        text.Append((char)(FirstCharacter + bits));
    }
}
