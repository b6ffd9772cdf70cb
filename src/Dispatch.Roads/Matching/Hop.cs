using Dispatch.Roads.Graphs;

namespace Dispatch.Roads.Matching;

/// <summary>A vehicle's move from one fix to a later one, with the fixes around it that help to place it.</summary>
internal sealed record Hop(Fix? Before, Fix From, Fix To, Fix After)
{
    /// <summary>No vehicle is faster, so a fix that says so has jumped.</summary>
    private const double TopMetresPerSecond = 55;

    // A way that is longer than so many straight lines and some metres is more likely wrong than driven.
    private const double LongestWay = 2;
    private const double SpareMetres = 40;

    public double Seconds => To.Time - From.Time;

    /// <summary>Along the straight line.</summary>
    public double Metres => From.MetresTo(To.Point);

    /// <summary>In metres a second, from its end to the next fix.</summary>
    public double SpeedAfter => SpeedBetween(To, After);

    /// <summary>Null if it cannot be placed on the streets with confidence.</summary>
    public Drive[]? Match(MapMatcher matcher, StreetGraph graph)
    {
        Fix[] fixes = Before is null ? [From, To, After] : [Before, From, To, After];
        var hasJumped = fixes.Zip(fixes[1..], SpeedBetween).Any(speed => speed > TopMetresPerSecond);
        if (hasJumped || matcher.Match(fixes) is not [.., var way, _])
            return null;

        var metres = way.Sum(drive => graph.Decimetres(drive.Arc, drive.Start, drive.End)) / Cost.DecimetresPerMetre;
        var isBelievable = metres >= Metres / LongestWay && metres <= LongestWay * Metres + SpareMetres;
        return isBelievable ? way : null;
    }

    private static double SpeedBetween(Fix from, Fix to) => from.MetresTo(to.Point) / (to.Time - from.Time);
}
