using System.Globalization;
using System.Text.RegularExpressions;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;
using nietras.SeparatedValues;

namespace Dispatch.Simulator.Feeds;

/// <summary>
/// The file that OSRM takes as <c>--segment-speed-file</c>: on each line two OpenStreetMap node ids and a speed in
/// km/h, which further cells may follow. It has no heading, but one that was added is passed over, as is a title.
/// </summary>
internal static partial class SegmentSpeeds
{
    private const int CellsOfSegment = 3;

    /// <summary>It takes 101.0, and refuses 101.5.</summary>
    private const NumberStyles WholeNumber = NumberStyles.Integer | NumberStyles.AllowDecimalPoint;

    public static bool Recognises(string text)
    {
        var top = RowsOf(text).Take(Sheet.DeepestHeading).Select(row => row.Cells).SkipWhile(IsTitleOrHeading);
        return top.FirstOrDefault() is { } first && IsSegment(first);
    }

    public static SpeedFeed Read(string text)
    {
        var rows = RowsOf(text).SkipWhile(row => IsTitleOrHeading(row.Cells));

        // As in OSRM, the last line for a segment holds.
        var segments = rows.Select(row => SegmentOf(row.Cells, row.Line))
            .GroupBy(segment => (segment.Nodes![0], segment.Nodes[1]), (_, lines) => lines.Last());
        return new SpeedFeed([new TrafficSnapshot(SpeedFeed.Key, [.. segments])]);
    }

    /// <summary>Any other heading, such as <c>from,to,speed</c>, is that of another kind of table.</summary>
    private static bool IsTitleOrHeading(string[] cells)
    {
        var namesNodes = cells is [var from, var to, _, ..] && NamesNode(from) && NamesNode(to);
        var isTitle = cells.Count(cell => cell.Length > 0) < CellsOfSegment && NodeOf(cells[0]) is null;
        return namesNodes || isTitle;
    }

    private static bool NamesNode(string cell) =>
        cell.Contains("osm", StringComparison.OrdinalIgnoreCase)
        || cell.Contains("node", StringComparison.OrdinalIgnoreCase);

    private static bool IsSegment(string[] cells) =>
        cells is [var from, var to, _, ..] && NodeOf(from) is not null && NodeOf(to) is not null;

    private static long? NodeOf(string cell)
    {
        var digits = InThousands().IsMatch(cell) ? string.Concat(cell.Where(char.IsAsciiDigit)) : cell;
        var isWhole = long.TryParse(digits, WholeNumber, CultureInfo.InvariantCulture, out var node);
        return isWhole && Math.Abs((double)node) <= JsonValue.Largest ? node : null;
    }

    /// <summary>As a spreadsheet shows a long id. 101.000 is not one, but 101 with three decimals.</summary>
    [GeneratedRegex(@"^(?!\d+\.000$)[0-9]{1,3}([,.\s][0-9]{3})+$")]
    private static partial Regex InThousands();

    private static string[] CellsOf(string line)
    {
        var separator = "\t;".FirstOrDefault(line.Contains, ',');
        if (!line.Contains('"'))
            return line.Split(separator);

        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.Outer })
            .FromText(line);
        reader.MoveNext();
        return reader.Current[..].ToStringsArray();
    }

    private static IEnumerable<(string[] Cells, int Line)> RowsOf(string text)
    {
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            var cells = Array.ConvertAll(CellsOf(line), cell => Cell.Of(cell.Trim()).Text);
            var isExcelHint = line.StartsWith("sep=", StringComparison.Ordinal);
            if (!isExcelHint && Array.Exists(cells, cell => cell.Length > 0))
                yield return (cells, index + 1);
        }
    }

    private static RoadSegment SegmentOf(string[] cells, int line)
    {
        if (!IsSegment(cells))
            throw new InputException($"line {line}", "expected two node ids and a speed in km/h, such as 101,102,35");
        return new RoadSegment(Line: null, Factor: null)
        {
            Nodes = [NodeOf(cells[0])!.Value, NodeOf(cells[1])!.Value],
            SpeedKmh = FeedSpeed.Read(cells[2], $"line {line}"),
        };
    }
}
