using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Roads.Learning;
using Dispatch.Roads.Maps;
using Dispatch.Roads.Osrm;

namespace Dispatch.Routing.TravelTimes;

/// <summary>All that decides how long a leg takes.</summary>
internal sealed record RoadConditions(Travel Travel)
{
    /// <summary>A leg that is still unfinished after a year under a daily profile counts as impassable.</summary>
    public const double LongestDailyLeg = 366 * 86_400;

    /// <summary>
    /// A smaller share of a leg is rounding between two borders, and must not hold a vehicle up when it is closed.
    /// </summary>
    public const double NegligibleShare = 1e-7;

    /// <summary>A measured segment runs along a leg if it points within 30° of it and lies near it.</summary>
    public const double LeastAlignment = 0.866;

    /// <summary>How many metres from a leg's shape a segment may lie.</summary>
    public const double ShapeCorridor = 25;

    /// <summary>A road server cannot say how long the way round a closure is, so this much is added.</summary>
    public const double DiversionMetres = 1000;

    /// <summary>Of the ways that arrive within this many seconds of the first, a vehicle takes the shortest.</summary>
    public const double TiedSeconds = 1e-3;

    /// <summary>Closures of more periods than this on one leg are skirted all together, or not at all.</summary>
    public const int MostClosedPeriods = 4;

    // A leg's corridor reaches this many metres to each side, or a tenth of the leg's length if that is less.
    private const double WidestCorridor = 100;
    private const double LegLengthsPerCorridor = 10;

    /// <summary>Widens a corridor just enough to settle exact ties, which places on a grid produce.</summary>
    private const double CorridorTieBreak = 1 + 1e-7;

    /// <summary>How speeds change over each day.</summary>
    public SpeedStep[] SpeedProfile { get; init; } = [];

    /// <summary>The id of the zone whose days the profile follows, or null for UTC.</summary>
    public string? TimeZone { get; init; }

    public IReadOnlyList<TrafficEvent> Traffic { get; init; } = [];

    /// <summary>On streets, the traffic that the fleet's own vehicles have met.</summary>
    public LearntTraffic? Learnt { get; init; }

    /// <summary>On a matrix, gives each leg the profile of its class in place of <see cref="SpeedProfile"/>.</summary>
    public RoadClasses? Classes { get; init; }

    /// <summary>With <see cref="OsrmTravel"/>, the legs that have been measured. The others are estimated.</summary>
    public RoadTable? Table { get; init; }

    /// <summary>In a static problem, measures those of a result's legs that a large table only estimates.</summary>
    public IRoadServer? Server { get; init; }

    /// <summary>The known shapes of measured legs. Traffic meets any other leg on its straight line.</summary>
    public LegShapes? Shapes { get; init; }

    /// <summary>With <see cref="StreetTravel"/>, the map under this traffic. Without it, legs are estimated.</summary>
    public StreetConditions? Streets { get; init; }

    /// <summary>On streets, those of the vehicles. If there are none, that of the travel holds.</summary>
    public ProfileSet Profiles { get; init; }

    /// <summary>Some traffic covers a leg or not by where the leg runs.</summary>
    public bool HasLocalTraffic => Traffic.Any(item => item is not TrafficChanged { Area: null, Road: null });

    public bool HasTraffic => Traffic.Count > 0 || Learnt is not null;

    public bool VariesWithTime => SpeedProfile.Length > 0 || HasTraffic || Classes is not null;

    public TimeZoneInfo Zone => TimeZone is null ? TimeZoneInfo.Utc : TimeZoneInfo.FindSystemTimeZoneById(TimeZone);

    /// <summary>The times at which some traffic starts or lapses.</summary>
    public IEnumerable<double> TrafficChanges() =>
        Traffic.SelectMany(item => new[] { item.From, item.Until }).OfType<double>().Concat(Learnt?.Changes ?? []);

    /// <summary>With the <see cref="Profiles"/> of these vehicles, if they travel on streets.</summary>
    public RoadConditions For(IEnumerable<Vehicle> vehicles) =>
        Travel is StreetTravel travel
            ? this with
            {
                Profiles = ProfileSet.Where(vehicles.Select(travel.ProfileOf).ToHashSet().Contains),
            }
            : this;

    /// <summary>Lays the traffic that has not lapsed by <paramref name="now"/> on the streets.</summary>
    public RoadConditions On(StreetPlaces places, double now, StreetConditions? former = null) =>
        this with
        {
            Streets = new StreetConditions(places, this, now, former),
        };

    /// <summary>As equality, except that traffic is compared event by event.</summary>
    public bool IsSameAs(RoadConditions other) =>
        this with { Traffic = other.Traffic } == other && Traffic.SequenceEqual(other.Traffic);

    /// <summary>How far from a leg's straight line a measured segment may lie.</summary>
    public static double CorridorWidth(double legLength) =>
        Math.Min(WidestCorridor, legLength / LegLengthsPerCorridor) * CorridorTieBreak;
}

/// <summary>
/// A benchmark file's own distance function between matrix rows. With <paramref name="LengthPerUnit"/>,
/// no leg is shorter than that times the gap between its ends' coordinates along an axis.
/// </summary>
internal sealed record FormulaTravel(Func<int, int, double> Length, double? LengthPerUnit) : Travel;

/// <summary>The class of each leg of a matrix, by row and column, and the speed profile of each class.</summary>
internal sealed record RoadClasses(int[][] OfLeg, SpeedStep[][] Profiles);
