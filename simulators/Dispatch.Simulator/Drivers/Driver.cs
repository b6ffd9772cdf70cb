using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Simulator;

/// <summary>What all drivers share: the roads, the orders as placed, and the record of their trips.</summary>
internal sealed record World(TrueRoads Roads, Dictionary<string, Order> Orders, List<Trip> Trips, Rng Rng);

/// <summary>A simulated driver. They read their route in the latest plan each time they are free, and report as a real one would.</summary>
internal sealed class Driver(Vehicle vehicle, World world)
{
    /// <summary>Plans that came as JSON have their times cut to milliseconds.</summary>
    private const double Tolerance = 0.002;
    private State state;
    private double busyUntil;
    private double arrived;
    private Trip? trip;
    private PlannedStop? stop;
    private Place? lastServed;
    private bool resumesAtStop;
    private int shift;

    private enum State
    {
        Free,
        ToStop,
        AtStop,
        Serving,
        Resting,
        ToDepot,
    }

    public Vehicle Vehicle { get; set; } = vehicle;

    /// <summary>Where it is, or where its leg ends.</summary>
    public Place Place
    {
        get => field ?? Vehicle.Start;
        private set;
    }

    public bool IsOut => trip is not null;

    /// <summary>When the driver next does something, given their route; infinity if there is nothing to do.</summary>
    public double NextAction(PlannedRoute? route, double now) =>
        state switch
        {
            State.Free => route is null
            || (route.Stops.Length == 0 && (Vehicle.End is null || (!IsOut && Vehicle.End.IsSameAs(Place))))
                ? double.PositiveInfinity
                : Math.Max(now, RestsFirst(route) ? route.Stops[0].Start : route.Departure),
            State.AtStop => Math.Max(
                now,
                route is not null && RestsFirst(route) ? route.Stops[0].Start
                    : Visit(route) is { } visit
                        ? RouteCheck.StartOfService(visit.Windows, visit.MaxLate ?? 0, now - Tolerance).Start
                    : now
            ),
            _ => Math.Max(now, busyUntil),
        };

    /// <summary>Does what is due, and gives the report to send, if any.</summary>
    public FleetEvent? Act(PlannedRoute? route, long planVersion, double now) =>
        state switch
        {
            State.Free or State.AtStop when route is not null && RestsFirst(route) => Rest(route.Stops[0], now),
            State.Free => Leave(route!, planVersion, now),
            State.ToStop => Arrive(now),
            State.AtStop => Serve(route, now),
            State.ToDepot => Return(now),
            _ => Finish(now),
        };

    private bool RestsFirst(PlannedRoute route) =>
        route.Stops is [{ Kind: StopKind.Break } pause, ..]
        && pause.Place.IsSameAs(route.Shift == shift ? Place : Vehicle.Start)
        && (state == State.Free || pause.Fixed);

    /// <summary>Null if the order was cancelled, changed or given to another vehicle during the drive.</summary>
    private Visit? Visit(PlannedRoute? route) =>
        route?.Stops.FirstOrDefault(planned => planned.Order is not null) is { Fixed: true } next
        && next.Order == stop!.Order
            ? world.Orders.GetValueOrDefault(stop.Order!)?.VisitOf(stop.Kind) ?? AsPlanned(next)
            : null;

    /// <summary>Of an order from outside the scenario, the driver knows only what the plan says.</summary>
    private static Visit AsPlanned(PlannedStop planned) =>
        new(planned.Place)
        {
            Service = planned.Departure - planned.Start,
            Windows = planned.Wait > 0 ? [new Window(planned.Start, Window.EndOfTime)] : [],
        };

    private VehicleDeparted Leave(PlannedRoute route, long planVersion, double now)
    {
        PlannedStop[] ahead = [.. route.Stops.Where(planned => planned.Kind != StopKind.Break).Take(2)];
        // Only deliveries are swapped: their goods are on board, so the swap cannot overload the vehicle.
        var swaps =
            ahead is [{ Kind: StopKind.Delivery }, { Kind: StopKind.Delivery }]
            && world.Rng.Chance(Habits.Of(Vehicle.Meta).Disobey);
        stop = ahead.ElementAtOrDefault(swaps ? 1 : 0);
        // Each shift sets out from the start, wherever the last one ended.
        if (route.Shift != shift)
        {
            shift = route.Shift;
            trip = null;
            lastServed = null;
            Place = Vehicle.Start;
        }
        if (trip is null)
            world.Trips.Add(trip = new Trip(Vehicle, now));
        if (trip.Stops is [.., var last] && arrived <= last.Start)
            last.Departure = now;

        var destination = stop?.Place ?? Vehicle.End ?? Vehicle.Start;
        var (arrival, distance) = world.Roads.Drive(Place, destination, now, Vehicle.SpeedFactor);
        trip.Distance = trip.Distance + distance;
        trip.Driving = trip.Driving + (arrival - now);
        trip.End = arrival;
        state = stop?.Order is null ? State.ToDepot : State.ToStop;
        busyUntil = arrival;
        Place = destination;
        return new VehicleDeparted(Vehicle.Id, stop?.Order, stop?.Kind, PlanVersion: planVersion);
    }

    private FleetEvent? Arrive(double now)
    {
        state = State.AtStop;
        arrived = now;
        return null;
    }

    private FleetEvent Serve(PlannedRoute? route, double now)
    {
        if (Visit(route) is not { } visit)
        {
            state = State.Free;
            return new VehicleLocated(Vehicle.Id, Place);
        }
        var order = world.Orders.GetValueOrDefault(stop!.Order!) ?? new Order(stop.Order!);
        var work =
            (visit.Service + (lastServed?.IsSameAs(Place) == true ? 0 : visit.Setup))
            * (1 + Habits.Of(Vehicle.Meta).Slow * world.Rng.NextDouble());
        var late = RouteCheck.StartOfService(visit.Windows, double.PositiveInfinity, now).Late
            is > Tolerance
                and var seconds
            ? seconds
            : 0;
        (state, busyUntil, lastServed) = (State.Serving, now + work, Place);
        trip!.Stops.Add(
            new ExecutedStop
            {
                Order = order.Id,
                Kind = stop.Kind,
                Arrival = arrived,
                Start = now,
                Departure = busyUntil,
                Late = late,
                LateCost = visit.MaxLate is null
                    ? 0
                    : late * (visit.LatePerHour ?? Contracts.Visit.DefaultLatePerHour) / 3600,
                Failed = Habits.Of(order.Meta).Fail && (stop.Kind == StopKind.Delivery || order.Delivery is null),
            }
        );
        return new StopStarted(Vehicle.Id, order.Id, stop.Kind);
    }

    private StopStarted Rest(PlannedStop pause, double now)
    {
        resumesAtStop = state == State.AtStop;
        state = State.Resting;
        busyUntil = now + (Array.Find(Vehicle.Breaks, planned => planned.Id == pause.Break)?.Service ?? 0);
        if (!resumesAtStop && trip?.Stops is [.., var last] && arrived <= last.Start)
            last.Departure = now;
        trip?.Stops.Add(
            new ExecutedStop
            {
                Kind = StopKind.Break,
                Arrival = resumesAtStop ? arrived : now,
                Start = now,
                Departure = busyUntil,
            }
        );
        if (resumesAtStop)
            arrived = busyUntil;
        return new StopStarted(Vehicle.Id, null, StopKind.Break);
    }

    private StopReport Finish(double now)
    {
        var wasResting = state == State.Resting;
        state = wasResting && resumesAtStop ? State.AtStop : State.Free;
        trip?.End = now;
        return wasResting ? new StopCompleted(Vehicle.Id, null, StopKind.Break)
            : trip!.Stops[^1].Failed ? new StopFailed(Vehicle.Id, stop!.Order, stop.Kind)
            : new StopCompleted(Vehicle.Id, stop!.Order, stop.Kind);
    }

    private VehicleReturned Return(double now)
    {
        trip!.End = now;
        state = State.Free;
        trip = null;
        lastServed = null;
        return new VehicleReturned(Vehicle.Id);
    }
}
