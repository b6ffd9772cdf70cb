using Dispatch.Roads.Graphs;
using Dispatch.Roads.Hierarchies;
using Dispatch.Roads.Traffic;

namespace Dispatch.Roads.Legs;

/// <summary>Both are infinite if there is no way.</summary>
internal readonly record struct Leg(double Seconds, double Metres)
{
    public static Leg Of(double cost) => new(Cost.Seconds(cost), Cost.Metres(cost));
}

/// <summary>
/// The legs between any places of one profile's graph, under some traffic. There is no table: a leg is read off the
/// labels of its two places, which are made when they are first needed. It never changes, and is thread-safe.
/// </summary>
internal sealed class StreetLegs
{
    private readonly Weights empty;

    /// <summary>The factor that is on every street now: the speed profile's, and that of traffic everywhere.</summary>
    private readonly double factorNow;

    /// <summary>Lets later legs name these without keeping them alive.</summary>
    private readonly object identity = new();
    private TrafficChange? lastChange;

    /// <summary>On empty roads.</summary>
    public StreetLegs(Weights empty)
        : this(empty, new StreetTraffic(empty.Hierarchy.Graph, [], now: 0), profile: null, [empty]) { }

    private StreetLegs(Weights empty, StreetTraffic traffic, ISpeedProfile? profile, Weights[] known)
    {
        this.empty = empty;
        Traffic = traffic;
        Sets = new WeightSets(traffic, profile, known);
        factorNow = traffic.Epochs[0].Factor * (profile?.At(traffic.Now).Factor ?? 1);
        FastestPace = traffic.HighestFactor * Math.Max(1, profile?.Highest ?? 1);
    }

    public StreetGraph Graph => Traffic.Graph;

    public StreetTraffic Traffic { get; }

    public WeightSets Sets { get; }

    public bool HasTraffic => Traffic.Pieces.Count > 0 || Traffic.Epochs.Any(epoch => epoch.Everywhere is not null);

    /// <summary>No leg takes less than its time on the empty road, divided by this.</summary>
    public double FastestPace { get; }

    /// <summary>The same streets under other traffic. Only what differs from these legs is customised again.</summary>
    /// <param name="layers">All that hold or will.</param>
    /// <param name="now">What has lapsed by then is dropped, and what has begun counts as always having held.</param>
    /// <param name="profile">The speed profile that their clocks will be given. It is not kept.</param>
    public StreetLegs Under(IReadOnlyList<StreetLayer> layers, double now, ISpeedProfile? profile = null) =>
        new(empty, new StreetTraffic(Graph, layers, now), profile, [empty, .. Sets.All]);

    /// <summary>The empty roads of a graph that differs from this one only in its times.</summary>
    public StreetLegs Retimed(Func<StreetGraph, StreetGraph> retime) =>
        new(new Weights(empty.Hierarchy with { Graph = retime(Graph) }));

    public LegClock NewClock(ISpeedProfile? profile = null) => new(this, profile);

    /// <summary>With no traffic and no speed profile.</summary>
    public Leg Empty(StreetPlace from, StreetPlace to) => Leg.Of(empty.CostOf(from, to));

    /// <summary>For a place whose <see cref="EmptyCost"/> is asked for often.</summary>
    public LegEnd EndAt(StreetPlace place) => empty.EndAt(place);

    /// <summary>The <see cref="Cost"/> of the <see cref="Empty"/> leg.</summary>
    public double EmptyCost(in LegEnd from, in LegEnd to) => empty.CostOf(from, to);

    /// <summary>As if the traffic and the speed profile stayed as they are now.</summary>
    public Leg Now(StreetPlace from, StreetPlace to)
    {
        var leg = Leg.Of(Sets.Now.CostOf(from, to));
        return leg.Seconds > 0 ? leg with { Seconds = leg.Seconds / factorNow } : leg;
    }

    /// <summary>
    /// The cost of a leg whose best path is the same at all times, and never changes pace. Else null.
    /// </summary>
    public double? SteadyCost(StreetPlace from, StreetPlace to)
    {
        var worst = Sets[Sets.Worst].CostOf(from, to);
        return Sets.Best == Sets.Worst || Sets[Sets.Best].CostOf(from, to) == worst ? worst : null;
    }

    /// <summary>Traffic has changed how long or how far the leg is, for some start from now on.</summary>
    public bool Differs(StreetLegs before, StreetPlace from, StreetPlace to) =>
        new LegComparison(before, this, from, to).Differs();

    /// <summary>It is asked about the same former legs many times in a row, so the last answer is kept.</summary>
    public TrafficChange ChangeSince(StreetLegs before)
    {
        if (lastChange is { } known && known.Since == before.identity)
            return known;

        var isEverywhere = Traffic
            .Epochs.Concat(before.Traffic.Epochs)
            .Select(epoch => Math.Max(epoch.From, Traffic.Now))
            .Any(time => FactorAt(time) != before.FactorAt(time));
        var change = new TrafficChange(before.identity, isEverywhere, ChangedRegion.Between(before.Traffic, Traffic));
        lastChange = change;
        return change;
    }

    private double FactorAt(double time) => Traffic.Epochs[Traffic.EpochAt(time)].Factor;
}

/// <param name="Since">Stands for the former legs.</param>
/// <param name="IsEverywhere">The factor that is on every street has changed, for some time from now on.</param>
/// <param name="Region">Null if the traffic of no single arc has changed.</param>
internal sealed record TrafficChange(object Since, bool IsEverywhere, ChangedRegion? Region);
