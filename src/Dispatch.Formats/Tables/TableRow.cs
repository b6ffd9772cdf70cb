using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>
/// Reads the fields of one row, apart from its times (see <see cref="RowTimes"/>). Each method gives null for an empty
/// cell, and throws an error with the row and the column for a bad one.
/// </summary>
internal readonly struct TableRow(Table table, SheetRow row)
{
    private const int LongestId = 128;
    private const int LongestPlaceholder = 4;

    private static readonly char[] ListSeparators = [',', ';', '|', '\n'];

    /// <summary>Its uses capture nothing, so that reading a number allocates nothing.</summary>
    private delegate double NumberReader(TableNumbers numbers, Column column, Cell cell);

    public Table Table => table;

    public SheetRow Source => row;

    public int Number => row.Number;

    public Cell this[Column column] => row[column.Index];

    /// <summary>For a word in a column that the table can do without, it also says how to go on.</summary>
    public InputException Error(Field? field, string message)
    {
        var column = field is null ? null : table[field];
        var isOptionalWord = field is { IsOptional: true } && Text(field) is [var first, ..] && char.IsLetter(first);
        if (isOptionalWord && table.Choice(ColumnChoice.NoField, column!) is { } choice)
        {
            var lead = message.EndsWith('?') ? " Correct" : "; correct";
            message += $"{lead} it, or leave the column unread with {choice}";
        }
        return table.Error(row.Number, column, message);
    }

    public static bool IsPlaceholder(string text) =>
        text.Length <= LongestPlaceholder
        && text.ToLowerInvariant() is "-" or "–" or "—" or "n/a" or "na" or "null" or "none" or "nan" or @"\n";

    /// <summary>A dash, NULL or N/A stands for no value, except in text, where it may be a name.</summary>
    public string? Text(Field field)
    {
        if (table[field] is not { } column)
            return null;

        var text = row[column.Index].Text;
        var hasNoValue = text.Length == 0 || (field.Kind != FieldKind.Text && IsPlaceholder(text));
        return hasNoValue ? null : text;
    }

    public string? Id(Field field)
    {
        var id = Text(field);
        return id?.Length > LongestId ? throw Error(field, $"an id has at most {LongestId} characters") : id;
    }

    public string[] List(Field field)
    {
        if (Text(field) is not { } text || IsPlaceholder(text))
            return [];
        return text.Split(ListSeparators, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    public bool? Flag(Field field) =>
        Text(field)?.ToLowerInvariant() switch
        {
            null => null,
            "yes" or "y" or "true" or "1" or "x" or "ja" or "oui" or "si" or "sí" or "sim" or "wahr" or "vrai" => true,
            "no" or "n" or "false" or "0" or "nein" or "non" or "não" or "nao" or "nee" or "falsch" or "faux" => false,
            var other => throw Error(field, $"expected yes or no, found {Names.Quote(other)}"),
        };

    public double? Amount(Field field, double least = 0, double most = JsonValue.Largest)
    {
        var amount = Read(field, static (numbers, column, cell) => numbers.Amount(column, cell));
        return InRange(field, amount, least, most);
    }

    /// <summary>An amount in <paramref name="unit"/>, which is also that of a column that names none.</summary>
    public double? AmountIn(string unit, Field field, double most = JsonValue.Largest)
    {
        if (Amount(field, most: most) is not { } amount)
            return null;

        var given = table.Numbers.UnitOf(table[field]!) ?? unit;
        return Units.Convert(amount, given, unit)
            ?? throw Error(field, $"is in {Names.Quote(given)}, which cannot be converted to {unit}");
    }

    public int? Whole(Field field, int least, int most)
    {
        if (Amount(field, least, most) is not { } number)
            return null;
        if (!double.IsInteger(number))
            throw Error(field, $"expected a whole number, found {Names.Quote(Text(field)!)}");
        return (int)number;
    }

    /// <summary>In seconds. 1:30 is hours and minutes where a duration <paramref name="isLong"/>.</summary>
    public double? Duration(Field field, bool isLong = false)
    {
        var seconds = isLong
            ? Read(field, static (numbers, column, cell) => numbers.Duration(column, cell, isLong: true))
            : Read(field, static (numbers, column, cell) => numbers.Duration(column, cell, isLong: false));
        return InRange(field, seconds, 0, JsonValue.Largest);
    }

    public Place? Location(PlaceFields fields) =>
        LocationInOneCell(fields.LatLon) ?? LocationOnPlane(fields) ?? LocationOnGlobe(fields);

    /// <summary>Throws if a place that was read from these fields lies where it cannot be meant.</summary>
    public void EnsurePlausible(Place place, PlaceFields fields, Place? middle)
    {
        if (TablePlaces.WhyImplausible(place, middle) is { } reason)
            throw Error(table.Has(fields.Lat) ? fields.Lat : fields.LatLon, reason);
    }

    private Place? LocationInOneCell(Field field)
    {
        try
        {
            return Text(field) is { } text ? TablePlaces.Parse(text, isOnGlobe: true) : null;
        }
        catch (CellException error)
        {
            throw Error(field, error.Message);
        }
    }

    private Place? LocationOnPlane(PlaceFields fields)
    {
        var x = Amount(fields.X, least: -JsonValue.Largest);
        var y = Amount(fields.Y, least: -JsonValue.Largest);
        if (x is null && y is null)
            return null;
        return Place.OnPlane(x ?? throw Missing(fields.X, fields.Y), y ?? throw Missing(fields.Y, fields.X));
    }

    private Place? LocationOnGlobe(PlaceFields fields)
    {
        var givenLat = Read(fields.Lat, static (_, _, cell) => cell.Number ?? DegreesText.ParseLatitude(cell.Text));
        var givenLon = Read(fields.Lon, static (_, _, cell) => cell.Number ?? DegreesText.ParseLongitude(cell.Text));
        if (givenLat is null && givenLon is null)
            return null;

        var lat = givenLat ?? throw Missing(fields.Lat, fields.Lon);
        var lon = givenLon ?? throw Missing(fields.Lon, fields.Lat);
        try
        {
            return TablePlaces.OnGlobe(lat, lon);
        }
        catch (CellException error)
        {
            throw Error(Globe.IsLatitude(lat) ? fields.Lon : fields.Lat, error.Message);
        }
    }

    private InputException Missing(Field absent, Field given) =>
        table.Has(absent)
            ? Error(absent, $"is empty, but {given.Name} is given")
            : Error(given, $"needs a column '{absent.Name}' too");

    private double? InRange(Field field, double? number, double least, double most)
    {
        if (number is null || (number >= least && number <= most))
            return number;

        var fault = number < 0 && least == 0 ? "is negative" : $"is not between {least} and {most}";
        throw Error(field, $"{Names.Quote(Text(field)!)} {fault}");
    }

    private double? Read(Field field, NumberReader read)
    {
        if (Text(field) is null)
            return null;

        var column = table[field]!;
        try
        {
            return read(table.Numbers, column, row[column.Index]);
        }
        catch (CellException error)
        {
            throw Error(field, error.Message);
        }
    }
}
