using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The local search of a classic ant for routes.</summary>
internal enum RoutePolish
{
    FocusedAnts,
    TwoOpt,
    Cross,
}

/// <summary>A classic colony for tours or routes: the shared rules, and how its ants see the roads.</summary>
internal sealed record ClassicDesign(ColonySettings Colony)
{
    /// <summary>An ant tries this many nearest neighbours first.</summary>
    public int Candidates { get; init; } = 30;

    /// <summary>All ants start their tours in one city, and are not spread out.</summary>
    public bool StartsInOneCity { get; init; }

    /// <summary>A recruited carrier keeps to its scout's tour with this chance at each step (q1), and then goes on by <see cref="CarrierChoice"/>.</summary>
    public double Loyalty { get; init; }
    public ChoiceRule CarrierChoice { get; init; }

    /// <summary>Each ant of an iteration opens its first route with another stop.</summary>
    public bool SpreadsFirstStops { get; init; }
    public Sight Sight { get; init; } = new Nearness();
    public RoutePolish Polish { get; init; }

    /// <summary>Equal parts of the day, each with its own trails.</summary>
    public int Periods { get; init; } = 1;
}
