using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Finds the last wave in which some vehicle could serve an order on time, by driving it alone in plain code.</summary>
internal sealed class LastWaves(FleetFacts facts, Timetable timetable)
{
    /// <summary>An order that fails in this many waves before its deadline fails for another reason than time.</summary>
    private const int MostTries = 64;
    private readonly Dictionary<string, (Order Spec, double? Wave)> known = [];
    private Vehicle[] vehicles = [];
    private Duty[] kinds = [];
    private PlainTravel? travel;

    /// <summary>Vehicles that are alike in all that decides what they can serve have the same key.</summary>
    public static object KindOf(Duty duty) =>
        (
            duty.Vehicle.Start,
            duty.To,
            duty.Vehicle.ShiftsOrAlways()[duty.Shift],
            duty.Vehicle.Costs,
            (duty.Vehicle.SpeedFactor, duty.Vehicle.MaxDuration, duty.Vehicle.MaxDistance, duty.Vehicle.MaxStops),
            string.Join('\n', [.. duty.Vehicle.Capacity, "", .. duty.Vehicle.Skills])
        );

    public void Update(PlainTravel travel)
    {
        var specs = facts.Vehicles.Values.Select(vehicle => vehicle.Spec);
        if (travel == this.travel && specs.SequenceEqual(vehicles) && known.Count <= 2 * facts.Orders.Count)
            return;
        this.travel = travel;
        vehicles = [.. specs];
        kinds = [.. vehicles.SelectMany(Duty.AllOf).DistinctBy(KindOf)];
        known.Clear();
    }

    /// <summary>Null if no wave that is left could serve it.</summary>
    public double? Of(OrderFacts order)
    {
        if (!known.TryGetValue(order.Spec.Id, out var entry) || !ReferenceEquals(entry.Spec, order.Spec))
            known[order.Spec.Id] = entry = (order.Spec, Find(order));
        return entry.Wave >= facts.Now ? entry.Wave : null;
    }

    private double? Find(OrderFacts order)
    {
        var job = new Job(order.Spec) { NeedsNoGoods = order.IsCity };
        var ready = job.LoadsAtDepot ? order.Spec.ReadyAt ?? 0 : 0;
        if (timetable.From(Math.Max(order.Placed, ready)) is not { } first)
            return null;
        Step[] steps = [.. job.Stops.Select(kind => Step.Serving(job, kind))];

        // With no window it could wait for ever, so it leaves on the first day that it can.
        var deadline = job.Stops.Min(kind =>
            order.Spec.VisitOf(kind)!.Windows is [.., var last] && last.To < Window.EndOfTime ? last.To : (double?)null
        ) ?? timetable.TimeOn(timetable.DayOf(first) + 1, -1);
        double? latest = null;
        foreach (
            var duty in kinds.Where(duty =>
                Reasons.Holds(duty.Vehicle, order.Spec) && order.Spec.Skills.All(duty.Vehicle.Skills.Contains)
            )
        )
        {
            var earliest = Math.Max(Math.Max(facts.Now, latest ?? first), duty.Ready);
            var wave = timetable.UpTo(Math.Min(deadline, duty.Until));
            for (var tries = 0; wave >= earliest && tries < MostTries; tries++, wave = timetable.Before(wave.Value))
            {
                var check = RouteCheck.Run(travel!, new RouteSketch(duty with { Breaks = [] }, wave, steps));
                if (check.Violations.Count > 0 || Array.Exists(check.Route.Stops, stop => stop.Late > 0))
                    continue;
                latest = wave;
                break;
            }
        }
        return latest;
    }
}
