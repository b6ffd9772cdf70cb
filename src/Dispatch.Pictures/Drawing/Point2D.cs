namespace Dispatch.Pictures.Drawing;

/// <summary>A point on a plane: on the sheet, on a map or among a chart's data.</summary>
internal readonly record struct Point2D(double X, double Y)
{
    public double DistanceTo(Point2D other) => double.Hypot(X - other.X, Y - other.Y);
}
