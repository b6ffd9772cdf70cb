using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Events;

/// <summary>Applies drivers' reports to the facts. Whatever a driver says they did is a fact, planned or not.</summary>
internal sealed class DriverReportApplier(FleetFacts facts, UnpublishedChanges unpublished, FleetStreets? streets)
{
    public void Apply(FleetEvent report, double time)
    {
        switch (report)
        {
            case VehicleLoading loading:
                StartLoading(facts.Vehicles[loading.Vehicle], loading);
                break;
            case VehicleDeparted { CorrectsLoad: true } corrected:
                CorrectLoad(facts.Vehicles[corrected.Vehicle], corrected.Loaded!, time);
                break;
            case VehicleDeparted departed:
                Depart(facts.Vehicles[departed.Vehicle], departed, time);
                break;
            case VehicleLocated located:
                Locate(facts.Vehicles[located.Vehicle], located, time);
                break;
            case VehicleReturned returned:
                Return(facts.Vehicles[returned.Vehicle], time);
                break;
            case StopReport { Kind: StopKind.Break } pause:
                TakeBreak(facts.Vehicles[pause.Vehicle], pause, time);
                break;
            case StopReport { Kind: StopKind.Reload } reload:
                Return(facts.Vehicles[reload.Vehicle], time);
                break;
            case StopReport { Kind: StopKind.Reposition } ended:
                EndReposition(facts.Vehicles[ended.Vehicle], ended, time);
                break;
            case StopStarted started:
                StartStop(facts.Vehicles[started.Vehicle], started, time);
                break;
            case StopReport { IsPresumed: true } passed:
                PresumeHandover(facts.Vehicles[passed.Vehicle], facts.Orders[passed.Order!], time);
                break;
            case StopReport { IsLate: true } late:
                FinishEarlierStop(facts.Vehicles[late.Vehicle], late, time);
                break;
            case StopReport ended:
                FinishStop(facts.Vehicles[ended.Vehicle], ended, time);
                break;
            default:
                throw new ArgumentException($"No rule for {report.GetType().Name}.", nameof(report));
        }
    }

    private static Place EndDepotOf(VehicleFacts vehicle) => vehicle.Spec.End ?? vehicle.Spec.Start;

    private static void NoteProgress(VehicleFacts vehicle, double time) =>
        vehicle.Progressed = Math.Max(vehicle.Progressed ?? time, time);

    private static void Stand(VehicleFacts vehicle)
    {
        vehicle.Phase = VehiclePhase.Standing;
        vehicle.Target = null;
    }

    /// <summary>A vehicle that takes an order ends its ties to any other.</summary>
    private static void Claim(VehicleFacts vehicle, OrderFacts order)
    {
        if (order.PinnedTo != vehicle.Spec.Id)
            order.Unpin();
        if (order.SentWith != vehicle.Spec.Id)
            order.SentWith = null;
    }

    private void StartLoading(VehicleFacts vehicle, VehicleLoading loading)
    {
        EndLoading(vehicle);
        vehicle.Loading = true;
        vehicle.ClearedFor = loading.Wave ?? vehicle.ClearedFor;
        foreach (var order in OpenOrdersAmong(loading.Orders!))
        {
            if (order.IsOnVehicle())
                continue;

            order.HandTo(vehicle);
            order.ReservedFor = vehicle.Spec.Id;
        }
    }

    private void EndLoading(VehicleFacts vehicle)
    {
        if (!vehicle.Loading)
            return;

        vehicle.Loading = false;
        foreach (var order in facts.Lookup.OrdersReservedFor(vehicle.Spec.Id))
            order.ReservedFor = null;
    }

    private void Depart(VehicleFacts vehicle, VehicleDeparted departed, double time)
    {
        var isPresumption = DriverReports.IsPresumption(departed, facts);
        var isLoadPresumed = departed.Inferred == true || departed.LoadedBy is not null;
        if (vehicle.Phase == VehiclePhase.AtDepot)
        {
            LeaveDepot(vehicle, time);
            vehicle.IsLoadInferred = isLoadPresumed;
            vehicle.LoadedBy = departed.LoadedBy;
        }

        // It was told to finish its leg, and has nothing to report from the end of it.
        if (vehicle is { Phase: VehiclePhase.Driving, Target: { Gone: true } passed, Track: null } && !isPresumption)
            MoveTo(vehicle, passed.Place, time);

        foreach (var order in OpenOrdersAmong(departed.Loaded ?? []))
        {
            if (order.Spec.Delivery is not null)
                TakeAboard(vehicle, order, time, isLoadPresumed);
        }

        if (!isPresumption)
        {
            NoteProgress(vehicle, time);
            vehicle.Since = time;
        }
        StartLeg(vehicle, departed, time);
    }

    /// <summary>Depot goods that the driver does not list never left the depot.</summary>
    private void CorrectLoad(VehicleFacts vehicle, string[] loaded, double time)
    {
        vehicle.IsLoadInferred = false;
        foreach (var order in facts.Lookup.OrdersTiedTo(vehicle.Spec.Id))
        {
            if (order.Aboard != vehicle.Spec.Id || !order.LoadsAtDepot() || loaded.Contains(order.Spec.Id))
                continue;

            order.TakeOff();
            facts.CallOffVehicles(order.Spec.Id);
        }
        foreach (var order in OpenOrdersAmong(loaded).Where(order => order.LoadsAtDepot()))
            TakeAboard(vehicle, order, time);
    }

    private void LeaveDepot(VehicleFacts vehicle, double time)
    {
        var isFirstTripOfShift = !vehicle.HasStarted(vehicle.CurrentShift(time));
        if (isFirstTripOfShift)
        {
            vehicle.Started = time;
            vehicle.UsedDistance = 0;
            vehicle.UsedStops = 0;
            vehicle.UsedTime = 0;
            vehicle.Place = vehicle.Spec.Start;
        }

        vehicle.LeftDepot = time;
        vehicle.ClearedFor = null;
        if (facts.HasWaves())
            FixWaveTrip(vehicle);
        EndLoading(vehicle);
    }

    /// <summary>
    /// A trip that leaves in a wave is final, so it keeps even the orders that it has no goods on board for.
    /// </summary>
    private void FixWaveTrip(VehicleFacts vehicle)
    {
        foreach (var order in facts.Lookup.OrdersReservedFor(vehicle.Spec.Id))
        {
            if (!order.LoadsAtDepot() || facts.SharesStock())
                order.SentWith = vehicle.Spec.Id;
        }
    }

    private void StartLeg(VehicleFacts vehicle, VehicleDeparted departed, double time)
    {
        vehicle.Left = time;
        vehicle.Progress = null;
        vehicle.LeftFrom = facts.RoadTable is null ? null : vehicle.Place;
        vehicle.EndBreak(time);

        if (departed.Order is not null)
        {
            var target = TakeOnStop(vehicle, departed.Order, departed.Kind, time, departed.Inferred == true);
            vehicle.Phase = VehiclePhase.Driving;
            vehicle.Target = target with { BreaksFirst = departed.BreaksFirst ?? 0, WaitsUntil = departed.WaitsUntil };
        }
        else if (departed.Place is { } spot)
        {
            vehicle.Phase = VehiclePhase.Driving;
            vehicle.Target = new Target(spot, Order: null, StopKind.Reposition, Gone: true);
        }
        else if (departed.Roams == true)
        {
            Stand(vehicle);
        }
        else
        {
            var depot = departed.Kind == StopKind.Reload ? vehicle.Spec.Start : EndDepotOf(vehicle);
            vehicle.Phase = VehiclePhase.Homebound;
            vehicle.Target = new Target(depot, Order: null, StopKind.Reload);
        }

        if (departed.Inferred == true && vehicle.Target is { } guess)
            vehicle.Target = guess with { IsInferred = true };
    }

    private void Locate(VehicleFacts vehicle, VehicleLocated located, double time)
    {
        var place = facts.Tracking() is { } tracking
            ? TrackedFixes.Apply(located, vehicle, tracking, facts.Travel())
            : located.Place;
        if (time < vehicle.Fix?.Time)
            return;

        vehicle.Fix = new PositionFix(located.Place, time);
        var canMove = vehicle.Phase is not (VehiclePhase.AtDepot or VehiclePhase.Serving);
        if (place is null || !canMove || time < vehicle.Since)
            return;

        var progress = vehicle.IsOnLeg() && streets?.MapInUse is not null ? ProgressAt(located, place, vehicle) : null;
        MoveTo(vehicle, place, time);
        vehicle.Progress = progress;
        if (vehicle.RepositionsTo()?.IsWithin(facts.Tracking()?.Radius ?? 0, place) == true)
            Stand(vehicle);
    }

    /// <summary>There is nothing to do at a place to wait. A driver who gives up on it stays where last seen.</summary>
    private void EndReposition(VehicleFacts vehicle, StopReport report, double time)
    {
        if (vehicle.RepositionsTo() is not { } spot)
            return;

        NoteProgress(vehicle, time);
        MoveTo(vehicle, report is StopFailed ? vehicle.Place : spot, time);
        Stand(vehicle);
    }

    private LegProgress? ProgressAt(VehicleLocated located, Place place, VehicleFacts vehicle)
    {
        var time = located.Time!.Value;

        // The last few metres must not look like a drive round the block.
        if (TrackedFixes.HasArrived(vehicle, facts.Tracking()))
            return new LegProgress(vehicle.Target!.Place, time);

        var seen = new LegProgress(place, time, streets!.HeadingOf(located, place, vehicle));
        if (vehicle.Track is not null)
            return TrackedFixes.Follow(seen, vehicle, streets);
        return seen.Heading is null ? null : seen;
    }

    private void Return(VehicleFacts vehicle, double time)
    {
        if (vehicle.Phase == VehiclePhase.AtDepot)
            return;

        var depot = vehicle.Phase == VehiclePhase.Homebound ? vehicle.Target!.Place : EndDepotOf(vehicle);
        NoteProgress(vehicle, time);
        MoveTo(vehicle, depot, time);
        vehicle.EndTrip(time);
        facts.ReturnToDepot(vehicle, depot, time);
    }

    private void TakeBreak(VehicleFacts vehicle, StopReport report, double time)
    {
        BreakReports.Apply(vehicle, report, time);

        var hasJustEnded = report is not (StopStarted or { IsLate: true });
        if (hasJustEnded && vehicle.Phase == VehiclePhase.Standing)
            MoveTo(vehicle, vehicle.Place, time);
    }

    private void StartStop(VehicleFacts vehicle, StopReport report, double time)
    {
        vehicle.Target = TakeOnStop(vehicle, report.Order!, report.Kind, time) with
        {
            IsInferred = report.Inferred == true,
        };
        NoteProgress(vehicle, time);
        MoveTo(vehicle, vehicle.Target.Place, time);
        vehicle.Phase = VehiclePhase.Serving;
        vehicle.EndBreak(time);
    }

    private void FinishStop(VehicleFacts vehicle, StopReport report, double time)
    {
        var wasServing =
            vehicle is { Phase: VehiclePhase.Serving, Target: { } serving } && serving.Order == report.Order;
        var isStartRefuted = vehicle.Target is { IsInferred: true } && vehicle.Since > time;
        double? reportedStart = wasServing && !isStartRefuted ? vehicle.Since : null;

        StartStop(vehicle, report, time);
        var target = vehicle.Target!;
        Stand(vehicle);
        vehicle.AfterStop = true;
        if (!target.Gone)
            RecordStop(vehicle, report, target.Kind, reportedStart, time);
    }

    private void PresumeHandover(VehicleFacts vehicle, OrderFacts order, double time)
    {
        TakeAboard(vehicle, order, time, isPresumed: true);
        order.PickedUp = time;
        order.IsPickupInferred = true;
        order.PinnedAt = null;
        Stand(vehicle);
        unpublished.FinishedStops.Add(new FinishedStop(vehicle.Spec.Id, order.Spec.Id, StopKind.Pickup));
    }

    /// <summary>The vehicle has moved on since, and stays where it is.</summary>
    private void FinishEarlierStop(VehicleFacts vehicle, StopReport report, double time)
    {
        var collected = vehicle.Collected;
        var delivered = vehicle.Delivered;
        var collectedAt = vehicle.CollectedAt;
        var stop = TakeOnStop(vehicle, report.Order!, report.Kind, time);
        RecordStop(vehicle, report, stop.Kind, report.StartedAt, time);
        if (vehicle.IsOnTripOf(time))
            return;

        // What the stop left on board has come off at the depot since.
        vehicle.Collected = collected;
        vehicle.CollectedAt = collectedAt;
        vehicle.Delivered = delivered;
        if (facts.Leftovers.TryGetValue(report.Order!, out var leftover))
            facts.Leftovers[report.Order!] = leftover with { Vehicle = null };
    }

    private void RecordStop(VehicleFacts vehicle, StopReport report, StopKind kind, double? reportedStart, double time)
    {
        var order = facts.Orders[report.Order!];
        CountStop(vehicle, order, kind);

        var isShipmentPickup = kind == StopKind.Pickup && order.Spec.Delivery is not null;
        if (isShipmentPickup && report is not StopFailed)
        {
            TakeAboard(vehicle, order, time);
            order.PickedUp = time;
            order.PickedUpBy = vehicle.Spec.Id;
            order.IsPickupInferred = report.Inferred == true;
            order.PickupMeta = (report as StopCompleted)?.Meta;
            order.BoardedAt = time;
            order.PinnedAt = null;
        }
        else
        {
            CloseAtStop(vehicle, report, kind, reportedStart, time);
        }
    }

    /// <summary>Each order that is pinned to a position on this vehicle moves one place nearer.</summary>
    private void CountStop(VehicleFacts vehicle, OrderFacts order, StopKind kind)
    {
        vehicle.UsedStops++;
        vehicle.UsedTime += facts.WithDefaults(order).VisitOf(kind)!.Service;
        unpublished.FinishedStops.Add(new FinishedStop(vehicle.Spec.Id, order.Spec.Id, kind));
        foreach (var other in facts.Lookup.OrdersTiedTo(vehicle.Spec.Id))
        {
            if (other.PinnedAt > 0 && other.PinnedTo == vehicle.Spec.Id)
                other.PinnedAt--;
        }
    }

    private void CloseAtStop(VehicleFacts vehicle, StopReport report, StopKind kind, double? reportedStart, double time)
    {
        var order = facts.Orders[report.Order!];
        var hasFailed = report is StopFailed;

        var keepsGoods = hasFailed && kind == StopKind.Delivery && order.Aboard is not null;
        if (keepsGoods)
            facts.Leftovers[order.Spec.Id] = new Leftover(order.Spec, vehicle.Spec.Id, time);
        if (keepsGoods || (!hasFailed && kind == StopKind.Pickup))
            vehicle.Collected = Loads.Add(vehicle.Collected, order.Spec.Load);
        else if (!hasFailed && order.LoadsAtDepot())
            vehicle.Delivered = Loads.Add(vehicle.Delivered, order.Spec.Load);

        if (!hasFailed && kind == StopKind.Pickup && !vehicle.Spec.MixLoads)
            vehicle.CollectedAt = [.. (vehicle.CollectedAt ?? []).Union([order.Spec.Pickup!.Place])];

        // With no word of the start, service is taken to have lasted as long as planned.
        var visit = facts.WithDefaults(order).VisitOf(kind)!;
        var end = report.EndedAt ?? time;
        var start = reportedStart ?? end - (hasFailed ? 0 : visit.Service);
        var late = RouteCheck.StartOfService(visit.Windows, double.PositiveInfinity, start).Late;

        var outcome = hasFailed ? OrderOutcome.Failed : OrderOutcome.Served;
        var message = new OrderClosed(report.Fleet, order.Spec.Id, outcome, time)
        {
            Vehicle = vehicle.Spec.Id,
            Kind = kind,
            Start = start,
            End = end,
            Late = Math.Round(late, digits: 3),
            OnBoard = keepsGoods,
            Meta = (report as StopFailed)?.Meta ?? (report as StopCompleted)?.Meta,
            Reason = (report as StopFailed)?.Reason,
            Inferred = facts.Tracking() is null ? null : report.Inferred == true,
        };
        facts.Remember(
            new FinishedOrder(order, vehicle.Spec.Id, kind, start, end, time)
            {
                HasFailed = hasFailed,
                IsInferred = report.Inferred == true,
            }
        );
        unpublished.ClosedOrders.Add(facts.CloseOrder(order, message));
    }

    /// <summary>
    /// Gives the vehicle the stop that a report names. A vehicle that goes to deliver something must have it, whatever
    /// the plan said.
    /// </summary>
    private Target TakeOnStop(
        VehicleFacts vehicle,
        string orderId,
        StopKind? namedKind,
        double time,
        bool isPresumed = false
    )
    {
        if (!facts.Orders.TryGetValue(orderId, out var order))
            return vehicle.Target! with { Gone = true };

        order.HandTo(vehicle);
        var kind = namedKind ?? (vehicle.TargetOrder() == orderId ? vehicle.Target!.Kind : order.NextStop());
        facts.CallOffVehicles(orderId, except: vehicle);
        if (kind == StopKind.Delivery)
        {
            TakeAboard(vehicle, order, time, isPresumed);
        }
        else
        {
            order.TakeOff();
            order.ReservedFor = null;
        }

        Claim(vehicle, order);
        return new Target(order.Spec.VisitOf(kind)!.Place, orderId, kind);
    }

    private void TakeAboard(VehicleFacts vehicle, OrderFacts order, double time, bool isPresumed = false)
    {
        if (!isPresumed && order.IsLoadPresumed)
            order.TakeOff();

        order.HandTo(vehicle);
        order.ReservedFor = null;
        var comesFromStock = !order.IsOnVehicle() && order.LoadsAtDepot() && facts.SharesStock();
        if (order.IsCity || comesFromStock)
            return;

        if (order.Aboard != vehicle.Spec.Id)
            facts.CallOffVehicles(order.Spec.Id, except: vehicle);
        if (!order.IsOnVehicle())
            order.BoardedAt = order.LoadsAtDepot() ? Math.Min(time, vehicle.LeftDepot) : time;
        order.IsLoadPresumed = isPresumed && order.KnownHolder() is null;
        order.Aboard = vehicle.Spec.Id;
        order.StrandedOn = null;
        Claim(vehicle, order);
    }

    private void MoveTo(VehicleFacts vehicle, Place place, double time)
    {
        var travel = new PlainTravel(new RoadConditions(facts.Travel()) { Table = facts.RoadTable });
        var (seconds, distance) = streets?.LegTo(place, vehicle) ?? travel.Leg(vehicle.Place, place);
        distance = Detours.MetresTo(place, vehicle, facts) ?? distance;

        vehicle.AfterStop &= vehicle.Place.IsSameAs(place);
        vehicle.Place = place;
        vehicle.Since = time;
        vehicle.Progress = null;
        vehicle.UsedDistance += double.IsFinite(distance) ? distance : 0;
        vehicle.UsedTime += double.IsFinite(seconds) ? seconds / vehicle.Spec.SpeedFactor : 0;
    }

    /// <summary>Orders that were closed while the driver loaded them are passed over.</summary>
    private IEnumerable<OrderFacts> OpenOrdersAmong(string[] ids) =>
        ids.Where(facts.Orders.ContainsKey).Select(id => facts.Orders[id]);
}
