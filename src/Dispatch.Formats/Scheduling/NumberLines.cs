using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Lines that hold nothing but numbers, seen as rows or as one stream. Every number knows its line.</summary>
internal sealed class NumberLines
{
    public NumberLines(IEnumerable<TextLine> lines)
    {
        Rows = [.. lines.Select(line => Array.ConvertAll(line.Words, word => new Figure(line, line.Parse(word))))];
        Cells = [.. Rows.SelectMany(row => row)];
    }

    public Figure[][] Rows { get; }

    public Figure[] Cells { get; }

    /// <summary>The stream cut into equal rows, wherever its lines break. A line of the wrong length is the likeliest place of a fault.</summary>
    public Figure[][] Matrix(long rows, int columns, string what, TextLine header)
    {
        if (Cells.Length == rows * columns)
            return [.. Cells.Chunk(columns)];
        if (
            Rows.Count(row => row.Length == columns) * 2 >= Rows.Length
            && Array.Find(Rows, row => row.Length != columns) is { } odd
        )
            throw odd[0].Line.Error($"this row has {odd.Length} numbers, but {what} has {columns} in each");
        throw Cells.Length > rows * columns
            ? Cells[rows * columns].Line.Error($"too many numbers: {what} has {rows * columns}, found {Cells.Length}")
            : (Cells.Length > 0 ? Cells[^1].Line : header).Error(
                $"too few numbers: {what} has {rows * columns}, found {Cells.Length}"
            );
    }

    /// <summary>The error for content that fits several problems.</summary>
    public static InputException Ambiguous(TextLine line, params string[] readings) =>
        line.Error($"these numbers could be {string.Join(" or ", readings)}; say which with --problem");
}

internal readonly record struct Figure(TextLine Line, double Value)
{
    public double Amount(string what) => Line.NotNegative(Value, what);

    public int Whole(string what, int least, int most) => Line.Whole(Value, what, least, most);
}
