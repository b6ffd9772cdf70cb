namespace Dispatch.Pictures.Drawing;

/// <summary>A rectangle whose sides are parallel to the axes. On the sheet, y runs down.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;
    public double Bottom => Top + Height;
    public Point2D Centre => new(Left + Width / 2, Top + Height / 2);
}
