using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>
/// The part of a vehicle's route that no plan can change (the leg that it is on, and the stop or break at its end),
/// and the duty that is left for the search after that.
/// </summary>
internal sealed record Commitment(Duty Duty, double? Departure, double Distance, double Driving, PlannedStop[] Stops)
{
    /// <summary>A vehicle that is further from its target than this many times its leg has left the leg.</summary>
    private const double FurthestOnLeg = 2;

    /// <summary>It is driving to a depot, where <see cref="Duty"/> would start another trip.</summary>
    public bool IsHomebound { get; init; }

    /// <summary>When it reaches the end of its leg.</summary>
    public double Arrival { get; init; }

    /// <summary>Null if the vehicle is at its depot and has no shift left. <paramref name="cargo"/> is the load of the open orders on board.</summary>
    public static Commitment? Of(VehicleFacts vehicle, double[] cargo, FleetFacts facts, PlainTravel travel)
    {
        var spec = vehicle.Spec;
        var now = facts.Now;
        var shift = vehicle.CurrentShift(facts.Now);
        var duty = Duty.Fresh(spec, shift, now);
        if (vehicle.Phase == Phase.AtDepot && duty.Until < now)
            return null;
        duty = duty with
        {
            Load = Loads.Plus(Loads.Plus(cargo, vehicle.Collected), new double[spec.Capacity.Length]),
            Collected = vehicle.Collected,
            Breaks = vehicle.BreaksLeft(shift, now),
        };
        if (vehicle.HasStarted(shift))
            duty = duty with
            {
                From = vehicle.Place,
                Started = vehicle.Started,
                UsedDistance = vehicle.UsedDistance,
                UsedStops = vehicle.UsedStops,
            };

        var commitment = new Commitment(duty, null, 0, 0, []) { Arrival = now };
        if (vehicle.Phase is Phase.Driving or Phase.Homebound)
            commitment = commitment.Drive(vehicle, now, travel);
        if (vehicle.OnBreak is { } current)
            commitment = commitment.Rest(
                Array.Find(spec.Breaks, pause => pause.Id == current)!,
                vehicle.BreaksTaken[current],
                now
            );
        commitment = vehicle.Phase is Phase.AtDepot or Phase.Homebound
            ? commitment.AtDepot(vehicle)
            : commitment.OnTheRoad(vehicle, facts);
        return commitment.Duty.Started is null
            ? commitment
            : commitment with
            {
                Duty = WithOverdueBreaks(commitment.Duty),
            };
    }

    /// <summary>The route as published: this commitment, and then what the search planned.</summary>
    public PlannedRoute? Lead(PlannedRoute planned)
    {
        if (Departure is null && Stops.Length == 0)
            return planned.Stops.Length > 0 || (Duty.Underway && Duty.To is not null) ? planned : null;
        var goesOn = planned.Stops.Length > 0 || Duty.Underway;
        var costs = Duty.Vehicle.Costs;
        PlannedStop[] stops =
        [
            .. Stops,
            .. IsHomebound && planned.Stops.Length > 0 ? [Reload(planned)] : Array.Empty<PlannedStop>(),
            .. planned.Stops,
        ];
        if (Duty.Stock is not null && Stops is [.., { Order: not null } last])
            stops[Stops.Length - 1] = last with { Load = Loads.Plus(last.Load, DepotGoods(planned)) };
        return planned with
        {
            Departure = Departure ?? (Stops[^1].Order is null && goesOn ? planned.Departure : Stops[0].Start),
            End =
                goesOn ? planned.End
                : IsHomebound ? Arrival
                : Duty.Ready,
            Distance = Distance + planned.Distance,
            Driving = Driving + planned.Driving,
            Cost = planned.Cost + costs.PerKm * Distance / 1000 + (costs.PerHour + costs.PerDutyHour) / 3600 * Driving,
            Stops = stops,
        };
    }

    /// <summary>A break that could not be taken in time is taken as soon as it can be.</summary>
    private static Duty WithOverdueBreaks(Duty duty)
    {
        var breaks = duty.Breaks.ToArray();
        var time = duty.Ready;
        foreach (ref var pause in breaks.AsSpan())
        {
            if (time > StopRules.Loosen(pause.Windows[^1].To))
                pause = pause with { Windows = [new Window(time, time)] };
            time = RouteCheck.StartOfService(pause.Windows, 0, time).Start + pause.Service;
        }
        return duty with { Breaks = breaks };
    }

    private PlannedStop Reload(PlannedRoute planned) =>
        new(
            null,
            StopKind.Reload,
            Duty.From,
            Arrival,
            Arrival,
            planned.Departure,
            0,
            Loads.Plus(Duty.Load, DepotGoods(planned))
        )
        {
            Fixed = true,
        };

    /// <summary>What the planned trip sets out with, beyond <see cref="Duty.Load"/>.</summary>
    private double[] DepotGoods(PlannedRoute planned) => Loads.Plus(planned.LoadAtStart, Duty.Load, -1);

    private Commitment Drive(VehicleFacts vehicle, double now, PlainTravel travel)
    {
        var target = vehicle.Target!.Place;
        var (seconds, distance) = travel.Leg(vehicle.Place, target);
        var speed = vehicle.Spec.SpeedFactor;
        // A position on the way has no measured legs, so what is left of the leg takes the same share of its time as of its straight line.
        if (
            travel.Roads.Table is { } table
            && table.RowOf(vehicle.Place) == 0
            && table.Leg(vehicle.Origin(), target) is { Tenths: > 0 } whole
            && seconds > 0
        )
        {
            var share = Geometry.Distance(vehicle.Place, target) / Geometry.Distance(vehicle.Origin(), target);
            if (share <= FurthestOnLeg)
            {
                speed = speed * seconds / (share * whole.Seconds);
                distance = share * whole.Metres;
            }
        }
        var arrival = travel.Arrival(vehicle.Place, target, vehicle.Since, speed);
        // A driver who is on a road that counts as shut has found a way, so the empty road's time is the best guess.
        if (!double.IsFinite(arrival))
            (arrival, distance) = double.IsFinite(seconds)
                ? (vehicle.Since + seconds / speed, distance)
                : (vehicle.Since, 0);
        var duty = Duty with
        {
            From = target,
            Ready = Math.Max(arrival, now),
            UsedDistance = Duty.UsedDistance + distance,
        };
        return this with
        {
            Duty = duty,
            Departure = vehicle.Left,
            Distance = distance,
            Driving = arrival - vehicle.Since,
            Arrival = duty.Ready,
        };
    }

    private Commitment Rest(DriverBreak pause, double start, double now)
    {
        var end = Math.Max(Math.Max(now, Arrival), start + pause.Service);
        var stop = new PlannedStop(null, StopKind.Break, Duty.From, Math.Min(start, Arrival), start, end, 0, Duty.Load)
        {
            Break = pause.Id,
            Fixed = true,
        };
        return this with
        {
            Stops = [.. Stops, stop],
            Arrival = end,
            Duty = Duty with
            {
                Ready = Math.Max(Duty.Ready, end),
                Breaks = Array.FindAll(Duty.Breaks, other => other.Id != pause.Id),
            },
        };
    }

    private Commitment AtDepot(VehicleFacts vehicle)
    {
        if (Duty.Started is null)
            return this with { Duty = Duty with { Sealed = vehicle.Loading } };
        var spec = vehicle.Spec;
        var isHomebound = vehicle.Phase == Phase.Homebound;
        // Without a reload, no plan counts on a second trip until the vehicle is really back.
        var mayGoAgain = !isHomebound || spec.Reload is not null;
        var ready = Math.Max(Duty.Ready, (isHomebound ? Arrival : vehicle.Since) + (spec.Reload?.Service ?? 0));
        var duty = Duty with
        {
            Ready = ready,
            AtDepot = mayGoAgain && Duty.From.IsSameAs(spec.Start),
            Sealed = vehicle.Loading || !mayGoAgain,
            Underway = spec.End?.IsSameAs(Duty.From) == false,
            Load = isHomebound ? Loads.Plus(Duty.Load, Duty.Collected, -1) : Duty.Load,
            Collected = isHomebound ? [] : Duty.Collected,
            Breaks = Array.FindAll(Duty.Breaks, pause => pause.Windows[^1].To >= ready),
        };
        return this with { Duty = duty, IsHomebound = isHomebound };
    }

    private Commitment OnTheRoad(VehicleFacts vehicle, FleetFacts facts)
    {
        var stock = facts.SharesStock()
            ? Loads.Plus(vehicle.Spec.Capacity, vehicle.Delivered, -1)[..vehicle.Spec.Capacity.Length]
            : null;
        var afterStop = vehicle.AfterStop && vehicle.Place.IsSameAs(Duty.From);
        var commitment = this with
        {
            Duty = Duty with
            {
                Ready = Math.Max(Arrival, vehicle.Since),
                AtDepot = false,
                Underway = true,
                AfterStop = afterStop,
                Stock = stock,
            },
        };
        return vehicle.Target is { Gone: false, Order: { } id } target
            ? commitment.Serve(
                facts.Orders[id],
                target,
                vehicle.Phase == Phase.Serving ? vehicle.Since : null,
                facts.Now
            )
            : commitment;
    }

    private Commitment Serve(OrderFacts order, Target target, double? started, double now)
    {
        var kind = target.Kind;
        var visit = order.Spec.VisitOf(target.Kind)!;
        var load = order.Spec.Load;
        var work = visit.Service + (Duty.AfterStop ? 0 : visit.Setup);
        var arrival = started ?? Duty.Ready;
        var (start, late) = RouteCheck.StartOfService(
            visit.Windows,
            started is null ? visit.MaxLate ?? 0 : double.PositiveInfinity,
            arrival
        );
        // A break comes first if the driver's plan had it so, or if it cannot wait until the stop is done.
        if (
            started is null
            && Duty.Breaks is [var due, ..]
            && (target.BreaksFirst > 0 || RouteCheck.Exceeds(start + work, due.Windows[^1].To))
        )
            return Rest(due, RouteCheck.StartOfService(due.Windows, 0, arrival).Start, now)
                .Serve(order, target with { BreaksFirst = target.BreaksFirst - 1 }, null, now);

        var isPickup = kind == StopKind.Pickup;
        var isFromStock = kind == StopKind.Delivery && order.Aboard is null;
        var duty = Duty with
        {
            Ready = Math.Max(Math.Max(now, Duty.Ready), (started ?? start) + work),
            AfterStop = true,
            UsedStops = Duty.UsedStops + 1,
            Load = isFromStock ? Duty.Load : Loads.Plus(Duty.Load, load, isPickup ? 1 : -1),
            Collected = isPickup && order.Spec.Delivery is null ? Loads.Plus(Duty.Collected, load) : Duty.Collected,
            Stock = isFromStock && Duty.Stock is { } stock ? Loads.Plus(stock, load, -1)[..stock.Length] : Duty.Stock,
        };
        var stop = new PlannedStop(
            order.Spec.Id,
            kind,
            visit.Place,
            arrival,
            started ?? start,
            duty.Ready,
            late,
            duty.Load
        )
        {
            Fixed = true,
            Meta = order.Spec.Meta,
        };
        return this with { Duty = duty, Stops = [.. Stops, stop] };
    }
}
