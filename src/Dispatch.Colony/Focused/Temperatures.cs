namespace Dispatch.Colony.Focused;

/// <summary>The temperature at one moment of a round, where trails are flat and where they are settled.</summary>
internal readonly record struct Temperatures(double Flat, double Settled)
{
    /// <summary>
    /// Flat trails start at <paramref name="hot"/> and settled ones at <paramref name="warm"/>. Both fall
    /// geometrically, and meet at <paramref name="cold"/> when the round ends.
    /// </summary>
    public static Temperatures At(double progress, double hot, double warm, double cold) =>
        new(hot * Math.Pow(cold / hot, progress), warm * Math.Pow(cold / warm, progress));
}
