using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Live.Futures;
using Dispatch.Live.Planning;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Waves;

/// <summary>
/// Finds the last wave in which some vehicle could serve an order on time, by having the plain checker drive it alone.
/// </summary>
internal sealed class LastWaveFinder(FleetFacts facts, WaveTimetable timetable)
{
    /// <summary>
    /// An order that fails in this many waves before its deadline fails for another reason than time.
    /// </summary>
    private const int MostTries = 64;

    private readonly Dictionary<string, (Order Spec, double? Wave)> cache = [];
    private Dictionary<string, Vehicle> vehicles = [];
    private long? vehiclesRead;
    private Duty[] oneDutyOfEachType = [];
    private PlainTravel? travel;
    private FleetConfigured? settings;
    private long today;

    /// <summary>How often it has forgotten its answers.</summary>
    public int Resets { get; private set; }

    /// <summary>
    /// Forgets its answers if the roads, the settings, the day or the vehicles have changed, or most of the answers are
    /// for closed orders.
    /// </summary>
    public void Update(PlainTravel travel)
    {
        var touched = facts.Vehicles.Touches.Read(ref vehiclesRead) ?? [.. vehicles.Keys, .. facts.Vehicles.Keys];
        var areRulesAsBefore = travel == this.travel && ReferenceEquals(settings, facts.Settings);
        var isValid = areRulesAsBefore && today == timetable.DayOf(facts.Now) && touched.All(IsAsBefore);
        if (isValid && cache.Count <= 2 * facts.Orders.Count)
            return;

        this.travel = travel;
        settings = facts.Settings;
        today = timetable.DayOf(facts.Now);
        vehicles = facts.Vehicles.ToDictionary(vehicle => vehicle.Key, vehicle => vehicle.Value.Spec);
        oneDutyOfEachType =
        [
            .. facts
                .Vehicles.Values.SelectMany(vehicle => vehicle.WholeShifts(facts.Now))
                .DistinctBy(VehicleTypeKey.Of),
        ];
        cache.Clear();
        Resets++;
    }

    /// <summary>Null if no wave that is left could serve it.</summary>
    public double? LastWaveOf(OrderFacts order)
    {
        if (!cache.TryGetValue(order.Spec.Id, out var entry) || !ReferenceEquals(entry.Spec, order.Spec))
        {
            entry = (order.Spec, Find(order));
            cache[order.Spec.Id] = entry;
        }
        return entry.Wave >= facts.Now ? entry.Wave : null;
    }

    private static bool IsSuited(Vehicle vehicle, Order order) =>
        UnassignedReasons.CanHold(vehicle, order) && order.Skills.All(vehicle.Skills.Contains);

    private static double? DeadlineOf(Visit visit) =>
        visit.Windows is [.., var last] && last.To < Window.EndOfTime ? last.To : null;

    private bool IsAsBefore(string vehicle) =>
        vehicles.GetValueOrDefault(vehicle) == facts.Vehicles.GetValueOrDefault(vehicle)?.Spec;

    private double? Find(OrderFacts order)
    {
        var job = JobBuilder.Free(order, facts);
        var goodsReady = job.LoadsAtDepot ? order.Spec.ReadyAt ?? 0 : 0;
        if (timetable.From(Math.Max(order.Placed, goodsReady)) is not { } firstWave)
            return null;

        // With no window it could wait for ever, so it leaves on the first day that it can.
        var firstChance = Math.Max(firstWave, order.Spec.ReadyAt ?? 0);
        var deadline = job.Stops.Min(kind => DeadlineOf(order.Spec.VisitOf(kind)!)) ?? LastSecondOfDay(firstChance);

        double? latest = null;
        foreach (var duty in oneDutyOfEachType.Where(duty => IsSuited(duty.Vehicle, order.Spec)))
        {
            var form = job.FormFor(duty.Vehicle);
            Step[] steps = [.. form.Stops.Select(kind => Step.Serving(form, kind))];
            var earliest = Math.Max(Math.Max(facts.Now, latest ?? firstWave), duty.Ready);
            latest = LastWaveOnTime(duty, steps, earliest, Math.Min(deadline, duty.Until)) ?? latest;
        }
        return latest;
    }

    private double LastSecondOfDay(double time) => timetable.TimeOn(timetable.DayOf(time) + 1, -1);

    private double? LastWaveOnTime(Duty duty, Step[] steps, double earliest, double latest)
    {
        var wave = timetable.UpTo(latest);
        for (var tries = 0; wave >= earliest && tries < MostTries; tries++)
        {
            var check = RouteCheck.Run(
                travel!,
                new RouteSketch(duty with { Breaks = [], LeavesWhenReady = true }, wave, steps)
            );
            if (check.Violations.Count == 0 && !Array.Exists(check.Route.Stops, stop => stop.Late > 0))
                return wave;
            wave = timetable.Before(wave.Value);
        }
        return null;
    }
}
