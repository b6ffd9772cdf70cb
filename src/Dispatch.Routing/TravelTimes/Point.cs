using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>A place as the search holds it.</summary>
internal readonly struct Point
{
    private static int lastSerial;

    public readonly double X;
    public readonly double Y;
    public readonly double Z;

    /// <summary>The row of the matrix or the road table; 0 without one, and -1 for the end of an open route.</summary>
    public readonly int Row;

    /// <summary>Keys the legs that are cached for this point, so that a reused slot never finds another's.</summary>
    public readonly int Serial;

    /// <summary>Null is the end of an open route, which is no distance from anywhere.</summary>
    public Point(Place? place, int tableRow = 0)
    {
        (X, Y, Z) = place is null ? (double.NaN, double.NaN, double.NaN) : Geometry.InSpace(place);
        Row = place is null ? -1 : place.Index ?? tableRow;
        Serial = Interlocked.Increment(ref lastSerial);
    }

    public Vector Position => new(X, Y, Z);
}

internal readonly record struct Vector(double X, double Y, double Z)
{
    public static Vector Of(Place place)
    {
        var (x, y, z) = Geometry.InSpace(place);
        return new Vector(x, y, z);
    }

    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public double Norm => Math.Sqrt(Dot(this));

    public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector operator -(Vector a, Vector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector operator *(Vector a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    public double Dot(Vector other) => X * other.X + Y * other.Y + Z * other.Z;
}
