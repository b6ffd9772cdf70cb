using Dispatch.Contracts.Model;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Checking;

/// <summary>Travel times straight from their definition, sharing no code with the search.</summary>
internal sealed class PlainTravel(RoadConditions roads)
{
    private const double KmhPerMetrePerSecond = 3.6;
    private const int MostRememberedLegs = 50_000;

    /// <summary>Coordinates look swapped if swapping them back makes a leg this many times shorter.</summary>
    private const double SwapGain = 10;

    /// <summary>DIMACS rounding cuts a distance to tenths.</summary>
    private const double TenthsPerUnit = 10;

    /// <summary>Keeps 0.3, which a double holds as 0.29999…, from being cut to 0.2.</summary>
    private const double Nudge = 1e-9;

    private static readonly List<PlainCourse> NoTraffic = [new(1, [])];

    private readonly TimeZoneInfo zone = roads.Zone;
    private readonly PlainProfile usualProfile = new(roads.SpeedProfile, roads.Zone);
    private readonly PlainCoverage coverage = new(roads.Traffic);
    private readonly Dictionary<(Place, Place), List<PlainCourse>> coursesOfLeg = [];
    private readonly Dictionary<StreetProfile, PlainTravel> ofProfile = [];

    public RoadConditions Roads => roads;

    /// <summary>Null unless legs are on the streets of a map.</summary>
    public PlainStreets? Streets { get; } = roads.Streets is null ? null : new PlainStreets(roads);

    /// <summary>As a vehicle meets them, which on streets depends on its profile.</summary>
    public PlainTravel For(Vehicle vehicle)
    {
        if (
            roads is not { Streets: not null, Travel: StreetTravel travel }
            || travel.ProfileOf(vehicle) == travel.Profile
        )
        {
            return this;
        }

        var own = travel.ProfileOf(vehicle);
        if (!ofProfile.ContainsKey(own))
            ofProfile[own] = new PlainTravel(roads with { Travel = travel with { Profile = own } });
        return ofProfile[own];
    }

    /// <summary>On an empty road. A matrix without distances gives 0 for them.</summary>
    public (double Seconds, double Distance) Leg(Place from, Place to)
    {
        if (from.IsSameAs(to))
            return (0, 0);
        if (Streets is not null)
            return Streets.Leg(from, to);
        if (roads.Table?.Leg(from, to) is { } measured)
            return (measured.Seconds, measured.Metres);

        switch (roads.Travel)
        {
            case MatrixTravel matrix:
                var row = from.Index!.Value;
                var column = to.Index!.Value;
                return (matrix.Durations[row][column], matrix.Distances?[row][column] ?? 0);

            case FormulaTravel formula:
                var length = formula.Length(from.Index!.Value, to.Index!.Value);
                return (length, length);

            case PlaneTravel plane:
                var rounded = Round(Geometry.Distance(from, to), plane.Rounding);
                return (rounded / plane.Speed, rounded);

            default:
                var geo = (GeoTravel)roads.Travel;
                var metres = Geometry.Distance(from, to) * geo.Detour;
                return (metres / (geo.SpeedKmh / KmhPerMetrePerSecond), metres);
        }
    }

    /// <summary>Infinity if the leg is forbidden, or closed for good.</summary>
    public double Arrival(Place from, Place to, double leave, double speedFactor = 1) =>
        Drive(from, to, leave, speedFactor).Arrival;

    /// <summary>The <see cref="Arrival"/> by the quickest way, and the length of that way.</summary>
    public (double Arrival, double Distance) Drive(Place from, Place to, double leave, double speedFactor = 1)
    {
        var (seconds, distance) = Leg(from, to);
        seconds /= speedFactor;
        if (seconds == 0 || !double.IsFinite(leave + seconds))
            return (leave + seconds, distance);
        if (Streets is not null)
            return Streets.Drive(from, to, leave, speedFactor);
        if (!roads.VariesWithTime)
            return (leave + seconds, distance);

        var profile = ProfileOf(from, to);
        var courses = CoursesOf(from, to);
        if (courses is [var only])
            return (only.Arrival(seconds, leave, profile), distance);

        var arrivals = courses.ConvertAll(course => course.Arrival(seconds, leave, profile));
        var first = arrivals.Min();
        var tied = courses.Where((_, at) => arrivals[at] <= first + RoadConditions.TiedSeconds);
        return (first, distance * tied.Min(course => course.Lengthening));
    }

    /// <summary>The moments between two times at which a speed on this leg may change.</summary>
    public IEnumerable<double> SpeedChanges(Place from, Place to, double after, double before)
    {
        var profile = ProfileOf(from, to);
        var period = profile.FactorAt(after);
        while (period.Until < before)
        {
            var next = profile.FactorAt(period.Until);
            if (next.Factor != period.Factor)
                yield return period.Until;
            period = next;
        }

        var times = Streets is null
            ? StretchesOf(from, to).SelectMany(stretch => new[] { stretch.From, stretch.Until })
            : roads.TrafficChanges();
        foreach (var time in times)
        {
            if (time > after && time < before)
                yield return time;
        }
    }

    public bool MeetsSameTraffic(PlainTravel other, Place from, Place to) =>
        StretchesOf(from, to).SequenceEqual(other.StretchesOf(from, to));

    /// <summary>Ends a sentence about a vehicle that cannot drive this leg.</summary>
    public string WhyNoWay(Place from, Place to)
    {
        if (Streets?.WhyNoStreet(from) is { } startProblem)
            return $"cannot set out: {startProblem}";
        if (Streets?.WhyNoStreet(to) is { } endProblem)
            return $"cannot get there: {endProblem}";

        var measured = roads.Table?.Leg(from, to);
        if (measured == RoadLeg.StartsOffRoad)
            return $"cannot leave {OffRoad(from, to)}";
        return measured == RoadLeg.EndsOffRoad
            ? $"cannot reach {OffRoad(to, from)}"
            : $"has no open road from {from} to {to}";
    }

    private static double Round(double distance, Rounding rounding) =>
        rounding switch
        {
            Rounding.Round => Math.Floor(distance + 0.5),
            Rounding.Dimacs => Math.Floor(distance * TenthsPerUnit + Nudge) / TenthsPerUnit,
            _ => distance,
        };

    private string OffRoad(Place place, Place other)
    {
        var swapped = place with { Lat = place.Lon, Lon = place.Lat };
        var looksSwapped = SwapGain * Geometry.Distance(swapped, other) < Geometry.Distance(place, other);
        var hint = looksSwapped ? "; are lat and lon swapped?" : "";
        return $"{place}, which is over {((OsrmTravel)roads.Travel).MaxSnap} m from any road (maxSnap){hint}";
    }

    private PlainProfile ProfileOf(Place from, Place to) =>
        roads.Classes is { } classes
            ? new PlainProfile(classes.Profiles[classes.OfLeg[from.Index!.Value][to.Index!.Value]], zone)
            : usualProfile;

    private List<PlainStretch> StretchesOf(Place from, Place to) => CoursesOf(from, to)[0].Stretches;

    private List<PlainCourse> CoursesOf(Place from, Place to)
    {
        if (roads.Traffic.Count == 0)
            return NoTraffic;
        if (coursesOfLeg.Count > MostRememberedLegs)
            coursesOfLeg.Clear();

        if (!coursesOfLeg.TryGetValue((from, to), out var courses))
        {
            var shape = ShapeOf(from, to);
            courses = PlainCourses.Of(coverage.Of(from, to, shape, UsualSpeedOf(from, to)), shape);
            coursesOfLeg[(from, to)] = courses;
        }
        return courses;
    }

    private Place[]? ShapeOf(Place from, Place to) =>
        roads.Table?.Leg(from, to) is null ? null : roads.Shapes?.LineOf(from, to);

    private UsualSpeed UsualSpeedOf(Place from, Place to)
    {
        var (seconds, metres) = Leg(from, to);
        return new UsualSpeed(metres / seconds, IsMean: roads.Travel is MatrixTravel or OsrmTravel);
    }
}
