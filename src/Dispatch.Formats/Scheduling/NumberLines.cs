using Dispatch.Contracts.Reading;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Formats.Scheduling;

/// <summary>Lines that hold nothing but numbers, seen as rows or as one stream. Every number knows its line.</summary>
internal sealed class NumberLines
{
    public NumberLines(IEnumerable<TextLine> lines)
    {
        Rows = [.. lines.Select(NumbersOn)];
        All = [.. Rows.SelectMany(row => row)];
    }

    /// <summary>The numbers of each line.</summary>
    public FileNumber[][] Rows { get; }

    public FileNumber[] All { get; }

    /// <summary>The error for content that fits several problems.</summary>
    public static InputException Ambiguous(TextLine line, params string[] readings) =>
        line.Error($"these numbers could be {string.Join(" or ", readings)}; say which with --problem");

    /// <summary>Whether at least half of the lines have this many numbers.</summary>
    public bool HasMostlyRowsOf(int length) => Rows.Count(row => row.Length == length) * 2 >= Rows.Length;

    /// <summary>
    /// The stream cut into equal rows, wherever its lines break. Errors call the matrix <paramref name="what"/>, and
    /// blame its <paramref name="header"/> if there are no numbers at all.
    /// </summary>
    public FileNumber[][] Matrix(long rows, int columns, string what, TextLine header)
    {
        var needed = rows * columns;
        if (All.Length == needed)
            return [.. All.Chunk(columns)];

        // A line of the wrong length is the likeliest place of a fault.
        if (HasMostlyRowsOf(columns) && Array.Find(Rows, row => row.Length != columns) is { } odd)
            throw odd[0].Error($"this row has {odd.Length} numbers, but {what} has {columns} in each");
        if (All.Length > needed)
            throw All[needed].Error($"too many numbers: {what} has {needed}, found {All.Length}");

        var lastLine = All.Length > 0 ? All[^1].Line : header;
        throw lastLine.Error($"too few numbers: {what} has {needed}, found {All.Length}");
    }

    private static FileNumber[] NumbersOn(TextLine line) =>
        Array.ConvertAll(line.Words, word => new FileNumber(line, line.Parse(word)));
}

/// <summary>A number with the line that it stands on, for its errors.</summary>
internal readonly record struct FileNumber(TextLine Line, double Value)
{
    public InputException Error(string message) => Line.Error(message);

    public double NotNegative(string what) => Line.NotNegative(Value, what);

    public int Whole(string what, int least, int most) => Line.Whole(Value, what, least, most);
}
