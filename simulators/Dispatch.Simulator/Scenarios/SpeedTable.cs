using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using nietras.SeparatedValues;

namespace Dispatch.Simulator.Scenarios;

/// <summary>
/// Reads a recorded table of speeds as traffic events. A row for the same link or area replaces the one before it.
/// </summary>
internal static class SpeedTable
{
    /// <summary>Shorter names are too like each other for a near miss to mean anything.</summary>
    private const int ShortestNameToCorrect = 4;

    private static readonly string[] PlaceColumns = ["lat", "lon", "x", "y", "index"];
    private static readonly string[] Columns =
    [
        "time",
        "until",
        "factor",
        "speed",
        "radius",
        .. PlaceColumns,
        .. PlaceColumns.Select(column => $"from_{column}"),
        .. PlaceColumns.Select(column => $"to_{column}"),
    ];

    /// <summary><paramref name="travel"/> gives the usual speed, against which a measured one is a factor.</summary>
    public static List<FleetEvent> Read(string text, Travel travel)
    {
        var lines = text.Split('\n');
        var headingAt = Array.FindIndex(lines, IsHeading);
        if (headingAt < 0)
        {
            throw new InputException(
                "",
                "is no file of speeds; expected lines of two node ids and a speed, such as 101,102,35, "
                    + "a table with 'polyline' and 'speed' columns or with a 'time' column, or a WZDx feed"
            );
        }

        var separator = "\t;".FirstOrDefault(lines[headingAt].Contains, ',');
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, DisableColCountCheck = true })
            .FromText(string.Join('\n', lines[headingAt..]));

        string[]? columns = null;
        List<FleetEvent> events = [];
        foreach (var row in reader)
        {
            if (columns is null)
            {
                columns = ColumnsOf(ValuesOf(row), headingAt + 1);
                continue;
            }

            var line = headingAt + row.LineNumberFrom;
            var cells = FilledCells(columns, ValuesOf(row), line);
            if (cells.Count > 0)
                events.Add(new SpeedTableRow(cells, line, allowsDecimalComma: separator != ',').ToEvent(travel));
        }
        return [.. events.OrderBy(change => change.Time)];
    }

    private static bool IsHeading(string line) => line.Split(',', ';', '\t').Any(cell => Normalise(cell) == "time");

    private static string Normalise(string heading) =>
        heading.Trim().Trim('"').Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');

    private static string[] ValuesOf(SepReader.Row row)
    {
        var values = new string[row.ColCount];
        for (var column = 0; column < values.Length; column++)
            values[column] = row[column].ToString().Trim();
        return values;
    }

    /// <summary>The name of each column, which is empty for one that is not ours.</summary>
    private static string[] ColumnsOf(string[] headings, int line)
    {
        var names = Array.ConvertAll(headings, Normalise);

        // A feed's table has columns of its own, but one that is nearly a missing one of ours is a slip that would lose
        // its values.
        var missing = Columns.Except(names).Where(column => column.Length >= ShortestNameToCorrect);
        foreach (var name in names.Where(name => name.Length >= ShortestNameToCorrect && !Columns.Contains(name)))
        {
            if (Names.Nearest(name, missing) is { } meant)
                throw new InputException($"line {line}", Names.Unknown("column", name, [meant]));
        }

        var columns = Array.ConvertAll(names, name => Columns.Contains(name) ? name : "");
        if (Array.Find(columns, name => name.Length > 0 && columns.Count(name) > 1) is { } repeated)
            throw new InputException($"line {line}", $"column '{repeated}' is given twice");
        return columns;
    }

    private static Dictionary<string, string> FilledCells(string[] columns, string[] values, int line)
    {
        if (values.Skip(columns.Length).Any(value => value.Length > 0))
        {
            throw new InputException(
                $"line {line}",
                $"has {values.Length} cells, but the heading has {columns.Length}"
            );
        }
        return columns.Zip(values).Where(cell => cell.First.Length > 0 && cell.Second.Length > 0).ToDictionary();
    }
}
