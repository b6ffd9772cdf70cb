using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Days;
using Dispatch.Live.Facts;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Events;

/// <summary>Applies accepted, resolved events to the facts, and notes what the fleet must tell others about.</summary>
internal sealed class EventApplier(FleetFacts facts, UnpublishedChanges unpublished, FleetStreets? streets = null)
{
    private readonly DriverReportApplier driverReports = new(facts, unpublished, streets);
    private readonly Postponement postponement = new(facts, streets);
    private readonly Learner learner = new(facts, streets);

    public void Apply(FleetEvent change)
    {
        var time = change.Time!.Value;
        facts.Exists = true;
        if (!DriverReports.IsPresumption(change, facts))
            learner.Observe(change);
        switch (change)
        {
            case FleetConfigured settings:
                facts.Configure(settings);
                break;
            case FleetRemoved:
                facts.Clear();
                break;
            case LearningReset or LearningImported:
                break;
            case DemandForecast forecast:
                facts.Forecast = forecast;
                break;
            case PlanRequested request:
                unpublished.IsWholePlanWanted |= request.Whole == true;
                break;
            case TrafficEvent traffic:
                ApplyTraffic(traffic, time);
                break;

            case CityAdded added:
                OpenOrder(Job.ForCity(added.City).Order, time, isCity: true);
                break;
            case CityMoved moved:
                ChangeOrder(Job.ForCity(moved.City).Order, time);
                break;
            case CityRemoved removed:
                facts.RemoveOrder(removed.City);
                break;

            case StopReopened reopened:
                Reopenings.Apply(reopened, facts, unpublished);
                break;
            case OrderPlaced placed:
                PlaceOrder(placed, time);
                break;
            case OrderChanged changed:
                ChangeOrder(changed.Order, time);
                break;
            case OrderCancelled cancelled:
                CancelOrder(cancelled, time);
                break;
            case OrderUnloaded unloaded:
                UnloadOrder(unloaded, time);
                break;
            case OrderPinned pinned:
                PinOrder(pinned);
                break;
            case OrderUnpinned unpinned:
                facts.Orders[unpinned.Order].Unpin();
                break;
            case OrderDeclined declined:
                Declines.Apply(declined, facts);
                break;

            case VehicleAdded added:
                facts.RemovedVehicles?.Remove(added.Vehicle.Id);
                AddVehicle(added.Vehicle, time);
                break;
            case VehicleChanged changed:
                ChangeVehicle(changed.Vehicle, time);
                break;
            case VehicleRemoved removed:
                RemoveVehicle(removed, time);
                break;

            default:
                driverReports.Apply(change, time);
                break;
        }
    }

    private static bool IsNextStopOf(OrderFacts order, Target target) =>
        order.Spec.VisitOf(target.Kind)?.Place.IsSameAs(target.Place) == true && order.NextStop() == target.Kind;

    private void ApplyTraffic(TrafficEvent traffic, double time)
    {
        if (traffic.VisibleTo == Audience.Drivers)
            return;

        if (traffic is TrafficCleared)
            facts.Traffic.Remove(traffic.Key);
        else
            facts.Traffic[traffic.Key] = traffic with { From = traffic.From ?? Math.Min(time, traffic.Until ?? time) };
    }

    /// <summary>An id that is used again ends any claim of the failed delivery that had it.</summary>
    private OrderFacts OpenOrder(Order spec, double time, bool isCity = false)
    {
        var order = new OrderFacts
        {
            Spec = spec,
            IsCity = isCity,
            Placed = time,
        };
        facts.Leftovers.Remove(spec.Id);
        facts.Finished?.Remove(spec.Id);
        facts.Orders[spec.Id] = order;
        return order;
    }

    private void CloseOrder(OrderFacts order, OrderClosed message) =>
        unpublished.ClosedOrders.Add(facts.CloseOrder(order, message));

    private void PlaceOrder(OrderPlaced placed, double time)
    {
        var order = OpenOrder(placed.Order, time);
        facts.RecordDemand(placed.Order, time);

        var wasCancelledEarly = facts.EarlyCancellations.Remove(placed.Order.Id);
        if (wasCancelledEarly)
            CloseOrder(order, new OrderClosed(placed.Fleet, placed.Order.Id, OrderOutcome.Cancelled, time));
    }

    /// <summary>
    /// A vehicle that is heading for the order is called off, unless its stop is still the next one and can start as
    /// soon as before.
    /// </summary>
    private void ChangeOrder(Order changed, double time)
    {
        var order = facts.Orders[changed.Id];
        var former = order.Spec;
        order.Spec = order.SpecAfter(changed);
        if ((order.Aboard ?? order.ReservedFor) is { } holder)
            order.HandTo(facts.Vehicles[holder]);

        foreach (var vehicle in facts.Lookup.VehiclesBoundFor(changed.Id))
        {
            if (vehicle.TargetOrder() != changed.Id)
                continue;

            order.HandTo(vehicle);
            var stays = IsNextStopOf(order, vehicle.Target!) && !postponement.Delays(vehicle, former, order.Spec, time);
            vehicle.Target = vehicle.Target! with { Gone = !stays, WaitsUntil = null };
        }
    }

    private void CancelOrder(OrderCancelled cancelled, double time)
    {
        if (!facts.Orders.TryGetValue(cancelled.Order, out var order))
        {
            facts.Finished?.Remove(cancelled.Order);
            var wasLeftover = facts.Leftovers.Remove(cancelled.Order);
            if (!wasLeftover)
                facts.EarlyCancellations.Add(cancelled.Order, FleetFacts.RememberedOrderIds);
            return;
        }

        // Goods that are already on board ride back to the depot.
        if (order.Aboard is not null)
        {
            var vehicle = facts.Vehicles[order.Aboard];
            vehicle.Collected = Loads.Add(vehicle.Collected, order.Spec.Load);
        }

        var message = new OrderClosed(cancelled.Fleet, cancelled.Order, OrderOutcome.Cancelled, time)
        {
            Vehicle = order.VehicleWithGoods(),
            OnBoard = order.IsOnVehicle(),
        };
        CloseOrder(order, message);
    }

    /// <summary>
    /// Moves an order's goods to another vehicle or to a place, and ends its ties to any vehicle before that.
    /// </summary>
    private void UnloadOrder(OrderUnloaded unloaded, double time)
    {
        if (facts.Leftovers.Remove(unloaded.Order, out var leftover))
            Reopen(leftover, time);

        var order = facts.Orders[unloaded.Order];
        if (!order.IsOnVehicle() || unloaded.BoardedAt is not null)
            order.BoardedAt = unloaded.BoardedAt ?? time;

        // The end of an open route depends on what is on board, so the rollover must look at both vehicles again.
        foreach (var holder in new[] { order.Aboard, unloaded.Vehicle }.OfType<string>())
            facts.Vehicles.Touches.Add(holder);
        order.TakeOff();
        order.Aboard = unloaded.Vehicle;
        order.ReservedFor = null;
        order.SentWith = null;
        order.Unpin();
        facts.CallOffVehicles(unloaded.Order);

        if (unloaded.Place is { } place)
            SetDown(order, place);
        else
            order.HandTo(facts.Vehicles[unloaded.Vehicle!]);
    }

    private void Reopen(Leftover leftover, double time)
    {
        if (leftover.Vehicle is { } id && facts.Vehicles.TryGetValue(id, out var vehicle))
            vehicle.Collected = Loads.Subtract(vehicle.Collected, leftover.Spec.Load);
        OpenOrder(leftover.Spec, time);
    }

    private void SetDown(OrderFacts order, Place place)
    {
        // Goods that name no depot may leave with any vehicle, so theirs is only one that all start from.
        var isDepot = order.Spec.Depot is { } depot
            ? Depots.AreSame(depot, place)
            : facts.Vehicles.Values.All(vehicle => vehicle.Spec.Start.IsSameAs(place));
        if (!isDepot || order.Spec.Pickup is not null)
            order.Spec = order.Spec with { Pickup = new Visit(place), Depot = null };
        order.IsFetched = false;
        order.PickedUp = null;
    }

    private void PinOrder(OrderPinned pinned)
    {
        var order = facts.Orders[pinned.Order];
        order.PinnedTo = pinned.Vehicle;
        order.PinnedAt = pinned.Position;
    }

    private void AddVehicle(Vehicle added, double time) =>
        facts.Vehicles[added.Id] = new VehicleFacts
        {
            Spec = added,
            Place = added.Start,
            Calendar = CalendarOf(added, time),
            Joined = added.End is null ? time : null,
        };

    private ShiftCalendar? CalendarOf(Vehicle vehicle, double since) =>
        Roster.UsesLocalClock(vehicle) ? new ShiftCalendar(facts.Settings.TimeZone, since) : null;

    /// <summary>With a new start, it may no longer be based at the depot of the goods that it has.</summary>
    private void HandGoodsAgainTo(VehicleFacts vehicle)
    {
        var id = vehicle.Spec.Id;
        var held = facts.Lookup.OrdersTiedTo(id).Where(order => (order.Aboard ?? order.ReservedFor) == id);
        foreach (var order in held.ToList())
            order.HandTo(vehicle);

        var failed = facts.Leftovers.Values.Where(leftover => leftover.Vehicle == id);
        foreach (var leftover in failed.Where(leftover => !Depots.IsBasedFor(vehicle.Spec, leftover.Spec)).ToList())
            facts.Leftovers[leftover.Spec.Id] = leftover with { Spec = OrderFacts.AsFetched(leftover.Spec) };
    }

    private void ChangeVehicle(Vehicle changed, double time)
    {
        var vehicle = facts.Vehicles[changed.Id];
        if (vehicle.Phase == VehiclePhase.AtDepot && vehicle.Place == vehicle.Spec.Start)
            vehicle.Place = changed.Start;
        var formerEnd = vehicle.StartedShift()?.To;
        vehicle.Spec = changed;
        vehicle.Calendar = CalendarOf(changed, vehicle.Calendar?.Since ?? Math.Min(time, vehicle.Started ?? time));
        Rollover.LeaveReplacedShift(vehicle, formerEnd, time, facts);
        if (vehicle.TargetOrder() is { } target)
        {
            // A delivery from shared stock may now have to be fetched first.
            facts.Orders[target].HandTo(vehicle);
            vehicle.Target = vehicle.Target! with { Gone = !IsNextStopOf(facts.Orders[target], vehicle.Target) };
        }

        HandGoodsAgainTo(vehicle);
        if (!Array.Exists(changed.Breaks, pause => pause.Id == vehicle.OnBreak))
            vehicle.EndBreak(time);

        // Each day's breaks may have ids of their own. Today's stay known, in case another change brings them back.
        var dayBefore = time - WaveTimetable.SecondsPerDay;
        vehicle.BreaksTaken = vehicle
            .BreaksTaken.Where(taken =>
                taken.Value >= dayBefore || Array.Exists(changed.Breaks, pause => pause.Id == taken.Key)
            )
            .ToDictionary();
        vehicle.BreakEnds = vehicle.BreakEnds?.Where(end => vehicle.BreaksTaken.ContainsKey(end.Key)).ToDictionary();
    }

    /// <summary>The goods on board are stranded. Its other orders are free again.</summary>
    private void RemoveVehicle(VehicleRemoved removed, double time)
    {
        var id = removed.Vehicle;
        if (removed.Forget != true)
            RemovedVehicle.Remember(facts.Vehicles[id], time, facts);
        facts.Vehicles.Remove(id);
        foreach (var order in facts.Lookup.OrdersTiedTo(id))
        {
            if (order.Aboard == id)
            {
                order.Aboard = null;
                order.StrandedOn = id;
            }
            order.ReleaseFrom(id);
        }
    }
}
