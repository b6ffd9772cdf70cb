using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Days;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Tracking;

namespace Dispatch.Live.Alerts;

/// <summary>
/// Works out each plan's alerts. It looks only at the vehicles whose route or facts have changed, or for which a moment
/// has passed. Alerts are stored with the plan and nowhere else.
/// </summary>
internal sealed class AlertKeeper
{
    private readonly FleetFacts facts;
    private readonly AlertList list = new();
    private readonly RouteFollower routes = new();
    private readonly WorkingDays days;
    private readonly MissedOrders missedOrders;

    /// <summary>By vehicle, when time alone would raise an alert.</summary>
    private readonly Agenda agenda = new();

    /// <summary>The vehicle that last had each order in its route or on board.</summary>
    private readonly Dictionary<string, string> vehicleByOrder = [];

    private long? vehiclesRead;
    private long? ordersRead;
    private FleetConfigured? settings;
    private double now;

    public AlertKeeper(FleetFacts facts)
    {
        this.facts = facts;
        days = new WorkingDays(facts);
        missedOrders = new MissedOrders(facts, list);
    }

    /// <summary>When a plan would next have other alerts, if nothing is heard. Null if never.</summary>
    public double? NextChange => list.HasUnpublished ? facts.Now : new[] { agenda.First, missedOrders.Next }.Min();

    /// <summary>Takes up a stored plan, whose alerts are not raised again.</summary>
    public void Resume(Plan plan)
    {
        list.Restore(plan.Alerts);
        Follow(plan, finished: []);
    }

    /// <inheritdoc cref="AlertList.PublishIn"/>
    public (Plan Plan, List<FleetMessage> News) PublishIn(Plan plan, HashSet<FinishedStop> finished)
    {
        Follow(plan, finished);
        return list.PublishIn(plan);
    }

    private void Follow(Plan plan, HashSet<FinishedStop> finished)
    {
        var passedOver = finished
            .GroupBy(stop => stop.Vehicle)
            .ToDictionary(done => done.Key, done => SkippedStops.PassedOver(routes.RoutesOf(done.Key), [.. done]));

        var vehicles = facts.Vehicles.Touches.Read(ref vehiclesRead);
        var orders = facts.Orders.Touches.Read(ref ordersRead);
        var haveRulesChanged = !ReferenceEquals(settings, facts.Settings) || facts.Now < now;
        settings = facts.Settings;
        now = facts.Now;

        var haveShiftsChanged = days.Note(vehicles ?? facts.Vehicles.Keys);
        HashSet<string> stale = [.. routes.MoveTo(plan), .. agenda.Before(now), .. passedOver.Keys];
        if (vehicles is null || orders is null || haveRulesChanged || haveShiftsChanged)
            stale.UnionWith(TakeAllVehicles());
        else
            stale.UnionWith([.. vehicles, .. orders.SelectMany(TakeVehiclesOf)]);

        foreach (var vehicle in stale)
            Review(vehicle, passedOver.GetValueOrDefault(vehicle, []), finished);
        missedOrders.Follow(plan, haveRulesChanged ? null : orders);
    }

    private string[] TakeAllVehicles()
    {
        days.Forget();
        vehicleByOrder.Clear();
        return [.. facts.Vehicles.Keys, .. list.Owners.Select(owner => owner.Vehicle).OfType<string>()];
    }

    private IEnumerable<string> TakeVehiclesOf(string order)
    {
        vehicleByOrder.Remove(order, out var former);
        return new[] { former, facts.Orders.GetValueOrDefault(order)?.Aboard }.OfType<string>();
    }

    private void Review(string id, string[] passedOver, HashSet<FinishedStop> finished)
    {
        var owner = new AlertOwner(id);
        if (!facts.Vehicles.TryGetValue(id, out var vehicle))
        {
            list.Set(owner, []);
            agenda.Remove(id);
            return;
        }

        var work = new VehicleWork(vehicle, routes.RoutesOf(id), list.Of(owner), facts);
        foreach (var order in work.Orders())
            vehicleByOrder[order] = id;

        Alert[] alerts =
        [
            .. Silence.AlertsOf(work),
            .. Lateness.AlertsOf(work, days),
            .. ShiftOverrun.AlertsOf(work),
            .. Overload.AlertsOf(work),
            .. SkippedStops.AlertsOf(work, passedOver, finished),
        ];
        list.Set(owner, alerts);

        double?[] moments = [Silence.BeginsAt(work), ShiftOverrun.BeginsAt(work)];
        agenda.Set(id, moments.Where(moment => moment >= now).Min() ?? double.PositiveInfinity);
    }
}
