using System.Runtime.CompilerServices;

namespace Dispatch.Roads.Osrm;

/// <summary>A measured leg, in tenths of a second and of a metre, which is all that a road server gives.</summary>
internal readonly record struct RoadLeg(int Tenths, int Decimetres)
{
    private const double TenthsPerUnit = 10;

    public static RoadLeg Forbidden => new(-1, -1);

    // Forbidden too, because one end is too far from any road.
    public static RoadLeg StartsOffRoad => new(-1, -2);
    public static RoadLeg EndsOffRoad => new(-1, -3);

    public bool IsForbidden => Tenths < 0;

    public double Seconds
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tenths < 0 ? double.PositiveInfinity : Tenths / TenthsPerUnit;
    }

    public double Metres => Decimetres < 0 ? double.PositiveInfinity : Decimetres / TenthsPerUnit;

    /// <summary>Two places on one road segment can be given a leg a hair below zero, which counts as zero.</summary>
    public static RoadLeg Of(double seconds, double metres) => new(InTenths(seconds), InTenths(metres));

    private static int InTenths(double value) =>
        (int)Math.Clamp(Math.Round(value * TenthsPerUnit), 0, int.MaxValue - 1);
}
