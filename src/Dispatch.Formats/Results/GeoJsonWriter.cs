using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;

namespace Dispatch.Formats.Results;

/// <summary>
/// Writes a solution as GeoJSON (RFC 7946): a line for each route, and a point for each stop and depot. Colours follow
/// the simplestyle convention.
/// </summary>
internal static class GeoJsonWriter
{
    private const int CostDecimals = 6;
    private const int DistanceDecimals = 3;

    public static bool Fits(StaticProblem problem) =>
        problem is TravelProblem travel && Itinerary.HaveCoordinates(Itinerary.PlacesOf(travel));

    public static string Write(Result result, TravelProblem problem)
    {
        var itinerary = Itinerary.Of(problem, result);
        List<Feature> lines = [];
        List<Feature> points = [];
        foreach (var (at, route) in itinerary.Routes.Index())
        {
            var colour = Itinerary.Colours[at % Itinerary.Colours.Length];
            if (route.Line.Length > 1)
                lines.Add(RouteFeature(route, colour));
            points.AddRange(route.Stops.Select((stop, index) => StopFeature(stop, route.Vehicle, index + 1, colour)));
        }

        var reasons = result.Reasons.ToDictionary(reason => reason.Order);
        points.AddRange(
            itinerary.Unassigned.Select(stop => UnassignedFeature(stop, reasons.GetValueOrDefault(stop.Id!)))
        );
        points.AddRange(itinerary.Depots.Select(depot => FeatureOf(PointAt(depot), ("kind", "depot"))));

        var collection = new { type = "FeatureCollection", features = lines.Concat(points) };
        return JsonSerializer.Serialize(collection, Json.Options) + "\n";
    }

    private static Feature RouteFeature(ItineraryRoute route, string colour) =>
        FeatureOf(
            new Shape("LineString", route.Line.Select(PositionOf)),
            ("kind", route.Vehicle is null ? "tour" : "route"),
            ("vehicle", route.Vehicle),
            ("stops", route.Stops.Length),
            ("cost", Math.Round(route.Cost, CostDecimals)),
            ("departure", FormatTime(route.Timing?.Departure)),
            ("end", FormatTime(route.Timing?.End)),
            ("distance", route.Timing is null ? null : Math.Round(route.Timing.Distance, DistanceDecimals)),
            ("stroke", colour)
        );

    private static Feature StopFeature(ItineraryStop stop, string? vehicle, int position, string colour) =>
        FeatureOf(
            PointAt(stop.Place),
            ("kind", stop.Kind is { } kind ? Names.Of(kind) : "city"),
            ("id", stop.Id),
            ("vehicle", vehicle),
            ("position", position),
            ("arrival", FormatTime(stop.Timing?.Arrival)),
            ("start", FormatTime(stop.Timing?.Start)),
            ("departure", FormatTime(stop.Timing?.Departure)),
            ("late", stop.Timing?.Late),
            ("meta", stop.Timing?.Meta),
            ("marker-color", colour)
        );

    private static Feature UnassignedFeature(ItineraryStop stop, Unassigned? why) =>
        FeatureOf(
            PointAt(stop.Place),
            ("kind", "unassigned"),
            ("id", stop.Id),
            ("reason", why?.Reason),
            ("detail", why?.Detail)
        );

    /// <summary>Properties that are null are left out.</summary>
    private static Feature FeatureOf(Shape geometry, params (string Name, object? Value)[] properties) =>
        new("Feature", geometry, properties.Where(property => property.Value is not null).ToDictionary());

    private static Shape PointAt(Place place) => new("Point", PositionOf(place));

    private static double[] PositionOf(Place place) =>
        place is { Lat: { } lat, Lon: { } lon } ? [lon, lat] : [place.X!.Value, place.Y!.Value];

    private static string? FormatTime(double? seconds) => seconds is { } time ? Times.Format(time) : null;

    /// <summary>A GeoJSON feature. These names are its JSON's.</summary>
    private sealed record Feature(string Type, Shape Geometry, Dictionary<string, object?> Properties);

    /// <summary>A GeoJSON geometry. These names are its JSON's.</summary>
    private sealed record Shape(string Type, object Coordinates);
}
