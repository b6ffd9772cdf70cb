using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Pictures;

/// <summary>Tours and routes as a map. Places with no coordinates are laid out by their matrix, and a tour of them also shows its legs as bars.</summary>
internal static class RouteMap
{
    private const int MostNamedStops = 60;
    private const int MostTooltips = 3000;
    private const double MercatorEdge = 85.05;

    public static void Draw(SvgSheet sheet, TravelProblem problem, Result result)
    {
        var itinerary = Itinerary.Of(problem, result);
        var theme = sheet.Theme;
        var travel = new PlainTravel(problem.Roads);
        Place[] places = [.. itinerary.Places.Distinct()];
        var hasCoordinates = Itinerary.HaveCoordinates(places);
        var dots = places
            .Zip(
                hasCoordinates
                    ? Project(places)
                    : MatrixLayout.Of(places.Length, (from, to) => travel.Leg(places[from], places[to]).Seconds)
            )
            .ToDictionary();
        if (!hasCoordinates)
            sheet.Heading(
                "Layout",
                "The file has no coordinates, so places that are near in its matrix are drawn near"
            );
        var frame = new Frame(sheet, dots.Values);
        var count = itinerary.Journeys.Sum(journey => journey.Calls.Length) + itinerary.Unassigned.Length;
        var radius = Math.Clamp(42 / Math.Sqrt(count + 1), 0.6, 4.5);

        foreach (var (at, journey) in itinerary.Journeys.Index())
            DrawLine(
                sheet,
                journey,
                [.. journey.Line.Select(place => frame[dots[place]])],
                theme.ColourOf(at),
                Math.Max(0.6, radius * 0.45),
                count
            );
        foreach (var (at, journey) in itinerary.Journeys.Index())
        {
            foreach (var call in journey.Calls.Where(call => call.Kind is not (StopKind.Break or StopKind.Reload)))
            {
                var colour = theme.ColourOf(at);
                var isPickup = call.Kind == StopKind.Pickup;
                sheet.Circle(
                    frame[dots[call.Place]],
                    radius,
                    isPickup ? theme.Paper : colour,
                    count <= MostTooltips ? call.Id : null,
                    isPickup ? colour : null
                );
                Name(call);
            }
        }
        foreach (var call in itinerary.Unassigned)
        {
            var (x, y) = frame[dots[call.Place]];
            var size = radius + 2;
            sheet.Line(
                [new(x, y - size), new(x + size, y), new(x, y + size), new(x - size, y), new(x, y - size)],
                theme.Alert,
                1.3,
                $"{call.Id}: unassigned",
                fill: theme.Paper
            );
            Name(call);
        }
        foreach (var (x, y) in itinerary.Depots.Select(depot => frame[dots[depot]]))
            sheet.Line(
                [
                    new(x, y - 10),
                    new(x + 9, y - 2),
                    new(x + 9, y + 8),
                    new(x - 9, y + 8),
                    new(x - 9, y - 2),
                    new(x, y - 10),
                ],
                theme.Paper,
                1.5,
                "Depot",
                fill: theme.Ink
            );

        if (problem is RoutingProblem)
            DrawKey(sheet, itinerary, problem.IsOwnFormat);
        else if (!hasCoordinates && itinerary.Journeys[0].Line is var line)
            DrawLegs(sheet, [.. line.Zip(line.Skip(1), (from, to) => travel.Leg(from, to).Seconds)]);

        void Name(Call call)
        {
            if (count <= MostNamedStops && frame[dots[call.Place]] is var (x, y))
                sheet.Label(new Dot(x, y - radius - 8), call.Id!);
        }
    }

    public static void DrawLegs(SvgSheet sheet, double[] legs)
    {
        sheet.Heading("Each leg, in order");
        new Chart(sheet, 110, Chart.Between(0.4, legs.Length + 0.6), Chart.FromZero(legs))
            .Bars(legs.Select((leg, at) => new Box(at + 0.6, 0, 0.8, leg)), sheet.Theme.ColourOf(0))
            .Draw();
    }

    /// <summary>Mercator, around the first place so that the date line parts nothing.</summary>
    private static IEnumerable<Dot> Project(Place[] places) =>
        Array.TrueForAll(places, place => place.Lat is not null)
            ? places.Select(place => new Dot(
                double.DegreesToRadians(Math.IEEERemainder(place.Lon!.Value - places[0].Lon!.Value, 360)),
                Math.Asinh(Math.Tan(double.DegreesToRadians(Math.Clamp(place.Lat!.Value, -MercatorEdge, MercatorEdge))))
            ))
            : places.Select(place => new Dot(place.X!.Value, place.Y!.Value));

    private static void DrawLine(
        SvgSheet sheet,
        Journey journey,
        Dot[] line,
        string colour,
        double width,
        int stopsInAll
    )
    {
        var tooltip =
            $"{journey.Vehicle ?? "Tour"}: {SvgSheet.Counted(journey.Calls.Length, "stop")}, cost {SvgSheet.Amount(journey.Cost)}";
        // The legs from and to a depot would bury a large plan, so there they are faint.
        var fadesEnds =
            journey.Vehicle is not null
            && stopsInAll > MostNamedStops
            && journey.Timing?.Shapes is null
            && line.Length == journey.Calls.Length + 2;
        sheet.Line(line, colour, fadesEnds ? width * 0.7 : width, tooltip, fadesEnds ? 0.3 : 1);
        if (fadesEnds)
            sheet.Line(line[1..^1], colour, width, tooltip);
    }

    private static void DrawKey(SvgSheet sheet, Itinerary itinerary, bool hasNames)
    {
        string?[] signs =
        [
            itinerary.Journeys.Any(journey => journey.Calls.Any(call => call.Kind == StopKind.Pickup))
                ? "● delivery   ○ pickup"
                : null,
            itinerary.Unassigned.Length > 0 ? "◇ unassigned" : null,
        ];
        if (signs.OfType<string>().ToArray() is [_, ..] shown && sheet.Take(24) is var strip)
            sheet.Text(
                new Dot(strip.Left, strip.Top + 16),
                string.Join("   ", shown).Replace(' ', '\u00a0'),
                12,
                sheet.Theme.Muted,
                most: 80
            );
        // Numbered routes are worth listing only while each has a colour of its own.
        if (hasNames || itinerary.Journeys.Length <= sheet.Theme.Series.Length)
            Legend.Draw(
                sheet,
                [
                    .. itinerary.Journeys.Select(
                        (journey, at) =>
                            (hasNames ? journey.Vehicle! : $"Route {journey.Vehicle}", sheet.Theme.ColourOf(at))
                    ),
                ]
            );
    }
}
