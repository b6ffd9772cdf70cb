namespace Dispatch.Pictures;

/// <summary>A point on a plane: on the sheet, on a map or among a chart's data.</summary>
internal readonly record struct Dot(double X, double Y)
{
    public double DistanceTo(Dot other) => double.Hypot(X - other.X, Y - other.Y);
}
