using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>A waiting order, and whether the futures may send it now, later, or either.</summary>
internal readonly record struct Candidate(Job Job, bool MayLeaveNow, bool MayWait);

/// <summary>Cuts a fleet down to an <see cref="Outline"/>, and draws futures for it.</summary>
internal sealed class Sampler
{
    /// <summary>Stands for no limit in time, and is still earlier than the end of a forbidden leg.</summary>
    private const float Never = 1e9f;
    private const int MostExamples = 1000;
    private const int LegsForPace = 40;
    private readonly OrderedDictionary<Place, int> places = [];
    private readonly Dictionary<string, int> skills = [];
    private readonly List<(Arrivals Arrivals, Order[] Examples)> demand = [];
    private readonly Timetable timetable;
    private readonly Rng rng;
    private readonly double wave;
    private readonly int dimension;

    /// <summary><paramref name="duties"/> are all the shifts that are not over, each with the time from which its vehicle is at the depot.</summary>
    public Sampler(
        FleetFacts facts,
        Timetable timetable,
        Candidate[] known,
        (Duty Duty, double FreeAt)[] duties,
        List<Arrivals> expected,
        Rng rng
    )
    {
        this.timetable = timetable;
        this.rng = rng;
        wave = timetable.From(facts.Now)!.Value;
        dimension = Enumerable
            .Range(0, Math.Max(1, known.Max(order => order.Job.Order.Load.Length)))
            .MaxBy(at =>
                known.Sum(order => order.Job.Order.LoadIn(at))
                / Math.Max(1e-9, duties.Max(duty => duty.Duty.Vehicle.CapacityIn(at)))
            );
        ChooseExamples(expected, new TravelFit(facts.Travel(), null));
        var orders = known.Select(order => order.Job.Order).Concat(demand.SelectMany(group => group.Examples));
        foreach (
            var place in orders
                .SelectMany(order => new[] { order.Pickup?.Place, order.Delivery?.Place })
                .Concat(duties.SelectMany(duty => new[] { duty.Duty.Vehicle.Start, duty.Duty.To }))
                .OfType<Place>()
        )
            places.TryAdd(place, places.Count + 1);

        var network = new RoadNetwork(facts.Roads());
        Point[] points = [.. places.Keys.Prepend(null).Select(network.Metric.PointAt)];
        Outline = new Outline(
            new LegMatrix(points.Length, (from, to) => network.Metric.Length(points[from], points[to])),
            CarriersOf(duties, network, points),
            [],
            []
        );

        // An order that the cut-down model cannot serve at all is left to the planner.
        var following = Since(timetable.After(wave)!.Value);
        var errands = known
            .Select(order =>
                (
                    order.Job.Id,
                    Errand: Servable(
                        ErrandOf(order.Job.Order, order.Job.Order, order.Job.Order, order.Job.Order),
                        Math.Max(
                            order.MayLeaveNow ? 0 : following,
                            order.Job.LoadsAtDepot ? ReleaseOf(order.Job.Order) : 0
                        ),
                        order.MayWait ? Never : 0
                    )
                )
            )
            .Where(order => order.Errand is not null)
            .ToList();
        Outline = Outline with
        {
            Known = [.. errands.Select(order => order.Errand!.Value)],
            Ids = [.. errands.Select(order => order.Id)],
        };
    }

    public Outline Outline { get; }

    /// <summary>The known orders, and a draw of those that are expected. Draws that could not be served are dropped.</summary>
    public Errand[] Draw()
    {
        List<Errand> errands = [.. Outline.Known];
        foreach (var (arrivals, examples) in demand)
        {
            for (var left = (int)(arrivals.Count + rng.NextDouble()); left > 0; left--)
            {
                var example = rng.Pick(examples);
                var errand = arrivals.Mix
                    ? ErrandOf(example, rng.Pick(examples), rng.Pick(examples), rng.Pick(examples))
                    : ErrandOf(example, example, example, example);
                if (Servable(errand, Math.Max(Since(arrivals.Wave), ReleaseOf(example)), Never) is { } servable)
                    errands.Add(servable);
            }
        }
        return [.. errands];
    }

    private static Visit First(Order order) => (order.Pickup ?? order.Delivery)!;

    private static Visit Last(Order order) => (order.Delivery ?? order.Pickup)!;

    private float Since(double time) => (float)Math.Clamp(time - wave, -Never, Never);

    private float CloseOf(Visit visit) => visit.Windows is [.., var last] ? Since(last.To) : Never;

    private float ReleaseOf(Order order) =>
        order.ReadyAt > wave ? Since(timetable.From(order.ReadyAt.Value) ?? double.PositiveInfinity) : 0;

    /// <summary>All futures share one matrix, so there is a limit to their places.</summary>
    private void ChooseExamples(List<Arrivals> expected, TravelFit fit)
    {
        var pools = expected.GroupBy(arrivals => arrivals.Examples).ToList();
        foreach (var pool in pools)
        {
            Order[] examples = [.. pool.Key.Where(example => !fit.Check(example).Any())];
            rng.Shuffle<Order>(examples);
            examples = [.. examples.Take(MostExamples / pools.Count)];
            if (examples.Length > 0)
                demand.AddRange(pool.Select(arrivals => (arrivals, examples)));
        }
    }

    /// <summary>Beyond 64 skills some share a bit, which only blurs the advice.</summary>
    private ulong MaskOf(string[] names)
    {
        var mask = 0UL;
        foreach (var name in names)
        {
            skills.TryAdd(name, skills.Count);
            mask |= 1UL << (skills[name] % 64);
        }
        return mask;
    }

    private Errand ErrandOf(Order place, Order window, Order load, Order service)
    {
        int from = places[First(place).Place];
        int to = places[Last(place).Place];
        var work = (float)(First(service).Service + First(service).Setup);
        var open = First(window).Windows is [var first, ..] ? Since(first.From) : 0;
        var close = CloseOf(First(window));
        if (place.Pickup is null || place.Delivery is null)
            return new Errand(from, to, open, close, work, (float)load.LoadIn(dimension), MaskOf(place.Skills));
        work += Outline.Legs.From(from)[to];
        return new Errand(
            from,
            to,
            open,
            Math.Min(close, CloseOf(Last(window)) - work),
            work + (float)Last(service).Service,
            0,
            MaskOf(place.Skills)
        );
    }

    private Errand? Servable(Errand errand, float release, float lastDeparture)
    {
        var latest = 0f;
        foreach (var carrier in Outline.Carriers)
            latest = Math.Max(latest, errand.Close - Outline.Legs.From(carrier.Start)[errand.In] * carrier.Pace);
        errand.Release = release;
        errand.LastDeparture = Math.Min(lastDeparture, latest);
        errand.Alone = float.PositiveInfinity;
        foreach (var carrier in Outline.Carriers)
            errand.Alone = Math.Min(errand.Alone, carrier.CostAlone(errand, Outline.Legs));
        return errand.Alone < float.PositiveInfinity ? errand : null;
    }

    private Carrier[] CarriersOf((Duty Duty, double FreeAt)[] duties, RoadNetwork network, Point[] points)
    {
        var following = timetable.After(wave)!.Value;
        double paceNow = MeanPace(network, points, wave);
        double paceLater = MeanPace(network, points, following);
        List<Carrier> carriers = [];
        foreach (var kind in duties.GroupBy(duty => LastWaves.KindOf(duty.Duty)))
        {
            var duty = kind.First().Duty;
            var vehicle = kind.First().Duty.Vehicle;
            float[] freeAt = [.. kind.Select(member => Since(member.FreeAt))];
            var now = freeAt.Min() <= 0 ? Leaving(wave, paceNow) : null;
            var later =
                timetable.From(Math.Max(following, duty.Ready)) is { } first && first <= duty.Until
                    ? Leaving(first, paceLater)
                    : null;
            now?.Twin = later;
            later?.Twin = now;
            carriers.AddRange(new[] { now, later }.OfType<Carrier>());

            Carrier Leaving(double ready, double pace) =>
                new()
                {
                    LeavesNow = ready == wave,
                    Start = places[vehicle.Start],
                    End = duty.To is { } end ? places[end] : 0,
                    Ready = Since(ready),
                    Until = Since(duty.Until),
                    Capacity = (float)vehicle.CapacityIn(dimension),
                    MaxStops = vehicle.MaxStops ?? int.MaxValue,
                    Skills = MaskOf(vehicle.Skills),
                    Pace = (float)(pace / vehicle.SpeedFactor),
                    Rate = (float)(
                        (vehicle.Costs.PerHour + vehicle.Costs.PerDutyHour) / 3600 * pace / vehicle.SpeedFactor
                        + vehicle.Costs.PerKm / 1000 * network.Metric.MetresPerSecond
                    ),
                    Fixed = (float)vehicle.Costs.Fixed,
                    FreeAt = freeAt,
                };
        }
        return [.. carriers];
    }

    /// <summary>How much traffic slows a sample of legs in the two hours from a wave.</summary>
    private double MeanPace(RoadNetwork network, Point[] points, double from)
    {
        var timer = new LegTimer(network);
        double empty = 0;
        double driven = 0;
        for (var leg = 0; leg < LegsForPace && network.VariesWithTime; leg++)
        {
            var start = points[1 + leg % places.Count];
            var end = points[1 + (leg * 7 + 1) % places.Count];
            var leave = from + 7200.0 * leg / LegsForPace;
            var seconds = network.Metric.Length(start, end);
            if (timer.Arrival(start, end, seconds, leave) is < double.PositiveInfinity and var arrival)
            {
                empty = empty + seconds;
                driven = driven + arrival - leave;
            }
        }
        return empty > 0 ? driven / empty : 1;
    }
}
