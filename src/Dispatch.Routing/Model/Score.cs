using System.Runtime.CompilerServices;

namespace Dispatch.Routing.Model;

/// <summary>
/// How good a plan is, or by how much a change makes it worse. Less is better, and each part counts only when those
/// before it are equal.
/// </summary>
/// <param name="Violation">How badly commitments are broken, in seconds of lateness.</param>
/// <param name="Missing">The orders left out, weighted by priority.</param>
/// <param name="Vehicles">The vehicles used, under the fleet-first objective.</param>
/// <param name="Cost">All that has a price.</param>
internal readonly record struct Score(double Violation, double Missing, int Vehicles, double Cost)
{
    /// <summary>Smaller differences in violation are rounding.</summary>
    public const double Noise = 1e-4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score OfCost(double cost) => new(0, 0, 0, cost);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score operator +(in Score a, in Score b) =>
        new(a.Violation + b.Violation, a.Missing + b.Missing, a.Vehicles + b.Vehicles, a.Cost + b.Cost);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Score operator -(in Score a, in Score b) =>
        new(a.Violation - b.Violation, a.Missing - b.Missing, a.Vehicles - b.Vehicles, a.Cost - b.Cost);

    /// <summary>As a change: whether it is a gain, or only adds less than <paramref name="cost"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBelow(double cost)
    {
        if (Math.Abs(Violation) > Noise)
            return Violation < 0;
        if (Missing != 0)
            return Missing < 0;
        if (Vehicles != 0)
            return Vehicles < 0;
        return Cost < cost;
    }
}
