using System.Text;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>A route as one encoded polyline: along the roads if there is a road server, and else in straight lines.</summary>
internal static class RouteGeometry
{
    public const string Reason = "options.g asks for geometry";

    public static string Of(VroomCall[] calls, string profile, IRoadServer? server)
    {
        Place[] places =
        [
            .. calls
                .Select(call => call.Location)
                .OfType<VroomLocation>()
                .Select(location => VroomTravel.OnGlobe(location, Reason)),
        ];
        List<Place> line = server is null
            ? [.. places]
            : [.. places.Zip(places.Skip(1), Leg).SelectMany(points => points)];
        return Encode(line.Where((point, at) => at == 0 || at == line.Count - 1 || point != line[at - 1]));

        Place[] Leg(Place from, Place to)
        {
            if (from == to)
                return [];
            var shape = server.Shape(profile, from, to)
                ?? throw new RoadServerException("the road server gave no shape for a leg");
            return Polyline.Decode(shape) is [_, ..] points ? points : [from, to];
        }
    }

    private static string Encode(IEnumerable<Place> line)
    {
        var text = new StringBuilder();
        var lat = 0L;
        var lon = 0L;
        foreach (var point in line)
        {
            Append(point.Lat!.Value, ref lat);
            Append(point.Lon!.Value, ref lon);
        }
        return text.ToString();

        void Append(double degrees, ref long last)
        {
            var next = (long)Math.Round(degrees * 1e5, MidpointRounding.AwayFromZero);
            var bits = next < last ? ~((next - last) << 1) : (next - last) << 1;
            for (; bits >= 0x20; bits >>= 5)
                text.Append((char)('?' + (0x20 | (bits & 0x1f))));
            text.Append((char)('?' + bits));
            last = next;
        }
    }
}
