using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Applies accepted, resolved events to the facts, and notes what the fleet must tell others about.</summary>
internal sealed class Ledger
{
    private readonly FleetFacts facts;
    private readonly DriverLedger drivers;

    public Ledger(FleetFacts facts)
    {
        this.facts = facts;
        drivers = new DriverLedger(facts, this);
    }

    public List<OrderClosed> Closed { get; } = [];

    /// <summary>Stops that their drivers have finished, which is no change to those drivers' routes.</summary>
    public HashSet<(string Vehicle, string Order, StopKind Kind)> Finished { get; } = [];

    public void Apply(FleetEvent change)
    {
        var time = change.Time!.Value;
        facts.Exists = true;
        switch (change)
        {
            case FleetConfigured settings:
                facts.Configure(settings);
                break;
            case FleetRemoved:
                facts.Forget();
                break;
            case DemandForecast forecast:
                facts.Forecast = forecast;
                break;
            case PlanRequested or TrafficEvent { VisibleTo: Audience.Drivers }:
                break;
            case TrafficCleared cleared:
                facts.Traffic.Remove(cleared.Key);
                break;
            case TrafficEvent traffic:
                facts.Traffic[traffic.Key] = traffic with
                {
                    From = traffic.From ?? Math.Min(time, traffic.Until ?? time),
                };
                break;

            case CityAdded added:
                Open(Job.Visiting(added.City).Order, time, isCity: true);
                break;
            case CityMoved moved:
                Replace(Job.Visiting(moved.City).Order);
                break;
            case CityRemoved removed:
                Drop(removed.City);
                break;

            case OrderPlaced placed:
                Place(placed, time);
                break;
            case OrderChanged changed:
                Replace(changed.Order);
                break;
            case OrderCancelled cancelled:
                Cancel(cancelled, time);
                break;
            case OrderUnloaded unloaded:
                Unload(unloaded, time);
                break;
            case OrderPinned pin:
                facts.Orders[pin.Order].PinnedTo = pin.Vehicle;
                facts.Orders[pin.Order].PinnedAt = pin.Position;
                break;
            case OrderUnpinned pin:
                facts.Orders[pin.Order].PinnedTo = null;
                facts.Orders[pin.Order].PinnedAt = null;
                break;

            case VehicleAdded added:
                facts.Vehicles[added.Vehicle.Id] = new VehicleFacts
                {
                    Spec = added.Vehicle,
                    Place = added.Vehicle.Start,
                };
                break;
            case VehicleChanged changed:
                Replace(changed.Vehicle);
                break;
            case VehicleRemoved removed:
                Remove(removed.Vehicle);
                break;
            default:
                drivers.Apply(change, time);
                break;
        }
    }

    public void Close(OrderFacts order, OrderClosed record)
    {
        Drop(order.Spec.Id);
        facts.ClosedOrders.Add(order.Spec.Id, FleetFacts.RememberedOrderIds);
        Closed.Add(
            record with
            {
                PickedUp = order.PickedUp,
                Place = (order.Spec.Delivery ?? order.Spec.Pickup)?.Place,
                Meta = order.Spec.Meta,
            }
        );
    }

    /// <summary>Vehicles that are heading for this order finish their leg, but no longer serve it.</summary>
    public void CallOff(string order, VehicleFacts? except = null)
    {
        foreach (var vehicle in facts.Vehicles.Values)
        {
            if (vehicle.Target?.Order == order && vehicle != except)
                vehicle.Target = vehicle.Target with { Gone = true };
        }
    }

    private void Drop(string order)
    {
        facts.Orders.Remove(order);
        CallOff(order);
    }

    /// <summary>An id that is used again ends any claim of the failed delivery that had it.</summary>
    private OrderFacts Open(Order order, double time, bool isCity = false)
    {
        facts.Leftovers.Remove(order.Id);
        return facts.Orders[order.Id] = new OrderFacts
        {
            Spec = order,
            IsCity = isCity,
            Placed = time,
        };
    }

    private void Place(OrderPlaced placed, double time)
    {
        var order = Open(placed.Order, time);
        facts.NoteDemand(placed.Order, time);
        if (facts.EarlyCancellations.Remove(placed.Order.Id))
            Close(order, new OrderClosed(placed.Fleet, placed.Order.Id, OrderOutcome.Cancelled, time));
    }

    private void Replace(Order changed)
    {
        facts.Orders[changed.Id].Spec = changed;
        foreach (var vehicle in facts.Vehicles.Values)
        {
            if (vehicle.Target is { Gone: false } target && target.Order == changed.Id && !StillHolds(target, changed))
                vehicle.Target = target with { Gone = true };
        }

        bool StillHolds(Target target, Order order) =>
            order.VisitOf(target.Kind)?.Place.IsSameAs(target.Place) == true
            && facts.Orders[order.Id].NextStop() == target.Kind;
    }

    private void Cancel(OrderCancelled cancelled, double time)
    {
        if (!facts.Orders.TryGetValue(cancelled.Order, out var order))
        {
            if (!facts.Leftovers.Remove(cancelled.Order))
                facts.EarlyCancellations.Add(cancelled.Order, FleetFacts.RememberedOrderIds);
            return;
        }
        if (order.Aboard is { } carrier)
            facts.Vehicles[carrier].Collected = Loads.Plus(facts.Vehicles[carrier].Collected, order.Spec.Load);
        var holder = order.Aboard ?? order.StrandedOn;
        Close(
            order,
            new OrderClosed(cancelled.Fleet, cancelled.Order, OrderOutcome.Cancelled, time)
            {
                Vehicle = holder,
                OnBoard = holder is not null,
            }
        );
    }

    private void Unload(OrderUnloaded unloaded, double time)
    {
        if (facts.Leftovers.Remove(unloaded.Order, out var left))
        {
            if (left.Vehicle is { } carrier && facts.Vehicles.TryGetValue(carrier, out var vehicle))
                vehicle.Collected = Loads.Plus(vehicle.Collected, left.Spec.Load, -1);
            Open(left.Spec, time);
        }
        var order = facts.Orders[unloaded.Order];
        order.Aboard = unloaded.Vehicle;
        order.StrandedOn = null;
        order.ReservedFor = null;
        order.PinnedTo = null;
        order.PinnedAt = null;
        order.SentWith = null;
        CallOff(unloaded.Order);
        if (unloaded.Place is not { } place)
            return;
        // Depot goods may leave with any vehicle, so they are depot goods again only at a depot that all start from.
        var isBackAtDepot =
            order.Spec.Pickup is null && facts.Vehicles.Values.All(other => other.Spec.Start.IsSameAs(place));
        order.Spec = order.Spec with { Pickup = isBackAtDepot ? null : new Visit(place) };
        order.PickedUp = null;
    }

    private void Replace(Vehicle changed)
    {
        var vehicle = facts.Vehicles[changed.Id];
        if (vehicle.Phase == Phase.AtDepot && vehicle.Place == vehicle.Spec.Start)
            vehicle.Place = changed.Start;
        vehicle.Spec = changed;
        if (!Array.Exists(changed.Breaks, pause => pause.Id == vehicle.OnBreak))
            vehicle.OnBreak = null;
    }

    private void Remove(string vehicle)
    {
        facts.Vehicles.Remove(vehicle);
        foreach (var order in facts.Orders.Values)
        {
            if (order.Aboard == vehicle)
            {
                order.Aboard = null;
                order.StrandedOn = vehicle;
            }
            if (order.ReservedFor == vehicle)
                order.ReservedFor = null;
            if (order.SentWith == vehicle)
                order.SentWith = null;
            if (order.PinnedTo == vehicle)
            {
                order.PinnedTo = null;
                order.PinnedAt = null;
            }
        }
    }
}
