using System.Buffers;
using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Reads the fields of one row. Each method gives null for an empty cell, and throws an error with the row and the column for a bad one.</summary>
internal readonly struct TableRow(Table table, SheetRow row, TableClock clock)
{
    private const double Day = 86_400;
    private const int LongestId = 128;
    private const int LargestMeta = 4096;

    public int Number => row.Number;

    public InputException Error(Field? field, string message) =>
        table.Error(row.Number, field is null ? null : table[field], message);

    /// <summary>A dash, NULL or N/A stands for no value, except in text, where it may be a name.</summary>
    public string? Text(Field field) =>
        table[field] is { } column
        && row[column.Index] is { IsEmpty: false, Text: var text }
        && (field.Kind == FieldKind.Text || !IsBlank(text))
            ? text
            : null;

    public string? Id(Field field) =>
        Text(field) is { Length: > LongestId }
            ? throw Error(field, $"an id has at most {LongestId} characters")
            : Text(field);

    public string[] List(Field field) =>
        Text(field) is not { } text || IsBlank(text)
            ? []
            :
            [
                .. text.Split(
                    [',', ';', '|', '\n'],
                    StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                ),
            ];

    public double? Amount(Field field, double least = 0, double most = JsonValue.Largest) =>
        InRange(field, least, most, Read<int>(field, NumberIn));

    public int? Whole(Field field, int least, int most) =>
        Amount(field, least, most) is not { } number ? null
        : double.IsInteger(number) ? (int)number
        : throw Error(field, $"expected a whole number, found {Names.Quote(Text(field)!)}");

    public double? Duration(Field field, bool isLong = false) =>
        InRange(
            field,
            0,
            JsonValue.Largest,
            Read(
                field,
                static (table, column, cell, isLong) =>
                    cell.Number * NumberText.SecondsIn(column.Unit) ?? table.DurationOf(column, cell.Text, isLong),
                isLong
            )
        );

    public bool? Flag(Field field) =>
        Text(field)?.ToLowerInvariant() switch
        {
            null => null,
            "yes" or "y" or "true" or "1" or "x" or "ja" => true,
            "no" or "n" or "false" or "0" or "nein" => false,
            var other => throw Error(field, $"expected yes or no, found {Names.Quote(other)}"),
        };

    public Place? Place(PlaceFields fields)
    {
        if (Text(fields.LatLon) is { } pair)
            return Caught(fields.LatLon, pair, text => TablePlaces.Parse(text, onGlobe: true));
        if (
            Pair(fields.X, fields.Y, Amount(fields.X, -JsonValue.Largest), Amount(fields.Y, -JsonValue.Largest))
            is var (x, y)
        )
            return Contracts.Place.OnPlane(x, y);
        var degrees = Pair(
            fields.Lat,
            fields.Lon,
            Read(fields.Lat, DegreesIn, "NS"),
            Read(fields.Lon, DegreesIn, "EW")
        );
        return degrees is var (lat, lon)
            ? Caught(Math.Abs(lat) > 90 ? fields.Lat : fields.Lon, (lat, lon), place =>
                TablePlaces.OnGlobe(place.lat, place.lon)
            )
            : null;
    }

    public DateOnly? Date(Field field) => Text(field) is { } text ? Caught(field, text, clock.Date) : null;

    public double? Time(Field field, DateOnly? date, bool isEnd = false) =>
        Text(field) is { } text ? Time(field, text, date, isEnd) : null;

    /// <summary>In order, with those that overlap joined.</summary>
    public Window[] Windows(IEnumerable<WindowFields> all, DateOnly? date)
    {
        List<Window> windows = [];
        foreach (var fields in all)
        {
            if (Text(fields.From) is not null || Text(fields.To) is not null)
                windows.Add(Window(fields.From, Text(fields.From), fields.To, Text(fields.To), date));
            if (Text(fields.Both) is not { } both)
                continue;
            var reader = clock;
            foreach (var (from, to) in Caught(fields.Both, both, text => reader.Stretches(text).ToArray()))
                windows.Add(Window(fields.Both, from, fields.Both, to, date));
        }
        return Contracts.Window.Joined(windows);
    }

    /// <summary>The text in the columns that no field reads.</summary>
    public JsonElement? Meta(IReadOnlyList<(Column Column, string Key)> carried)
    {
        if (carried.Count == 0)
            return null;
        var json = new ArrayBufferWriter<byte>();
        using (
            var writer = new Utf8JsonWriter(
                json,
                new JsonWriterOptions
                {
                    Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            writer.WriteStartObject();
            foreach (var (column, key) in carried)
            {
                if (row[column.Index].Text.Length > LargestMeta || key.Length > LargestMeta)
                    throw table.Error(
                        row.Number,
                        column,
                        $"is longer than the {LargestMeta} bytes that a row can carry along"
                    );
                if (!row[column.Index].IsEmpty)
                    writer.WriteString(key, row[column.Index].Text);
            }
            writer.WriteEndObject();
        }
        if (json.WrittenCount > LargestMeta)
            throw Error(
                null,
                $"its unused columns hold more than the {LargestMeta} bytes that a row can carry along; remove some"
            );
        return json.WrittenCount > 2 ? JsonElement.Parse(json.WrittenSpan) : null;
    }

    private static bool IsBlank(string text) =>
        text.Length <= 4
        && text.ToLowerInvariant() is "-" or "–" or "—" or "n/a" or "na" or "null" or "none" or "nan" or @"\n";

    private static double DegreesIn(Table table, Column column, Cell cell, string sides) =>
        cell.Number ?? NumberText.Degrees(cell.Text, sides);

    /// <summary>A number may carry a unit, as in 12 kg, if the rest of its column has no other.</summary>
    private static double NumberIn(Table table, Column column, Cell cell, int _)
    {
        if ((cell.Number ?? NumberText.Plain(cell.Text)) is { } exact)
            return exact;
        if (NumberText.WithUnit(cell.Text) is not var (number, unit))
            return NumberText.Number(cell.Text, table.MarkOf(column));
        return unit.Equals(table.UnitOf(column), StringComparison.OrdinalIgnoreCase)
            ? NumberText.Number(number, table.MarkOf(column))
            : throw new CellException(
                $"{Names.Quote(cell.Text)} is in {unit}, but the column is in {table.UnitOf(column)}; use one unit"
            );
    }

    private Window Window(Field fromField, string? from, Field toField, string? to, DateOnly? date)
    {
        // In "2027-03-01 9:00" to "12:00", the end is on the day of the start.
        var reader = clock;
        var start = from is null ? (double?)null : Time(fromField, from, date, isEnd: false);
        var day = from is null ? date : Caught(fromField, from, text => reader.DateIn(text)) ?? date;
        var end = to is null ? Contracts.Window.EndOfTime : Time(toField, to, day, isEnd: true);
        var opens = start ?? Math.Min(end, clock.StartOfDay);
        if (
            to is not null
            && NumberText.IsNumeral(to)
            && end > opens
            && end - opens <= 24
            && table[toField]!.Unit.Length == 0
            && !table.IsOnPlane
        )
            throw Error(
                toField,
                $"a window from {from ?? "0"} to {to} would be seconds long; write times as 9:00, or put the unit in the headings, as in 'from (h)'"
            );
        // 22:00 to 2:00 runs overnight. A longer stretch is more likely a slip, such as 9:00 to 5:00.
        if (end < opens && end + Day - opens <= Day / 2 && !NumberText.IsNumeral(to!) && clock.DateIn(to!) is null)
            end += Day;
        return end >= opens
            ? new Window(opens, end)
            : throw Error(toField, $"ends at {to}, before it starts at {from}");
    }

    private double Time(Field field, string text, DateOnly? date, bool isEnd)
    {
        var reader = clock;
        var owner = table;
        var column = table[field]!;
        if (!NumberText.IsNumeral(text) || text.Count('.') > 1)
            return Caught(field, text, text => reader.Time(text, date, isEnd));
        var number = row[column.Index].Number
            ?? Caught(field, text, text => NumberText.Number(text, owner.MarkOf(column)));
        if (
            !double.IsInteger(number)
            && number < TableClock.EarliestUnixTime
            && column.Unit.Length == 0
            && !table.IsOnPlane
        )
            throw Error(
                field,
                $"{Names.Quote(text)} may be hours, or a spreadsheet's number for a time; write it as 9:30, or put the unit in the heading, as in 'from (h)'"
            );
        return Caught(field, text, text => reader.Time(text, number, column.Unit));
    }

    private (double, double)? Pair(Field first, Field second, double? a, double? b) =>
        a is null && b is null ? null : (a ?? throw Missing(first, second), b ?? throw Missing(second, first));

    private InputException Missing(Field absent, Field given) =>
        table.Has(absent)
            ? Error(absent, $"is empty, but {given.Name} is given")
            : Error(given, $"needs a column '{absent.Name}' too");

    private double? InRange(Field field, double least, double most, double? number) =>
        number is null || (number >= least && number <= most)
            ? number
            : throw Error(
                field,
                $"{Names.Quote(Text(field)!)} {(number < 0 && least == 0 ? "is negative" : $"is not between {least} and {most}")}"
            );

    private double? Read<TArgument>(
        Field field,
        Func<Table, Column, Cell, TArgument, double> read,
        TArgument argument = default!
    )
    {
        if (Text(field) is null)
            return null;
        var column = table[field]!;
        return Caught(field, (table, column, cell: row[column.Index], read, argument), static call =>
            call.read(call.table, call.column, call.cell, call.argument)
        );
    }

    private TResult Caught<TInput, TResult>(Field field, TInput input, Func<TInput, TResult> read)
    {
        try
        {
            return read(input);
        }
        catch (CellException bad)
        {
            throw Error(field, bad.Message);
        }
    }
}
