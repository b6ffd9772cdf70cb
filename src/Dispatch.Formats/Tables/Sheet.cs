namespace Dispatch.Formats;

/// <summary>A grid of cells, before anything is known of its columns. A text file's one sheet has no name.</summary>
internal sealed record Sheet(string? Name, IReadOnlyList<SheetRow> Rows)
{
    /// <summary>Commas separate its cells, so a point in a number is its decimal mark.</summary>
    public bool HasCommas { get; init; }
}

/// <summary>A row that is not empty. <paramref name="Number"/> is the one that a spreadsheet shows.</summary>
internal sealed record SheetRow(int Number, Cell[] Cells)
{
    public Cell this[int column] => column < Cells.Length ? Cells[column] : Cell.Empty;
}

/// <summary>Trimmed text. A workbook's numeric cell also has its <paramref name="Number"/>, which no decimal mark can confuse.</summary>
internal readonly record struct Cell(string Text, double? Number = null)
{
    public static Cell Empty => new("");

    public bool IsEmpty => Text.Length == 0;

    /// <summary>Text that was pasted from a web page brings invisible characters along.</summary>
    public static Cell Of(string text) =>
        new(text.Trim().Trim('\u200B', '\u200E', '\u200F', '\u202A', '\u202C', '\uFEFF').Trim());
}

/// <summary>A cell that cannot be read. Whoever catches it knows the row and the column.</summary>
internal sealed class CellException(string message) : Exception(message);
