using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;

namespace Dispatch.Routing.TravelTimes;

/// <summary>A position or a direction in space. The plane has Z = 0, and the globe is centred on the origin.</summary>
internal readonly record struct Vector(double X, double Y, double Z)
{
    public double Norm => Math.Sqrt(Dot(this));

    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Vector Of(Place place)
    {
        var (x, y, z) = Geometry.InSpace(place);
        return new Vector(x, y, z);
    }

    public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector operator -(Vector a, Vector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector operator *(Vector a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector Min(Vector a, Vector b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector Max(Vector a, Vector b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    /// <summary>Two unit vectors at right angles to this unit vector and each other. For Z they are X and Y.</summary>
    public (Vector, Vector) Perpendiculars()
    {
        var axis = Math.Abs(X) < Math.Abs(Y) || X == 0 ? new Vector(1, 0, 0) : new Vector(0, 1, 0);
        var flattened = axis - this * Dot(axis);
        var first = flattened * (1 / flattened.Norm);
        return (first, new Vector(Y * first.Z - Z * first.Y, Z * first.X - X * first.Z, X * first.Y - Y * first.X));
    }

    public double Dot(Vector other) => X * other.X + Y * other.Y + Z * other.Z;
}
