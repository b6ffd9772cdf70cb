using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>Straight distances for tracking. A matrix row with no coordinates is near only to itself.</summary>
internal static class Nearness
{
    public static double MetresTo(this Place from, Place to)
    {
        if (from.IsSameAs(to))
            return 0;

        var metres = Geometry.Distance(from, to);
        return double.IsNaN(metres) ? double.PositiveInfinity : metres;
    }

    public static bool IsWithin(this Place from, double metres, Place to) => from.MetresTo(to) <= metres;
}
