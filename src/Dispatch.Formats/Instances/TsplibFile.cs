using System.Text.RegularExpressions;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>A TSPLIB-style file cut into headers and sections, which may come in any order.</summary>
internal sealed partial class TsplibFile
{
    private const int MostNodes = 10_000_000;

    private static readonly string[] Keywords =
    [
        "NAME",
        "COMMENT",
        "TYPE",
        "DIMENSION",
        "CAPACITY",
        "VEHICLES",
        "DISTANCE",
        "SERVICE_TIME",
        "VEHICLES_MAX_DURATION",
        "EDGE_WEIGHT_TYPE",
        "EDGE_WEIGHT_FORMAT",
        "NODE_COORD_TYPE",
        "DISPLAY_DATA_TYPE",
        "NODE_COORD_SECTION",
        "DISPLAY_DATA_SECTION",
        "EDGE_WEIGHT_SECTION",
        "TOUR_SECTION",
        "DEMAND_SECTION",
        "DEPOT_SECTION",
        "TIME_WINDOW_SECTION",
        "SERVICE_TIME_SECTION",
        "PRIZE_SECTION",
        "CAPACITY_SECTION",
        "VEHICLES_DEPOT_SECTION",
        "VEHICLES_FIXED_COST_SECTION",
        "VEHICLES_UNIT_DISTANCE_COST_SECTION",
        "VEHICLES_ALLOWED_CLIENTS_SECTION",
    ];

    private readonly Dictionary<string, Entry> entries = [];
    private readonly TextLine lastLine;

    public TsplibFile(TextLine[] lines)
    {
        lastLine = lines[^1];
        Entry? section = null;
        foreach (var line in lines)
        {
            if (line.StartsWithNumber)
            {
                (section ?? throw line.Error("numbers outside any section")).Rows.Add(line);
                continue;
            }
            var match = KeywordLine().Match(line.Text);
            var keyword = match.Groups[1].Value.ToUpperInvariant();
            if (keyword == "EOF")
                break;
            if (!Keywords.Contains(keyword))
                throw line.Error(
                    section is not null && !keyword.Contains('_') && !line.Text.Contains(':')
                        ? $"expected a number, found {Names.Quote(line.Words[0])}"
                        : Names.Unknown("keyword", match.Success ? keyword : line.Text, Keywords)
                );
            var entry = new Entry(keyword, line, match.Groups[2].Value.Trim().Trim('"'));
            if (!entries.TryAdd(keyword, entry) && keyword != "COMMENT")
                throw line.Error($"{keyword} is given twice, first on line {entries[keyword].Line.Number}");
            section = keyword.EndsWith("_SECTION", StringComparison.Ordinal) ? entry : null;
            if (entry.Value.Length > 0)
                section?.Rows.Add(new TextLine(line.Number, entry.Value));
        }
        if (this["DIMENSION"] is { } size && double.TryParse(size.Value, out var claimed) && claimed > MostNodes)
            throw size.Line.Error(
                $"DIMENSION is {Names.Quote(size.Value)[1..^1]}, and at most {MostNodes} nodes are read"
            );
    }

    public Entry? this[string keyword] => entries.GetValueOrDefault(keyword);

    public static bool Recognises(TextLine[] lines) =>
        lines
            .Take(10)
            .Any(line => Keywords.Contains(KeywordLine().Match(line.Text).Groups[1].Value.ToUpperInvariant()));

    public Entry Required(string keyword) =>
        this[keyword] ?? throw lastLine.Error($"the file ends without a {keyword}");

    [GeneratedRegex(@"^([A-Za-z_]+)\s*[:=]?(.*)$")]
    private static partial Regex KeywordLine();

    /// <summary>A header with its value, or a section with its rows.</summary>
    internal sealed record Entry(string Keyword, TextLine Line, string Value)
    {
        public List<TextLine> Rows { get; } = [];

        /// <summary>The value's first word, in capitals. Some files add a remark after it.</summary>
        public string Word => Value.Split((char[]?)null, 2)[0].ToUpperInvariant();

        public double Number => Line.NotNegative(Line.Parse(Value), Keyword);

        public int Count => Line.Whole(Line.Parse(Value), Keyword);

        /// <summary>One row for each of the items numbered from 1, in that order, with the numbers after the item's own.</summary>
        public (TextLine Line, double[] Values)[] Table(int count, string countName, params string[] columns)
        {
            if (Rows.Count != count)
                throw (Rows.Count > count ? Rows[count] : Line).Error(
                    $"{Keyword} has {Rows.Count} rows, but {countName} is {count}"
                );
            var table = new (TextLine Line, double[] Values)[count];
            foreach (var row in Rows)
            {
                var numbers = columns.Length == 0 ? row.Numbers() : row.Numbers(["id", .. columns]);
                ref var slot = ref table[row.Whole(numbers[0], "the id", 1, count) - 1];
                if (slot.Line is not null)
                    throw row.Error($"id {numbers[0]} is listed twice in {Keyword}, first on line {slot.Line.Number}");
                slot = (row, numbers[1..]);
            }
            return table;
        }

        public double[] Column(int count, string countName, string column) =>
            [.. Table(count, countName, column).Select(row => row.Line.NotNegative(row.Values[0], $"the {column}"))];

        /// <summary>The section's numbers as node ids, up to the closing -1.</summary>
        public IEnumerable<int> Ids(int most) =>
            Rows.SelectMany(row => row.Numbers().Select(id => (row, id)))
                .TakeWhile(item => item.id != -1)
                .Select(item => item.row.Whole(item.id, "the node", 1, most));
    }
}
