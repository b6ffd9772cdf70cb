using System.Text.Json;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;

namespace Dispatch.Formats.Vroom;

/// <summary>Reads the simple values of a VROOM request: numbers, ids, locations, windows and matrices.</summary>
internal static class VroomValues
{
    /// <summary>VROOM's numbers are unsigned 32-bit integers.</summary>
    public const double Largest = uint.MaxValue;

    private const int MostWindows = 400;

    public static double Whole(JsonValue value)
    {
        var number = value.Number(0, Largest);
        if (!double.IsInteger(number))
            value.Expected("a whole number");
        return number;
    }

    public static double? OptionalWhole(JsonValue? value) => value is { } given ? Whole(given) : null;

    public static ulong Id(JsonValue value)
    {
        if (value.Element.ValueKind == JsonValueKind.Number && value.Element.TryGetDecimal(out var number))
        {
            if (decimal.IsInteger(number) && number is >= 0 and <= ulong.MaxValue)
                return (ulong)number;
        }
        value.Expected("an id: a whole number from 0 up");
        return 0;
    }

    /// <summary>VROOM's server also takes a number for a switch, and any but 0 turns it on.</summary>
    public static bool Switch(JsonValue? value) =>
        value switch
        {
            null => false,
            { Element.ValueKind: JsonValueKind.Number } number => number.Number(-JsonValue.Largest) != 0,
            { } flag => flag.Flag(),
        };

    /// <summary>Empty text counts as none.</summary>
    public static string? OptionalText(JsonValue? value) => value?.Text() is { Length: > 0 } text ? text : null;

    /// <summary>Reads the fields <c>name</c> and <c>name_index</c>. Null if neither is given.</summary>
    public static VroomLocation? Location(JsonFields fields, string name)
    {
        var pair = fields[name];
        var index = fields[$"{name}_index"]?.Integer();
        if (pair is null && index is null)
            return null;
        return new VroomLocation(fields.Owner.Field(name).Path, index, pair is { } given ? Coordinates(given) : null);
    }

    public static Window TimeWindow(JsonValue value)
    {
        var errorsBefore = value.ErrorCount;
        if (value.List(Whole) is [var from, var to] && from <= to)
            return new Window(from, to);
        if (value.ErrorCount == errorsBefore)
            value.Fail("expected [start, end], with the start no later than the end");
        return default;
    }

    /// <summary>Reads the field <c>time_windows</c>, and sorts it.</summary>
    public static Window[] TimeWindows(JsonFields fields)
    {
        if (fields["time_windows"] is not { } value)
            return [];

        var errorsBefore = value.ErrorCount;
        Window[] windows = [.. value.List(TimeWindow, MostWindows).OrderBy(window => window.From)];
        if (value.ErrorCount > errorsBefore)
            return windows;

        if (windows.Length == 0)
            value.Fail("is empty; leave it out for any time");
        else if (windows.Zip(windows.Skip(1)).Any(pair => pair.Second.From <= pair.First.To))
            value.Fail("windows must not overlap or touch");
        return windows;
    }

    /// <summary>Reads the fields <c>name</c> and <c>name_per_type</c>.</summary>
    public static DurationByType Duration(JsonFields fields, string name) =>
        new(OptionalWhole(fields[name]) ?? 0, ByName(fields[$"{name}_per_type"], Whole));

    /// <summary>Reads an object whose field names are the user's own, such as profiles.</summary>
    public static Dictionary<string, T> ByName<T>(JsonValue? value, Func<JsonValue, T> read)
    {
        Dictionary<string, T> items = [];
        if (value is not { } owner)
            return items;
        if (owner.Element.ValueKind != JsonValueKind.Object)
        {
            owner.Expected("an object");
            return items;
        }

        foreach (var property in owner.Element.EnumerateObject())
        {
            var printableName = Names.Quote(property.Name)[1..^1];
            var item = owner.Field(printableName, property.Value);
            if (!items.TryAdd(property.Name, read(item)))
                item.Fail("is given twice");
        }
        return items;
    }

    public static double[][]? Matrix(JsonValue? value)
    {
        if (value is not { } matrix)
            return null;

        var rows = matrix.List(MatrixRow);
        if (rows.Length == 0 && matrix.Element.ValueKind == JsonValueKind.Array)
            matrix.Fail("a matrix needs at least one row");
        var uneven = Array.FindIndex(rows, row => row.Length != rows.Length);
        if (uneven >= 0)
            matrix.Item(uneven).Fail($"has {rows[uneven].Length} cells, but the matrix has {rows.Length} rows");
        return rows;
    }

    /// <summary>As in VROOM, a further number, such as a height, is not used.</summary>
    private static double[] Coordinates(JsonValue pair)
    {
        var coordinates = pair.List(part => part.Number(-JsonValue.Largest));
        if (coordinates.Length < 2 && pair.Element.ValueKind == JsonValueKind.Array)
            pair.Fail("expected two numbers, [lon, lat]");
        return [.. coordinates.Take(2)];
    }

    /// <summary>
    /// Good cells bypass <see cref="JsonValue.List"/>: a path for each of a million would take longer than parsing
    /// them.
    /// </summary>
    private static double[] MatrixRow(JsonValue row)
    {
        if (row.Element.ValueKind != JsonValueKind.Array)
            return row.List(Whole);

        var cells = new double[row.Element.GetArrayLength()];
        var column = 0;
        foreach (var cell in row.Element.EnumerateArray())
        {
            if (cell.ValueKind == JsonValueKind.Number && cell.TryGetUInt32(out var number))
                cells[column] = number;
            else
                cells[column] = Whole(row.Item(column, cell));
            column++;
        }
        return cells;
    }
}
