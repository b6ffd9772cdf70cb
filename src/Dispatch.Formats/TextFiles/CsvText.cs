using System.Buffers;
using System.Text;

namespace Dispatch.Formats.TextFiles;

/// <summary>Writes CSV that a spreadsheet opens safely and correctly.</summary>
internal static class CsvText
{
    private const char ByteOrderMark = '\uFEFF';

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Users' text as a cell. An apostrophe keeps a spreadsheet from running it as a formula.</summary>
    public static string Cell(string text)
    {
        var looksLikeFormula = text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];
        if (looksLikeFormula)
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    /// <summary>Cells, already escaped, as one line with its line end.</summary>
    public static string Row(IEnumerable<string> cells) => string.Join(',', cells) + "\r\n";

    /// <summary>Excel misreads a table that is not plain ASCII unless it starts with a byte-order mark.</summary>
    public static string ForExcel(string table) => Ascii.IsValid(table) ? table : ByteOrderMark + table;
}
