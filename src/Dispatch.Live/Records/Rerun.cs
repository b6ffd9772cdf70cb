using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reports;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Roads;
using Dispatch.Routing.Checking;

namespace Dispatch.Live.Records;

/// <summary>
/// Applies log entries again, as recovery does, and counts what the vehicles did. It needs no plan, so a worker's
/// report and a replay's are both made here.
/// </summary>
internal sealed class Rerun
{
    private readonly UnpublishedChanges changes = new();
    private readonly FleetStreets streets;
    private readonly EventApplier applier;
    private DayTally tally = new();

    public Rerun(FleetFacts facts, Streets? map)
    {
        Facts = facts;
        streets = new FleetStreets(facts, map);
        applier = new EventApplier(facts, changes, streets);
        CountFrom(facts.Now);
    }

    public FleetFacts Facts { get; }

    /// <summary>The report of a fleet's whole log.</summary>
    public static DayReport ReportOf(string fleet, IEnumerable<LogEntry> log, Streets? map)
    {
        var rerun = new Rerun(new FleetFacts(), map);
        foreach (var entry in log)
            rerun.Play(entry);
        return rerun.Report(fleet);
    }

    /// <summary>Forgets what has been counted so far.</summary>
    public void CountFrom(double time)
    {
        tally = new DayTally();
        foreach (var vehicle in Facts.Vehicles.Values)
            tally.SheetOf(vehicle.Spec.Id, since: vehicle.Phase == VehiclePhase.AtDepot ? 0 : time);
    }

    /// <summary>Calls <paramref name="before"/> with the index of each resolved event.</summary>
    public void Play(LogEntry entry, Action<int>? before = null) => entry.Replay(Facts, at =>
        {
            before?.Invoke(at);
            Apply(entry.Events[at]);
        });

    public DayReport Report(string fleet) => tally.Report(fleet, Facts.Settings.TimeZone, Facts.Orders.Count);

    private void Apply(FleetEvent change)
    {
        changes.Clear();
        var orderId = (change as StopReport)?.Order;
        var order = orderId is not null && Facts.Orders.TryGetValue(orderId, out var open) ? open : null;
        var visit = order is null ? null : VisitOf(order, (StopReport)change);
        if (change is VehicleRemoved removed)
            CountLastLeg(Facts.Vehicles[removed.Vehicle]);

        if (DriverReports.VehicleOf(change) is { } vehicle && change is not VehicleLoading)
            ApplyReport(change, Facts.Vehicles[vehicle], visit);
        else
            applier.Apply(change);

        foreach (var closed in changes.ClosedOrders)
            tally.AddClosing(closed, visit?.Windows ?? []);
        if (change is StopReopened reopened)
            tally.Reopen(reopened.Order, reopened.ClosedAt);
        if (change is VehicleAdded added)
            tally.SheetOf(added.Vehicle.Id);
        if (Opening.MayEndWith(change))
            CountFrom(change.Time!.Value);
    }

    /// <summary>No report will end the leg on which a vehicle broke down, so it counts up to the last fix.</summary>
    private void CountLastLeg(VehicleFacts vehicle)
    {
        if (!vehicle.IsOnLeg())
            return;

        var stretch = new Stretch(vehicle.Phase, vehicle.OnBreak is not null, vehicle.Since)
        {
            IsTracked = vehicle.Track is not null,
        };
        tally.SheetOf(vehicle.Spec.Id).Add(stretch);
    }

    private Visit? VisitOf(OrderFacts order, StopReport report)
    {
        var vehicle = Facts.Vehicles[report.Vehicle];
        var kind = report.Kind ?? (vehicle.TargetOrder() == report.Order ? vehicle.Target!.Kind : order.NextStop());
        return Facts.WithDefaults(order).VisitOf(kind);
    }

    private void ApplyReport(FleetEvent report, VehicleFacts vehicle, Visit? visit)
    {
        var stretch = new Stretch(vehicle.Phase, vehicle.OnBreak is not null, report.Time!.Value)
        {
            Early = visit is null ? 0 : SecondsEarly(vehicle, (StopReport)report, visit),
            IsTracked = vehicle.Track is not null,
        };
        var isMereGuess =
            DriverReports.IsPresumption(report, Facts)
            && stretch is { IsBreak: false, Phase: not VehiclePhase.Serving };
        var started = vehicle.Started;
        var distance = vehicle.UsedDistance;
        var seconds = vehicle.UsedTime;
        var stops = vehicle.UsedStops;

        applier.Apply(report);

        // The facts' sums start again with each shift.
        var isSameShift = vehicle.Started == started;
        var hasMadeStop = isSameShift && vehicle.UsedStops > stops;
        var service = hasMadeStop ? visit?.Service ?? 0 : 0;
        var sheet = tally.SheetOf(vehicle.Spec.Id);
        sheet.Distance += vehicle.UsedDistance - (isSameShift ? distance : 0);
        if (hasMadeStop)
            tally.AddStop(((StopReport)report).Order!, vehicle.Spec.Id);

        if (report is VehicleLocated fix && Facts.Tracking() is { } tracking)
            sheet.Standstills.AddFix(fix.Place, stretch.End, tracking.Radius);

        var isMereFix = report is VehicleLocated && vehicle.Phase == stretch.Phase;
        if (isMereFix || isMereGuess || report is StopReport { IsLate: true })
            return;

        var leg = isSameShift ? Math.Max(0, vehicle.UsedTime - seconds - service) : 0;
        sheet.Add(stretch with { Leg = leg, Service = report is StopFailed ? 0 : service });
    }

    /// <summary>Nobody reports an arrival, so it is reckoned from the vehicle's last known place.</summary>
    private double SecondsEarly(VehicleFacts vehicle, StopReport report, Visit visit)
    {
        if (vehicle.Phase != VehiclePhase.Driving || vehicle.TargetOrder() != report.Order)
            return 0;

        var time = report.Time!.Value;
        var ready = vehicle.Target!.Kind == StopKind.Pickup ? Facts.Orders[report.Order!].Spec.ReadyAt : null;
        var opens = visit.Windows.Select(window => window.From).Append(ready ?? 0).Where(from => from <= time + 1);
        var opened = Math.Min(time, opens.DefaultIfEmpty().Max());
        if (opened <= vehicle.Since)
            return 0;

        var arrival = streets.ArrivalFrom(vehicle.ProgressOnLeg(), vehicle)
            ?? new PlainTravel(Facts.Roads()).Arrival(
                vehicle.Place,
                visit.Place,
                vehicle.Since,
                vehicle.Spec.SpeedFactor
            );
        return Math.Max(0, opened - arrival);
    }
}
