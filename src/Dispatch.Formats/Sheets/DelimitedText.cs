using System.Text.RegularExpressions;
using Dispatch.Contracts.Reading;
using nietras.SeparatedValues;

namespace Dispatch.Formats.Sheets;

/// <summary>Reads CSV. The separator is the one that makes the best heading of a line near the top.</summary>
internal static class DelimitedText
{
    private const string Separators = ",;\t|";
    private const int LongestHeading = 20_000;
    private const int FewestKnownColumns = 2;

    /// <summary>
    /// Stands in for a quote that quotes nothing, as in 5" pipe, which the parser would take to open a cell.
    /// </summary>
    private const char LooseQuote = '\uFFFF';

    /// <summary>Null unless some line names at least two columns that <paramref name="countKnown"/> knows.</summary>
    public static HeadingLine? FindHeading(string text, Func<string[], int> countKnown)
    {
        HeadingLine? best = null;
        var mostKnown = FewestKnownColumns - 1;
        var linesTried = 0;
        var lineNumber = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            var line = text.AsSpan(range);
            lineNumber++;
            if (line.Trim(Separators + " \"").IsEmpty || line.Length > LongestHeading)
                continue;
            if (linesTried == Sheet.DeepestHeading)
                break;
            linesTried++;

            foreach (var separator in Separators)
            {
                if (!line.Contains(separator))
                    continue;
                var cells = line.ToString().Split(separator);
                var known = countKnown(cells);
                if (known > mostKnown)
                {
                    mostKnown = known;
                    best = new HeadingLine(separator, range.Start.Value, lineNumber, cells);
                }
            }
        }
        return best;
    }

    /// <summary>The rows from the heading on, or null if there is no heading.</summary>
    public static Sheet? Read(string text, Func<string[], int> countKnown)
    {
        if (FindHeading(text, countKnown) is not { } heading)
            return null;

        List<SheetRow> rows = [];
        try
        {
            using var reader = Open(text[heading.Offset..], heading.Separator);
            foreach (var row in reader)
            {
                var cells = new Cell[row.ColCount];
                for (var column = 0; column < cells.Length; column++)
                    cells[column] = Cell.Of(row[column].ToString().Replace(LooseQuote, '"'));
                if (Array.Exists(cells, cell => !cell.IsEmpty))
                    rows.Add(new SheetRow(heading.LineNumber + row.RowIndex, cells));
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            var failedRow = rows.Count > 0 ? rows[^1].Number + 1 : heading.LineNumber;
            throw new InputException($"row {failedRow}", "is too long to be a row of a table");
        }
        return new Sheet(null, rows) { IsCommaSeparated = heading.Separator == ',' };
    }

    private static SepReader Open(string text, char separator)
    {
        var options = Sep.New(separator).Reader() with
        {
            HasHeader = false,
            Unescape = true,
            Trim = SepTrim.Outer,
            DisableColCountCheck = true,
        };
        return options.FromText(HideLooseQuotes(text, separator));
    }

    private static string HideLooseQuotes(string text, char separator)
    {
        if (!text.Contains('"'))
            return text;

        // A match is a whole cell in quotes, from edge to edge, or else one quote alone.
        var edge = $"[\\n{separator}]";
        var quotedCellOrQuote = new Regex($"""["](?:(?<=(?:^|{edge}) *")(?>(?:[^"]+|"")*)"(?= *(?:{edge}|$)))?""");
        return quotedCellOrQuote.Replace(text, match => match.Length > 1 ? match.Value : LooseQuote.ToString());
    }
}

/// <summary>The line of a CSV file that names its columns. It starts at character <paramref name="Offset"/>.</summary>
internal sealed record HeadingLine(char Separator, int Offset, int LineNumber, string[] Headings);
