namespace Dispatch.Pictures;

internal static class Legend
{
    private const int LongestName = 32;
    private const double RowHeight = 20;
    private const double FontSize = 12;
    private const double Swatch = 11;
    private const double Gap = 18;

    /// <summary>In even columns, as many as the longest name allows.</summary>
    public static void Draw(SvgSheet sheet, IReadOnlyList<(string Name, string? Colour)> entries, int most = 42)
    {
        if (entries.Count == 0)
            return;
        if (entries.Count > most)
            entries = [.. entries.Take(most - 1), ($"and {entries.Count - most + 1} more", null)];
        var indent = entries[0].Colour is null ? 0 : Swatch + 6;
        var width =
            indent
            + Gap
            + FontSize * SvgSheet.LetterWidth * Math.Min(LongestName, entries.Max(entry => entry.Name.Length));
        sheet.Take(6);
        foreach (var row in entries.Chunk((int)((SvgSheet.Width - 2 * SvgSheet.Margin) / width)))
        {
            var strip = sheet.Take(RowHeight);
            foreach (var (column, (name, colour)) in row.Index())
            {
                var left = strip.Left + column * width;
                var middle = strip.Top + RowHeight / 2;
                if (colour is not null)
                    sheet.Rectangle(new Box(left, middle - Swatch / 2, Swatch, Swatch), colour);
                sheet.Text(new Dot(left + indent, middle), name, FontSize, sheet.Theme.Ink, most: LongestName);
            }
        }
    }
}
