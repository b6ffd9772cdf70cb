using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>A solution as RFC 7946 features: a line for each route, and a point for each stop and depot. Colours follow the simplestyle convention.</summary>
internal static class GeoJsonWriter
{
    public static bool Fits(StaticProblem problem) =>
        problem is TourProblem or RoutingProblem
        && Itinerary.HaveCoordinates(Itinerary.PlacesOf((TravelProblem)problem));

    public static string Write(Result result, TravelProblem problem)
    {
        var itinerary = Itinerary.Of(problem, result);
        var reasons = result.Reasons.ToDictionary(reason => reason.Order);
        List<Feature> lines = [];
        List<Feature> points = [];
        foreach (var (at, journey) in itinerary.Journeys.Index())
        {
            var colour = Itinerary.Colours[at % Itinerary.Colours.Length];
            var timing = journey.Timing;
            if (journey.Line.Length > 1)
            {
                lines.Add(
                    Of(
                        new Shape("LineString", journey.Line.Select(Position)),
                        ("kind", journey.Vehicle is null ? "tour" : "route"),
                        ("vehicle", journey.Vehicle),
                        ("stops", journey.Calls.Length),
                        ("cost", Math.Round(journey.Cost, 6)),
                        ("departure", Time(timing?.Departure)),
                        ("end", Time(timing?.End)),
                        ("distance", timing is null ? null : Math.Round(timing.Distance, 3)),
                        ("stroke", colour)
                    )
                );
            }
            points.AddRange(
                journey.Calls.Select(
                    (call, position) =>
                        Of(
                            Point(call.Place),
                            ("kind", call.Kind is { } kind ? Names.Of(kind) : "city"),
                            ("id", call.Id),
                            ("vehicle", journey.Vehicle),
                            ("position", position + 1),
                            ("arrival", Time(call.Timing?.Arrival)),
                            ("start", Time(call.Timing?.Start)),
                            ("departure", Time(call.Timing?.Departure)),
                            ("late", call.Timing?.Late),
                            ("meta", call.Timing?.Meta),
                            ("marker-color", colour)
                        )
                )
            );
        }
        points.AddRange(
            itinerary.Unassigned.Select(call =>
                Of(
                    Point(call.Place),
                    ("kind", "unassigned"),
                    ("id", call.Id),
                    ("reason", reasons.GetValueOrDefault(call.Id!)?.Reason),
                    ("detail", reasons.GetValueOrDefault(call.Id!)?.Detail)
                )
            )
        );
        points.AddRange(itinerary.Depots.Select(depot => Of(Point(depot), ("kind", "depot"))));
        return JsonSerializer.Serialize(
                new { type = "FeatureCollection", features = lines.Concat(points) },
                Json.Options
            ) + "\n";
    }

    private static Feature Of(Shape geometry, params (string Name, object? Value)[] properties) =>
        new("Feature", geometry, properties.Where(each => each.Value is not null).ToDictionary());

    private static Shape Point(Place place) => new("Point", Position(place));

    private static double[] Position(Place place) =>
        place is { Lat: { } lat, Lon: { } lon } ? [lon, lat] : [place.X!.Value, place.Y!.Value];

    private static string? Time(double? seconds) => seconds is { } time ? Times.Format(time) : null;

    private sealed record Feature(string Type, Shape Geometry, Dictionary<string, object?> Properties);

    private sealed record Shape(string Type, object Coordinates);
}
