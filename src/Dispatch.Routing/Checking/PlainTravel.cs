using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Travel times straight from their definition, sharing no code with the search.</summary>
internal sealed class PlainTravel(Roads roads)
{
    private const int Day = 86_400;
    private const int Quarter = 900;
    private const int MostRememberedLegs = 50_000;
    private readonly TimeZoneInfo zone = roads.Zone;
    private readonly PlainCoverage coverage = new(roads.Traffic);
    private readonly Dictionary<(Place, Place), List<Cover>> covers = [];

    public Roads Roads => roads;

    /// <summary>On an empty road. A matrix without distances gives 0 for them.</summary>
    public (double Seconds, double Distance) Leg(Place from, Place to)
    {
        if (from.IsSameAs(to))
            return (0, 0);
        if (roads.Table?.Leg(from, to) is { } measured)
            return (measured.Seconds, measured.Metres);
        switch (roads.Travel)
        {
            case MatrixTravel matrix:
                return (
                    matrix.Durations[from.Index!.Value][to.Index!.Value],
                    matrix.Distances?[from.Index.Value][to.Index.Value] ?? 0
                );
            case FormulaTravel formula:
                var length = formula.Length(from.Index!.Value, to.Index!.Value);
                return (length, length);
            case PlaneTravel plane:
                var exact = Geometry.Distance(from, to);
                // The nudge keeps 0.3, which a double holds as 0.29999…, from being cut to 0.2.
                var rounded = plane.Rounding switch
                {
                    Rounding.Round => Math.Floor(exact + 0.5),
                    Rounding.Dimacs => Math.Floor(exact * 10 + 1e-9) / 10,
                    _ => exact,
                };
                return (rounded / plane.Speed, rounded);
            default:
                var geo = (GeoTravel)roads.Travel;
                var metres = Geometry.Distance(from, to) * geo.Detour;
                return (metres / (geo.SpeedKmh / 3.6), metres);
        }
    }

    /// <summary>Infinity if the leg is forbidden, or closed for good.</summary>
    public double Arrival(Place from, Place to, double leave, double speedFactor = 1)
    {
        var seconds = Leg(from, to).Seconds / speedFactor;
        if (!roads.VariesWithTime || seconds == 0 || !double.IsFinite(leave + seconds))
            return leave + seconds;
        var profile = ProfileOf(from, to);
        var giveUp = profile is [{ Daily: true }, ..] ? leave + Roads.LongestDailyLeg : double.MaxValue;
        var onLeg = CoversOf(from, to);
        if (onLeg.Count == 0)
            return Drive(seconds, Roads.Sliver * seconds, leave, profile, onLeg, giveUp);
        double[] borders =
        [
            .. onLeg.SelectMany(cover => new[] { cover.Start, cover.End }).Append(0).Append(1).Distinct().Order(),
        ];
        var time = leave;
        foreach (var (start, end) in borders.Zip(borders.Skip(1)))
            time = Drive(
                (end - start) * seconds,
                Roads.Sliver * seconds,
                time,
                profile,
                onLeg.FindAll(cover => cover.Start <= start && cover.End >= end),
                giveUp
            );
        return time;
    }

    /// <summary>The moments between two times at which a speed on this leg may change.</summary>
    public IEnumerable<double> Changes(Place from, Place to, double after, double before)
    {
        var profile = ProfileOf(from, to);
        for (var (factor, time) = ProfileAt(profile, after); time < before; (factor, time) = ProfileAt(profile, time))
        {
            if (ProfileAt(profile, time).Factor != factor)
                yield return time;
        }
        foreach (
            var time in CoversOf(from, to)
                .SelectMany(cover => new[] { cover.From, cover.Until })
                .Where(time => time > after && time < before)
        )
            yield return time;
    }

    private SpeedStep[] ProfileOf(Place from, Place to) =>
        roads.Classes is { } classes
            ? classes.Profiles[classes.OfLeg[from.Index!.Value][to.Index!.Value]]
            : roads.SpeedProfile;

    private List<Cover> CoversOf(Place from, Place to)
    {
        if (roads.Traffic.Count == 0)
            return [];
        if (covers.Count > MostRememberedLegs)
            covers.Clear();
        return covers.TryGetValue((from, to), out var known) ? known : covers[(from, to)] = coverage.Of(from, to);
    }

    /// <summary>Drives a part of a leg on all of which the same traffic lies.</summary>
    private double Drive(
        double seconds,
        double sliver,
        double time,
        SpeedStep[] profile,
        List<Cover> traffic,
        double giveUp
    )
    {
        while (time <= giveUp)
        {
            double? jam = null;
            double? measured = null;
            var until = double.PositiveInfinity;
            foreach (var cover in traffic.Where(cover => cover.Until > time))
            {
                until = Math.Min(until, cover.From > time ? cover.From : cover.Until);
                if (cover.From <= time && cover.Measured)
                    measured = Math.Min(measured ?? cover.Factor, cover.Factor);
                else if (cover.From <= time)
                    jam = Math.Min(jam ?? cover.Factor, cover.Factor);
            }
            var usual = ProfileAt(profile, time);
            if (measured is null && jam != 0)
                until = Math.Min(until, usual.Until);
            var speed = (measured ?? usual.Factor) * (jam ?? 1);
            if (speed == 0 && seconds < sliver)
                return time;
            if (speed > 0 && time + seconds / speed <= until)
                return time + seconds / speed;
            if (speed > 0)
                seconds -= (until - time) * speed;
            time = until;
        }
        return double.PositiveInfinity;
    }

    private (double Factor, double Until) ProfileAt(SpeedStep[] profile, double time)
    {
        var daily = profile is [{ Daily: true }, ..];
        // A clock may change at any quarter of an hour, so a daily profile is looked up afresh at each.
        var quarterStart = Math.Floor(time / Quarter) * Quarter;
        var origin = daily
            ? quarterStart
                - ((quarterStart + zone.GetUtcOffset(Times.ToUtc(quarterStart)).TotalSeconds) % Day + Day) % Day
            : 0;
        var (factor, until) = daily ? (profile[^1].Factor, quarterStart + Quarter) : (1, double.PositiveInfinity);
        foreach (var step in profile)
        {
            if (origin + step.From > time)
                return (factor, Math.Min(until, origin + step.From));
            factor = step.Factor;
        }
        return (factor, until);
    }
}
