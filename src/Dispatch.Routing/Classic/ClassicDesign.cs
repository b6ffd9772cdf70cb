using Dispatch.Colony.Classic;

namespace Dispatch.Routing.Classic;

/// <summary>The local search of a classic ant for routes.</summary>
internal enum RouteLocalSearch
{
    /// <summary>One focused ant at each stop, which keeps only a gain.</summary>
    FocusedAnts,

    /// <summary>2-opt within each route.</summary>
    TwoOpt,

    /// <summary>2-opt, 2-opt* and CROSS exchange.</summary>
    Cross,
}

/// <summary>A classic colony for tours or routes: the shared rules, and how its ants see the roads.</summary>
internal sealed record ClassicDesign(ColonySettings Colony)
{
    public const int UsualCandidates = 30;

    /// <summary>An ant tries this many nearest neighbours first.</summary>
    public int Candidates { get; init; } = UsualCandidates;

    /// <summary>For tours: all ants start in one city, and are not spread out.</summary>
    public bool StartsInOneCity { get; init; }

    /// <summary>
    /// For tours: a recruited carrier keeps to its scout's tour with this chance at each step (q1), and then goes on by
    /// <see cref="CarrierChoice"/>.
    /// </summary>
    public double FollowChance { get; init; }

    public ChoiceRule CarrierChoice { get; init; }

    /// <summary>For routes: each ant of an iteration opens its first route with another stop.</summary>
    public bool SpreadsFirstStops { get; init; }

    /// <summary>For routes: how an ant rates a stop, apart from its trail.</summary>
    public Visibility Visibility { get; init; } = new Nearness();

    public RouteLocalSearch LocalSearch { get; init; }

    /// <summary>For routes: equal parts of the day, each with its own trails.</summary>
    public int Periods { get; init; } = 1;
}
