using System.Text.Json;

namespace Dispatch.Contracts;

/// <summary>Reads what decides travel times: the travel model, the speed profile and traffic.</summary>
internal static class TravelReader
{
    private const double Slowest = 0.0001;
    private const double Fastest = 100;

    public static Travel Travel(JsonValue value) =>
        value.Object<Travel>(fields =>
        {
            var kind = fields.Required("kind");
            switch (kind.Text())
            {
                case "geo":
                    return WithSpeed(new GeoTravel(), fields);
                case "osrm":
                    return WithSpeed(
                        fields["profile"] is { } profile ? new OsrmTravel(Profile(profile)) : new OsrmTravel(),
                        fields
                    );
                case "plane":
                    return new PlaneTravel(
                        fields["speed"]?.Number(1e-6, 1e9) ?? 1,
                        fields["rounding"]?.Choice<Rounding>() ?? Rounding.Exact
                    );
                case "matrix":
                    var durations = Matrix(fields.Required("durations"));
                    var distances = fields["distances"] is { } given ? Matrix(given) : null;
                    if (distances is not null && distances.Length != durations.Length)
                        fields.Fail("distances", $"has {distances.Length} rows, but durations has {durations.Length}");
                    else if (distances is not null)
                        ForbidInBoth(durations, distances);
                    return new MatrixTravel(durations, distances);
                case var other:
                    if (kind.Element.ValueKind == JsonValueKind.String)
                        kind.Fail(Names.Unknown("kind", other, ["geo", "plane", "matrix", "osrm"]));
                    fields.AcceptAny();
                    return new GeoTravel();
            }
        });

    public static SpeedStep[] SpeedProfile(JsonValue value)
    {
        var errorsBefore = value.ErrorCount;
        SpeedStep[] steps = [.. value.List(item => item.Object(SpeedStep), most: 10_000).OrderBy(step => step.From)];
        if (value.ErrorCount > errorsBefore)
            return steps;
        if (steps.Any(step => step.Daily != steps[0].Daily))
            value.Fail("mixes times of day with full times; use one kind");
        else if (steps.DistinctBy(step => step.From).Count() < steps.Length)
            value.Fail("two steps start at the same time");
        else if (steps is [{ Daily: true }, ..] && steps.All(step => step.Factor == 0))
            value.Fail("a daily profile needs a factor above 0 at some time");
        return steps;
    }

    public static string TimeZone(JsonValue value)
    {
        var name = value.Text();
        if (value.Element.ValueKind == JsonValueKind.String && !TimeZoneInfo.TryFindSystemTimeZoneById(name, out _))
            value.Fail($"unknown time zone {Names.Quote(name)}; use an IANA name such as Europe/Berlin");
        return name;
    }

    public static TrafficEvent Changed(JsonFields fields, string key)
    {
        var traffic = new TrafficChanged(
            key,
            Factor(fields.Required("factor")),
            fields["area"] is { } area ? ModelReader.Area(area) : null,
            fields["link"]
                ?.Object(link => new RoadLink(
                    ModelReader.Place(link.Required("from")),
                    ModelReader.Place(link.Required("to"))
                ))
        );
        if (traffic.Area is not null && traffic.Link is not null)
            fields.Fail("link", "give an area or a link, not both");
        return WithPeriod(traffic, fields);
    }

    public static TrafficEvent Snapshot(JsonFields fields, string key) =>
        WithPeriod(new TrafficSnapshot(key, fields.Required("segments").List(item => item.Object(Segment))), fields);

    private static GeoTravel WithSpeed(GeoTravel usual, JsonFields fields) =>
        usual with
        {
            SpeedKmh = fields["speedKmh"]?.Number(0.001, 1e6) ?? usual.SpeedKmh,
            Detour = fields["detour"]?.Number(0.001, 1000) ?? usual.Detour,
        };

    /// <summary>It becomes part of an address, so it must not be able to name another path.</summary>
    private static string Profile(JsonValue value)
    {
        var name = value.Element.ValueKind == JsonValueKind.String ? value.Text() : "";
        if (!Names.IsFleet(name))
            value.Expected("a profile such as 'driving': 1 to 64 letters, digits, '-' or '_'");
        return name;
    }

    private static TrafficEvent WithPeriod(TrafficEvent traffic, JsonFields fields)
    {
        var errorsBefore = fields.Owner.ErrorCount;
        traffic = traffic with
        {
            From = fields["from"]?.Time(),
            Until = fields["until"]?.Time(),
            VisibleTo = fields["visibleTo"]?.Choice<Audience>(),
        };
        if (traffic is { From: { } from, Until: { } until } && until < from && fields.Owner.ErrorCount == errorsBefore)
            fields.Fail("until", $"{Times.Format(until)} is before from, {Times.Format(from)}");
        return traffic;
    }

    private static RoadSegment Segment(JsonFields fields)
    {
        var line = fields.Required("line");
        var places = line.List(ModelReader.Place);
        if (places.Length < 2 && line.Element.ValueKind == JsonValueKind.Array)
            line.Fail("a line needs two places or more");
        return new RoadSegment(places, Factor(fields.Required("factor")));
    }

    private static SpeedStep SpeedStep(JsonFields fields)
    {
        var from = fields.Required("from");
        var factor = Factor(fields.Required("factor"));
        return from.Element.ValueKind == JsonValueKind.String && Times.TryParseTimeOfDay(from.Text(), out var seconds)
            ? new SpeedStep(seconds, factor, Daily: true)
            : new SpeedStep(from.Time(), factor);
    }

    private static double Factor(JsonValue value)
    {
        var factor = value.Number(0, Fastest);
        if (factor is > 0 and < Slowest)
            value.Expected($"0 (closed) or at least {Slowest:0.####}");
        return factor;
    }

    private static double[][] Matrix(JsonValue value)
    {
        var rows = value.List(Row);
        if (value.Element.ValueKind == JsonValueKind.Array && rows.Length == 0)
            value.Fail("a matrix needs at least one row");
        for (var row = 0; row < rows.Length; row++)
        {
            if (rows[row].Length != rows.Length)
                value.Item(row).Fail($"has {rows[row].Length} cells, but the matrix has {rows.Length} rows");
        }
        return rows;
    }

    // Not List(): a path for each of a million good cells would take longer than parsing them.
    private static double[] Row(JsonValue value)
    {
        if (value.Element.ValueKind != JsonValueKind.Array)
            return value.List(cell => cell.Number());
        var cells = new double[value.Element.GetArrayLength()];
        var column = 0;
        foreach (var cell in value.Element.EnumerateArray())
        {
            cells[column] =
                cell.ValueKind == JsonValueKind.Null ? double.PositiveInfinity
                : cell.ValueKind == JsonValueKind.Number
                && cell.TryGetDouble(out var number)
                && number is >= 0 and <= JsonValue.Largest
                    ? number
                : value.Item(column, cell).Number();
            column++;
        }
        return cells;
    }

    private static void ForbidInBoth(double[][] durations, double[][] distances)
    {
        foreach (var (durationRow, distanceRow) in durations.Zip(distances))
        {
            for (var column = 0; column < Math.Min(durationRow.Length, distanceRow.Length); column++)
            {
                if (double.IsInfinity(durationRow[column] + distanceRow[column]))
                    durationRow[column] = distanceRow[column] = double.PositiveInfinity;
            }
        }
    }
}
