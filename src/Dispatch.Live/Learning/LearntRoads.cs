using Dispatch.Contracts.Model;
using Dispatch.Roads;
using Dispatch.Roads.Learning;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Learning;

/// <summary>
/// Turns learnt speeds into what plans are made on. The streets' times for the whole day become a map of their own,
/// which is searched as quickly as empty roads. The time of day becomes a speed profile, and jams and the streets' own
/// hours become traffic. Each stays the same object until its source changes.
/// </summary>
internal sealed class LearntRoads(Streets hostMap)
{
    /// <summary>The streets' own hours are laid out for today and tomorrow.</summary>
    private const int DaysOfHours = 2;

    /// <summary>Beside a profile with dates, the time of day is laid out for so many days.</summary>
    private const int DaysOfProfile = 8;

    private readonly Memo<StreetSlowness, Streets> map = new();
    private readonly Memo<ProfileSource, SpeedStep[]> profile = new();
    private readonly Memo<TrafficSource, LearntTraffic?> traffic = new();

    public Streets MapUnder(SpeedLearning? speeds) =>
        speeds?.Streets is { } streets ? map.Of(streets, _ => hostMap.Retimed(streets.Retime)) : hostMap;

    public RoadConditions AddTo(RoadConditions roads, SpeedLearning speeds, double now)
    {
        var today = new LocalClock(roads.TimeZone).DayOf(now);
        var given = roads.SpeedProfile;
        return roads with
        {
            SpeedProfile = speeds.Day is { } day
                ? profile.Of(new ProfileSource(day, given, roads.TimeZone, today), ProfileOf)
                : given,
            Learnt = traffic.Of(
                new TrafficSource(speeds.Streets, speeds.Jams.Announced, roads.TimeZone, today),
                TrafficOf
            ),
        };
    }

    private static SpeedStep[] ProfileOf(ProfileSource source)
    {
        var (day, given, timeZone, today) = source;
        var slots = Enumerable.Range(0, Slots.PerDay).Select(slot => slot * Slots.Seconds);
        if (given is [] or [{ Daily: true }, ..])
        {
            var beforeFirst = given is [.., var last] ? last.Factor : 1;
            return Product(
                given,
                beforeFirst,
                [.. slots.Zip(day, (from, slow) => new SpeedStep(from, 1 / slow, true))]
            );
        }

        var clock = new LocalClock(timeZone);
        var dated = Enumerable
            .Range(0, DaysOfProfile)
            .SelectMany(ahead =>
                slots.Zip(day, (from, slow) => new SpeedStep(clock.TimeOn(today + ahead, from), 1 / slow))
            );
        return Product(given, beforeFirst: 1, [.. dated, new SpeedStep(clock.TimeOn(today + DaysOfProfile, 0), 1)]);
    }

    private static SpeedStep[] Product(SpeedStep[] given, double beforeFirst, SpeedStep[] learnt)
    {
        var starts = given.Concat(learnt).Select(step => step.From).Distinct().Order();
        return
        [
            .. starts.Select(from =>
                learnt[0] with
                {
                    From = from,
                    Factor = FactorAt(given, from, beforeFirst) * FactorAt(learnt, from, 1),
                }
            ),
        ];

        static double FactorAt(SpeedStep[] steps, double time, double beforeFirst) =>
            steps.LastOrDefault(step => step.From <= time, new SpeedStep(time, beforeFirst)).Factor;
    }

    private static IEnumerable<Spell> SpellsOf(TrafficSource source)
    {
        var clock = new LocalClock(source.TimeZone);
        foreach (var ((street, hour), slowness) in source.Streets?.Hours ?? [])
        {
            var daily = new Window(hour * Slots.PerHour * Slots.Seconds, (hour + 1) * Slots.PerHour * Slots.Seconds);
            for (var ahead = 0; ahead < DaysOfHours; ahead++)
            {
                var window = clock.WindowOn(source.Today + ahead, daily);
                yield return new Spell(street, 1 / slowness, window.From, window.To);
            }
        }

        foreach (var (street, jam) in source.Jams)
            yield return new Spell(street, jam.Factor, double.NegativeInfinity, jam.Until());
    }

    private LearntTraffic? TrafficOf(TrafficSource source) =>
        SpellsOf(source).Any() ? new LearntTraffic(hostMap.Map, SpellsOf(source)) : null;

    private sealed record ProfileSource(double[] Day, SpeedStep[] Given, string? TimeZone, long Today);

    private sealed record TrafficSource(
        StreetSlowness? Streets,
        OrderedDictionary<StreetId, Jam> Jams,
        string? TimeZone,
        long Today
    );

    /// <summary>Keeps what was made from the last source.</summary>
    private sealed class Memo<TSource, TValue>
        where TSource : class
    {
        private TSource? source;
        private TValue? value;

        public TValue Of(TSource wanted, Func<TSource, TValue> make)
        {
            if (!wanted.Equals(source))
            {
                value = make(wanted);
                source = wanted;
            }
            return value!;
        }
    }
}
