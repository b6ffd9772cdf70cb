using System.Globalization;
using Dispatch.Contracts;
using nietras.SeparatedValues;

namespace Dispatch.Simulator;

/// <summary>Reads a recorded table of speeds as traffic events. A row for the same link or area replaces the one before it.</summary>
internal sealed class SpeedTable
{
    private static readonly string[] Parts = ["lat", "lon", "x", "y", "index"];
    private static readonly string[] Columns =
    [
        "time",
        "until",
        "factor",
        "speed",
        "radius",
        .. Parts,
        .. Parts.Select(part => $"from_{part}"),
        .. Parts.Select(part => $"to_{part}"),
    ];
    private readonly Dictionary<string, string> cells;
    private readonly int line;
    private readonly bool allowsDecimalComma;

    private SpeedTable(Dictionary<string, string> cells, int line, bool allowsDecimalComma)
    {
        this.cells = cells;
        this.line = line;
        this.allowsDecimalComma = allowsDecimalComma;
    }

    /// <summary><paramref name="travel"/> gives the usual speed, against which a measured one is a factor.</summary>
    public static List<FleetEvent> Read(string text, Travel travel)
    {
        var lines = text.Split('\n');
        var header = Array.FindIndex(lines, candidate =>
            candidate.Split(',', ';', '\t').Any(cell => Normalise(cell) == "time")
        );
        if (header < 0)
            throw new InputException("line 1", "no heading row with a 'time' column was found");
        var separator = "\t;,".First(candidate => lines[header].Contains(candidate) || candidate == ',');
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .FromText(string.Join('\n', lines[header..]));
        string[]? names = null;
        List<FleetEvent> events = [];
        foreach (var row in reader)
        {
            var values = new string[row.ColCount];
            var line = header + row.LineNumberFrom;
            for (var column = 0; column < values.Length; column++)
                values[column] = row[column].ToString().Trim();
            if (names is null)
                names = Headings(values, header + 1);
            else if (values.Skip(names.Length).Any(value => value.Length > 0))
                throw new InputException(
                    $"line {line}",
                    $"has {values.Length} cells, but the heading has {names.Length}"
                );
            else if (
                names.Zip(values).Where(cell => cell.First.Length > 0 && cell.Second.Length > 0).ToDictionary() is
                { Count: > 0 } cells
            )
                events.Add(new SpeedTable(cells, line, separator != ',').Event(travel));
        }
        return [.. events.OrderBy(change => change.Time)];
    }

    private static string Normalise(string heading) =>
        heading.Trim().Trim('"').Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    private static string[] Headings(string[] values, int line)
    {
        string[] names = [.. values.Select(Normalise)];
        // A feed's table has columns of its own, but one that is nearly a missing one of ours is a slip that would lose its values.
        foreach (var name in names.Where(name => name.Length > 3 && !Columns.Contains(name)))
        {
            if (Names.Nearest(name, Columns.Except(names).Where(column => column.Length > 3)) is { } meant)
                throw new InputException($"line {line}", Names.Unknown("column", name, [meant]));
        }
        names = Array.ConvertAll(names, name => Columns.Contains(name) ? name : "");
        if (Array.Find(names, name => name.Length > 0 && names.Count(name) > 1) is { } twice)
            throw new InputException($"line {line}", $"column '{twice}' is given twice");
        return names;
    }

    private TrafficChanged Event(Travel travel)
    {
        var centre = Place("");
        var from = Place("from_");
        var to = Place("to_");
        if (from is null != to is null || (from is not null && centre is not null))
            throw Error(from is null ? "from_…" : "to_…", "a row has a link with both ends, an area, or neither");
        var area = centre is null
            ? null
            : new Area(centre, Number("radius") ?? throw Error("radius", "is required for an area"));
        var usual = travel switch
        {
            GeoTravel geo => geo.SpeedKmh,
            PlaneTravel plane => plane.Speed,
            _ => (double?)null,
        };
        var factor = Number("factor")
            ?? (Number("speed") ?? throw Error("factor", "give a factor or a speed")) / usual
            ?? throw Error("speed", "a matrix has no usual speed to compare it with; give a factor");
        var key =
            area is not null ? $"area {area.Center} {area.Radius}"
            : from is not null ? $"link {from} {to}"
            : "everywhere";
        var change = new TrafficChanged(key, factor, area, from is null ? null : new RoadLink(from, to!))
        {
            Fleet = "table",
            Time = Time("time") ?? throw Error("time", "is empty"),
            Until = Time("until"),
        };
        if (change.Until < change.Time)
            throw Error("until", "is before time");
        InputError[] errors =
        [
            .. EventReader.ReadAll(Json.ToBytes(change))[0].Errors,
            .. new TravelFit(travel, null).Check(change),
        ];
        return errors.Length == 0 ? change : throw new InputException(errors).In($"line {line}");
    }

    private Place? Place(string prefix)
    {
        var index = Number(prefix + "index");
        if (index is { } row && (!double.IsInteger(row) || row is < 0 or > int.MaxValue))
            throw Error(prefix + "index", "expected a whole number from 0 up");
        var place = new Place
        {
            Lat = Number(prefix + "lat"),
            Lon = Number(prefix + "lon"),
            X = Number(prefix + "x"),
            Y = Number(prefix + "y"),
            Index = (int?)index,
        };
        return place == new Place() ? null : place;
    }

    private double? Number(string column) =>
        !cells.TryGetValue(column, out var text) ? null
        : allowsDecimalComma && text is [.., '.', _, _, _] && cells.Values.Any(cell => cell.Contains(','))
            ? throw Error(
                column,
                $"{Names.Quote(text)} stands among decimal commas, so its point may group thousands; leave it out, or use a comma"
            )
        : double.TryParse(
            (allowsDecimalComma ? text.Replace(',', '.') : text).Replace('−', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        ) && double.IsFinite(number)
            ? number
        : throw Error(column, $"expected a number, found {Names.Quote(text)}");

    private double? Time(string column) =>
        !cells.TryGetValue(column, out var text) ? null
        : Times.TryParse(text, out var seconds) ? seconds
        : text.AsSpan().ContainsAny(':', '/', '-')
            ? throw Error(
                column,
                $"expected RFC 3339 with an offset, such as 2027-03-01T08:00:00+01:00, or Unix seconds, found {Names.Quote(text)}"
            )
        : Number(column);

    private InputException Error(string column, string message) => new($"line {line}, column {column}", message);
}
