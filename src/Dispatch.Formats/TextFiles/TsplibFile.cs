using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;

namespace Dispatch.Formats.TextFiles;

/// <summary>A TSPLIB-style file cut into headers and sections, which may come in any order.</summary>
internal sealed partial class TsplibFile
{
    private const int MostNodes = 10_000_000;
    private const int LinesToRecognise = 10;

    /// <summary>The sections that have a row for each vehicle.</summary>
    public static readonly string[] PerVehicleSections =
    [
        "CAPACITY_SECTION",
        "VEHICLES_DEPOT_SECTION",
        "VEHICLES_RELOAD_DEPOT_SECTION",
        "VEHICLES_FIXED_COST_SECTION",
        "VEHICLES_UNIT_DISTANCE_COST_SECTION",
        "VEHICLES_ALLOWED_CLIENTS_SECTION",
        "VEHICLES_MAX_DURATION_SECTION",
        "VEHICLES_MAX_DISTANCE_SECTION",
        "VEHICLES_MAX_RELOADS_SECTION",
    ];

    private static readonly string[] Keywords =
    [
        "NAME",
        "COMMENT",
        "TYPE",
        "DIMENSION",
        "CAPACITY",
        "VEHICLES",
        "DISTANCE",
        "SCALE",
        "SERVICE_TIME",
        "VEHICLES_MAX_DURATION",
        "VEHICLES_MAX_DISTANCE",
        "VEHICLES_MAX_RELOADS",
        "EDGE_WEIGHT_TYPE",
        "EDGE_WEIGHT_FORMAT",
        "NODE_COORD_TYPE",
        "DISPLAY_DATA_TYPE",
        "NODE_COORD_SECTION",
        "DISPLAY_DATA_SECTION",
        "EDGE_WEIGHT_SECTION",
        "TOUR_SECTION",
        "DEMAND_SECTION",
        "BACKHAUL_SECTION",
        "DEPOT_SECTION",
        "TIME_WINDOW_SECTION",
        "SERVICE_TIME_SECTION",
        "RELEASE_TIME_SECTION",
        "PRIZE_SECTION",
        .. PerVehicleSections,
    ];

    private readonly Dictionary<string, TsplibEntry> entries = [];
    private readonly TextLine lastLine;

    public TsplibFile(TextLine[] lines)
    {
        lastLine = lines[^1];
        ReadEntries(lines);
        EnsureDimensionFits();
    }

    public TsplibEntry? this[string keyword] => entries.GetValueOrDefault(keyword);

    public static bool Recognises(TextLine[] lines) =>
        lines.Take(LinesToRecognise).Any(line => Keywords.Contains(Parse(line).Keyword) && !IsRowOfTable(line));

    public bool Has(string keyword) => entries.ContainsKey(keyword);

    public TsplibEntry Required(string keyword) =>
        this[keyword] ?? throw lastLine.Error($"the file ends without a {keyword}");

    /// <summary>A table's first heading may well be a keyword, as in 'name,address'.</summary>
    private static bool IsRowOfTable(TextLine line) =>
        !line.Text.Contains(':') && (line.Text.ContainsAny(',', ';', '|') || line.Text.Count('\t') > 1);

    /// <summary>The keyword is empty if the line does not start with a word.</summary>
    private static TsplibEntry Parse(TextLine line)
    {
        var match = KeywordLine().Match(line.Text);
        var keyword = match.Groups["keyword"].Value.ToUpperInvariant();
        return new TsplibEntry(keyword, line, match.Groups["value"].Value.Trim().Trim('"'));
    }

    private static InputException UnknownKeyword(TsplibEntry entry, bool isInSection)
    {
        var line = entry.Line;
        var looksLikeKeyword = entry.Keyword.Contains('_') || line.Text.Contains(':');
        if (isInSection && !looksLikeKeyword)
            return line.Error($"expected a number, found {Names.Quote(line.Words[0])}");
        return line.Error(
            TsplibNames.NotRead("keyword", entry.Keyword.Length > 0 ? entry.Keyword : line.Text, Keywords)
        );
    }

    private void ReadEntries(TextLine[] lines)
    {
        TsplibEntry? section = null;
        foreach (var line in lines)
        {
            if (line.StartsWithNumber)
            {
                if (section is null)
                    throw line.Error("numbers outside any section");
                section.Rows.Add(line);
                continue;
            }

            var entry = Parse(line);
            if (entry.Keyword == "EOF")
                break;
            if (!Keywords.Contains(entry.Keyword))
                throw UnknownKeyword(entry, isInSection: section is not null);
            if (!entries.TryAdd(entry.Keyword, entry) && entry.Keyword != "COMMENT")
                throw line.Error($"{entry.Keyword} is given twice, first on line {entries[entry.Keyword].Line.Number}");

            // A section's first row may share a line with its keyword.
            section = entry.IsSection ? entry : null;
            if (entry.Value.Length > 0)
                section?.Rows.Add(new TextLine(line.Number, entry.Value));
        }
    }

    private void EnsureDimensionFits()
    {
        if (this["DIMENSION"] is { } dimension && double.TryParse(dimension.Value, out var size) && size > MostNodes)
        {
            var unquoted = Names.Quote(dimension.Value)[1..^1];
            throw dimension.Line.Error($"DIMENSION is {unquoted}, and at most {MostNodes} nodes are read");
        }
    }

    [GeneratedRegex(@"^(?<keyword>[A-Za-z_]+)\s*[:=]?(?<value>.*)$")]
    private static partial Regex KeywordLine();
}
