namespace Dispatch.Pictures.Drawing;

/// <summary>A name in a legend, after a swatch if it has a colour.</summary>
internal sealed record LegendEntry(string Name, string? Colour = null);

/// <summary>Lists names and their colours in even columns, as many as the longest name allows.</summary>
internal static class Legend
{
    private const int MaxNameLength = 32;
    private const double FontSize = 12;
    private const double SpaceAbove = 6;
    private const double RowHeight = 20;
    private const double ColumnGap = 18;
    private const double SwatchSize = 11;
    private const double SwatchGap = 6;

    public static void Draw(SvgSheet sheet, IReadOnlyList<LegendEntry> entries, int maxEntries = 42)
    {
        if (entries.Count == 0)
            return;
        if (entries.Count > maxEntries)
            entries = [.. entries.Take(maxEntries - 1), new($"and {entries.Count - maxEntries + 1} more")];

        var indent = entries[0].Colour is null ? 0 : SwatchSize + SwatchGap;
        var nameLength = Math.Min(MaxNameLength, entries.Max(entry => entry.Name.Length));
        var columnWidth = indent + ColumnGap + FontSize * SvgSheet.LetterWidth * nameLength;

        sheet.TakeStrip(SpaceAbove);
        foreach (var row in entries.Chunk((int)(SvgSheet.ContentWidth / columnWidth)))
        {
            var strip = sheet.TakeStrip(RowHeight);
            var middle = strip.Centre.Y;
            foreach (var (column, entry) in row.Index())
            {
                var left = strip.Left + column * columnWidth;
                if (entry.Colour is not null)
                    sheet.Rectangle(new Box(left, middle - SwatchSize / 2, SwatchSize, SwatchSize), entry.Colour);
                sheet.Text(
                    new Point2D(left + indent, middle),
                    entry.Name,
                    FontSize,
                    sheet.Theme.Ink,
                    maxLength: MaxNameLength
                );
            }
        }
    }
}
