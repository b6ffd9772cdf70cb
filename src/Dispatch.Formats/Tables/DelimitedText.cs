using System.Text.RegularExpressions;
using Dispatch.Contracts;
using nietras.SeparatedValues;

namespace Dispatch.Formats;

/// <summary>Reads CSV. The separator is the one that makes the best heading of a line near the top.</summary>
internal static class DelimitedText
{
    private const string Separators = ",;\t|";
    private const int LongestHeading = 20_000;

    /// <summary>Stands in for a quote that quotes nothing, as in 5" pipe, which the parser would take to open a cell.</summary>
    private const char LooseQuote = '\uFFFF';

    /// <summary>Null unless some line names at least two columns that <paramref name="count"/> knows.</summary>
    public static (char Separator, int Offset, int Line, string[] Headings)? FindHeading(
        string text,
        Func<string[], int> count
    )
    {
        (char, int, int, string[])? best = null;
        var most = 1;
        var seen = 0;
        var number = 0;
        foreach (var range in text.AsSpan().Split('\n'))
        {
            var line = text.AsSpan(range);
            number++;
            if (line.Trim(Separators + " \"").IsEmpty || line.Length > LongestHeading)
                continue;
            if (++seen > Table.DeepestHeading)
                break;
            foreach (var separator in Separators)
            {
                if (!line.Contains(separator))
                    continue;
                var cells = line.ToString().Split(separator);
                if (count(cells) is var known && known > most)
                {
                    most = known;
                    best = (separator, range.Start.Value, number, cells);
                }
            }
        }
        return best;
    }

    /// <summary>The rows from the heading on, or null if there is no heading.</summary>
    public static Sheet? Read(string text, Func<string[], int> count)
    {
        if (FindHeading(text, count) is not var (separator, offset, firstLine, _))
            return null;
        List<SheetRow> rows = [];
        try
        {
            using var reader = Sep.New(separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        Unescape = true,
                        Trim = SepTrim.Outer,
                        DisableColCountCheck = true,
                    }
                )
                .FromText(HideLooseQuotes(text[offset..], separator));
            foreach (var row in reader)
            {
                var cells = new Cell[row.ColCount];
                for (var column = 0; column < cells.Length; column++)
                    cells[column] = Cell.Of(row[column].ToString().Replace(LooseQuote, '"'));
                if (Array.Exists(cells, cell => !cell.IsEmpty))
                    rows.Add(new SheetRow(firstLine + row.RowIndex, cells));
            }
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new InputException(
                $"row {(rows.Count > 0 ? rows[^1].Number + 1 : firstLine)}",
                "is too long to be a row of a table"
            );
        }
        return new Sheet(null, rows) { HasCommas = separator == ',' };
    }

    private static string HideLooseQuotes(string text, char separator)
    {
        if (!text.Contains('"'))
            return text;
        var edge = $"[\\n{separator}]";
        var quotedCellOrQuote = new Regex($"""["](?:(?<=(?:^|{edge}) *")(?>(?:[^"]+|"")*)"(?= *(?:{edge}|$)))?""");
        return quotedCellOrQuote.Replace(text, match => match.Length > 1 ? match.Value : LooseQuote.ToString());
    }
}
