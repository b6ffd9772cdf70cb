namespace Dispatch.Pictures;

/// <summary>Fits points, whose y runs up, into the sheet's next strip without stretching them. The strip is only as tall as they need.</summary>
internal sealed class Frame
{
    private const double Padding = 26;
    private const double Tallest = 640;
    private const double Shortest = 180;
    private readonly Dot middle;
    private readonly Dot centre;
    private readonly double scale;
    private readonly Box box;

    public Frame(SvgSheet sheet, IReadOnlyCollection<Dot> points)
    {
        if (points.Count == 0)
            points = [default];
        double left = points.Min(dot => dot.X);
        double width = points.Max(dot => dot.X) - left;
        double low = points.Min(dot => dot.Y);
        double height = points.Max(dot => dot.Y) - low;
        scale =
            Math.Min((SvgSheet.Width - 2 * SvgSheet.Margin - 4 * Padding) / width, Tallest / height) is var snug
            && double.IsFinite(snug)
                ? snug
                : 1;
        box = sheet.Take(Math.Max(Shortest, height * scale) + 2 * Padding);
        sheet.Rectangle(box, "none", outline: sheet.Theme.Grid);
        middle = new Dot(left + width / 2, low + height / 2);
        centre = new Dot(box.Left + box.Width / 2, box.Top + box.Height / 2);
    }

    public Dot this[Dot point] => new(centre.X + (point.X - middle.X) * scale, centre.Y - (point.Y - middle.Y) * scale);

    /// <summary>The nearest spot of the sheet that is well within the frame.</summary>
    public Dot Inside(Dot spot) =>
        new(
            Math.Clamp(spot.X, box.Left + Padding, box.Right - Padding),
            Math.Clamp(spot.Y, box.Top + Padding, box.Bottom - Padding)
        );
}
