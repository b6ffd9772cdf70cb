using Dispatch.Contracts.Model;
using Dispatch.Roads;
using Dispatch.Roads.Legs;
using Dispatch.Roads.Traffic;

namespace Dispatch.Routing.TravelTimes;

/// <summary>
/// A map under one fleet's traffic, as known at one moment. Each profile's weights are made on first use, from those of
/// the conditions before. It never changes, and is thread-safe.
/// </summary>
internal sealed class StreetConditions
{
    private readonly RoadConditions roads;
    private readonly Lazy<StreetLegs>[] legs;

    /// <summary>The times at which some traffic starts or lapses, in order.</summary>
    private readonly double[] changes;

    public StreetConditions(StreetPlaces places, RoadConditions roads, double now, StreetConditions? former)
    {
        this.roads = roads with { Streets = null };
        Places = places;
        Now = now;
        Links = new LinkDelays(roads.Traffic, places);
        changes = [.. roads.TrafficChanges().Order()];

        // Weights are of no use on a map with other times.
        former = former?.Map == Map ? former : null;
        StreetLayer[] layers = [.. roads.Traffic.Select(item => StreetLayers.Of(Map, item))];
        legs = Array.ConvertAll(Enum.GetValues<StreetProfile>(), profile =>
            LegsUnder(layers, profile, former?.legs[(int)profile] is { IsValueCreated: true } made ? made.Value : null)
        );
    }

    public StreetPlaces Places { get; }

    public Streets Map => Places.Map;

    /// <summary>Traffic that had lapsed by then is left out, and traffic that had begun has always held.</summary>
    public double Now { get; }

    public LinkDelays Links { get; }

    public StreetLegs For(StreetProfile profile) => legs[(int)profile].Value;

    /// <summary>It is for one thread.</summary>
    public LegClock NewClock(StreetProfile profile) => For(profile).NewClock(TimelineProfile.Of(roads));

    /// <summary>The first moment after <paramref name="time"/> at which any traffic starts or lapses.</summary>
    public double NextChange(double time)
    {
        var index = Array.BinarySearch(changes, Math.BitIncrement(time));
        var next = index < 0 ? ~index : index;
        return next < changes.Length ? changes[next] : double.PositiveInfinity;
    }

    /// <summary>Traffic has changed the leg between two rows, for some start from now on.</summary>
    public bool Differs(StreetConditions before, StreetProfile profile, int fromRow, int toRow)
    {
        var streets = Places.For(profile);
        if (toRow < 0 || streets.At(fromRow) is not { } from || streets.At(toRow) is not { } to)
            return false;
        return Links.Differ(before.Links, fromRow, toRow) || For(profile).Differs(before.For(profile), from, to);
    }

    /// <summary>It keeps the former legs only until it is used, and never the conditions that they came from.</summary>
    private Lazy<StreetLegs> LegsUnder(StreetLayer[] layers, StreetProfile profile, StreetLegs? former) =>
        new(() =>
            (former ?? Map.For(profile)).Under(
                [.. layers, .. roads.Learnt?.For(profile) ?? []],
                Now,
                TimelineProfile.Of(roads)
            )
        );

    private sealed class TimelineProfile(SpeedStep[] steps, TimeZoneInfo zone) : ISpeedProfile
    {
        private readonly SpeedTimeline timeline = new(steps, zone);

        public double Lowest { get; } = Math.Min(1, steps.Min(step => step.Factor));

        public double Highest { get; } = Math.Max(1, steps.Max(step => step.Factor));

        public static TimelineProfile? Of(RoadConditions roads) =>
            roads.SpeedProfile.Length > 0 ? new TimelineProfile(roads.SpeedProfile, roads.Zone) : null;

        public (double From, double To, double Factor) At(double time)
        {
            var period = timeline.At(time);
            return (period.From, period.To, period.Factor);
        }
    }
}
