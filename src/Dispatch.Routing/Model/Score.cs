using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>
/// How good a plan is, or by how much a change makes it worse. Each part counts only when those before it are equal:
/// broken commitments, orders left out (by priority), vehicles (under fleet-first), and cost.
/// </summary>
internal readonly record struct Score(double Violation, double Missing, int Vehicles, double Cost)
{
    /// <summary>Smaller differences in violation are rounding.</summary>
    public const double Noise = 1e-4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score operator +(in Score a, in Score b) =>
        new(a.Violation + b.Violation, a.Missing + b.Missing, a.Vehicles + b.Vehicles, a.Cost + b.Cost);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score operator -(in Score a, in Score b) =>
        new(a.Violation - b.Violation, a.Missing - b.Missing, a.Vehicles - b.Vehicles, a.Cost - b.Cost);

    /// <summary>As a change: it is a gain, or only adds less than <paramref name="cost"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBelow(double cost) =>
        Math.Abs(Violation) > Noise ? Violation < 0
        : Missing != 0 ? Missing < 0
        : Vehicles != 0 ? Vehicles < 0
        : Cost < cost;
}

/// <summary>One route's share of the score.</summary>
internal readonly record struct Price(double Violation, double Cost)
{
    public static Price Impossible => new(double.PositiveInfinity, double.PositiveInfinity);

    public bool IsPossible => Cost < double.PositiveInfinity;

    public static Price operator -(Price a, Price b) => new(a.Violation - b.Violation, a.Cost - b.Cost);

    public bool IsBelow(Price other) =>
        Math.Abs(Violation - other.Violation) > Score.Noise ? Violation < other.Violation : Cost < other.Cost;
}
