using Dispatch.Roads.Graphs;
using Dispatch.Roads.Learning;
using Dispatch.Roads.Matching;

namespace Dispatch.Live.Learning;

/// <summary>A drive along some share of an arc, which takes the map's vehicle so many seconds.</summary>
internal readonly record struct Pass(Site Site, double Share, double Usual)
{
    public static Pass Of(Drive drive, StreetGraph graph)
    {
        var ticks = drive.End - drive.Start;
        return new Pass(
            Site.Of(graph.Map, drive.Arc, Site.ModeOf(graph.Profile)),
            (double)ticks / graph.Ticks[drive.Arc],
            (ticks + drive.Delay) / Cost.TicksPerSecond
        );
    }
}

/// <summary>A hop on its streets.</summary>
/// <param name="Hop">The fixes.</param>
/// <param name="Passes">The streets, in order.</param>
/// <param name="Slot">The time of day.</param>
/// <param name="KnownFactor">What the fleet has been told of the speed: the vehicle's own, and the profile's.</param>
internal sealed record Movement(Hop Hop, Pass[] Passes, int Slot, double KnownFactor)
{
    public double Usual { get; } = Passes.Sum(pass => pass.Usual);

    /// <summary>Its seconds, without what was known to slow it.</summary>
    public double Taken => Hop.Seconds * KnownFactor;

    public double Time => Hop.To.Time;

    public Mode Mode => Passes[0].Site.Mode;
}
