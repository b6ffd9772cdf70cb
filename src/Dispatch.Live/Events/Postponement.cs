using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Routing.Checking;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Events;

/// <summary>Tells whether a change of an order would keep waiting the vehicle that is bound for it.</summary>
internal sealed class Postponement(FleetFacts facts, FleetStreets? streets)
{
    /// <summary>Both orders must have the vehicle's stop.</summary>
    public bool Delays(VehicleFacts vehicle, Order former, Order latest, double time)
    {
        var kind = vehicle.Target!.Kind;
        var arrival = Math.Max(time, ArrivalOf(vehicle));
        return StartOf(latest, kind, arrival) > StartOf(former, kind, arrival);
    }

    private double StartOf(Order order, StopKind kind, double arrival)
    {
        var visit = facts.WithDefaults(order).VisitOf(kind)!;
        var ready = kind == StopKind.Pickup ? order.ReadyAt ?? 0 : 0;
        return RouteCheck.StartOfService(visit.Windows, visit.MaxLate ?? 0, Math.Max(arrival, ready)).Start;
    }

    /// <summary>On the empty road, since recovery must come to the same answer without the plan of the time.</summary>
    private double ArrivalOf(VehicleFacts vehicle)
    {
        var place = vehicle.Target!.Place;
        var travel = new PlainTravel(new RoadConditions(facts.Travel()) { Table = facts.RoadTable });
        var (seconds, _) = streets?.LegTo(place, vehicle) ?? travel.Leg(vehicle.Place, place);
        return vehicle.Since + (double.IsFinite(seconds) ? seconds / vehicle.Spec.SpeedFactor : 0);
    }
}
