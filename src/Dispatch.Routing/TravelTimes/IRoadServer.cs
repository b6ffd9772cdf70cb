using System.Runtime.CompilerServices;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Knows the real roads. It may be called from many threads.</summary>
internal interface IRoadServer
{
    /// <summary>The leg from each of <paramref name="sources"/> to each of <paramref name="destinations"/>. Throws <see cref="RoadServerException"/>.</summary>
    RoadLeg[,] Table(string profile, Place[] sources, Place[] destinations);

    /// <summary>A leg as an encoded polyline: empty if there is no road, and null if it is not known yet.</summary>
    string? Shape(string profile, Place from, Place to);
}

/// <summary>The road server gave no usable answer. The message goes into plans, so it never holds the server's address.</summary>
internal sealed class RoadServerException(string message) : Exception(message);

/// <summary>A measured leg, in tenths of a second and of a metre, which is all that a road server gives.</summary>
internal readonly record struct RoadLeg(int Tenths, int Decimetres)
{
    public static RoadLeg Forbidden => new(-1, -1);

    public double Seconds
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Tenths < 0 ? double.PositiveInfinity : Tenths / 10.0;
    }

    public double Metres => Decimetres < 0 ? double.PositiveInfinity : Decimetres / 10.0;

    /// <summary>Two places on one road segment can be given a leg a hair below zero.</summary>
    public static RoadLeg Of(double seconds, double metres) => new(InTenths(seconds), InTenths(metres));

    private static int InTenths(double value) => (int)Math.Clamp(Math.Round(value * 10), 0, int.MaxValue - 1);
}
