using Dispatch.Contracts.Model;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Tracking;

namespace Dispatch.Live.Inference;

/// <summary>Finds the stops that a vehicle may be making.</summary>
internal sealed class StopFinder(FleetFacts facts, RecentPlans plans)
{
    /// <summary>The side of a cube of the grid that finds orders by their places, in metres.</summary>
    private const double CellSize = 256;

    private readonly FactIndex<OrderFacts, (long, long, long)> ordersByCell = new(facts.Orders, CellsOf);

    public OpenStop NextStopOf(OrderFacts order, VehicleFacts vehicle)
    {
        var spec = order.SpecFor(vehicle);
        var kind = spec.Pickup is not null && order.Aboard is null ? StopKind.Pickup : StopKind.Delivery;
        return new OpenStop(order, kind, facts.WithDefaults(order).VisitOf(kind) ?? spec.VisitOf(kind)!);
    }

    /// <summary>The stop that it is heading for or serving, if any.</summary>
    public OpenStop? TargetOf(VehicleFacts vehicle) =>
        vehicle.TargetOrder() is { } id ? NextStopOf(facts.Orders[id], vehicle) : null;

    /// <summary>What the plan has left for it before it next loads, in order.</summary>
    public IEnumerable<OpenStop> Planned(VehicleFacts vehicle)
    {
        var stops = RouteOf(vehicle).Where(stop => stop.Kind != StopKind.Break);
        if (vehicle.Phase == VehiclePhase.AtDepot)
            stops = stops.SkipWhile(stop => stop.Kind == StopKind.Reload);

        foreach (var planned in stops.TakeWhile(stop => stop.Kind != StopKind.Reload))
        {
            if (!facts.Orders.TryGetValue(planned.Order!, out var order))
                continue;

            var stop = NextStopOf(order, vehicle);
            if (stop.Kind == planned.Kind && CanMake(vehicle, stop))
                yield return stop;
        }
    }

    public bool IsToReload(VehicleFacts vehicle) =>
        Array.Exists(RouteOf(vehicle), stop => stop.Kind == StopKind.Reload);

    public bool IsToRestFirst(VehicleFacts vehicle) => RouteOf(vehicle) is [{ Kind: StopKind.Break }, ..];

    /// <summary>Its target, its planned stops, and those of its other goods on board: the likeliest first.</summary>
    public IEnumerable<OpenStop> Own(VehicleFacts vehicle)
    {
        var aboard = facts.Lookup.OrdersTiedTo(vehicle.Spec.Id).Where(order => order.Aboard == vehicle.Spec.Id);
        var stops = Planned(vehicle).Concat(aboard.Select(order => NextStopOf(order, vehicle)));
        return stops.Prepend(TargetOf(vehicle)).OfType<OpenStop>().DistinctBy(stop => stop.Id);
    }

    /// <summary>
    /// The stops at a place that only a plan or an inference keeps from this vehicle, the nearest first.
    /// </summary>
    public IEnumerable<OpenStop> OfOthers(VehicleFacts vehicle, Place place, double radius)
    {
        var reach = Math.Min(radius, CellSize / 2);
        var orders = CellsAround(place, reach).SelectMany(ordersByCell.Find).Distinct();
        return orders
            .Where(order => order.StrandedOn is null && (order.PinnedTo ?? vehicle.Spec.Id) == vehicle.Spec.Id)
            .Select(order => NextStopOf(order, vehicle))
            .Where(stop => stop.Place.IsWithin(reach, place) && MayHaveTaken(vehicle, stop))
            .OrderBy(stop => stop.Place.MetresTo(place))
            .ThenBy(stop => facts.Orders.RankOf(stop.Id));
    }

    private static IEnumerable<(long, long, long)> CellsOf(OrderFacts order) =>
        new[] { order.Spec.Pickup, order.Spec.Delivery }
            .OfType<Visit>()
            .SelectMany(visit => CellsAround(visit.Place, 0));

    private static IEnumerable<(long, long, long)> CellsAround(Place place, double reach)
    {
        if (!place.HasCoordinates())
            return [];

        var (x, y, z) = Geometry.InSpace(place);
        return from cellX in Ends(x) from cellY in Ends(y) from cellZ in Ends(z) select (cellX, cellY, cellZ);

        IEnumerable<long> Ends(double at) =>
            new[] { at - reach, at + reach }.Select(end => (long)Math.Floor(end / CellSize)).Distinct();
    }

    private RememberedStop[] RouteOf(VehicleFacts vehicle)
    {
        var shift = vehicle.CurrentShift(facts.Now);
        var routes = plans.RoutesOf(vehicle.Spec.Id, version: null);
        return routes.FirstOrDefault(stops => stops is [var first, ..] && first.Shift == shift) ?? [];
    }

    private bool CanMake(VehicleFacts vehicle, OpenStop stop)
    {
        if (stop.Order.VehicleWithGoods() is { } holder)
            return holder == vehicle.Spec.Id;

        var needsGoods = stop.Kind == StopKind.Delivery && !stop.Order.IsCity && !facts.SharesStock();
        return !needsGoods || vehicle.Phase == VehiclePhase.AtDepot;
    }

    private bool MayHaveTaken(VehicleFacts vehicle, OpenStop stop)
    {
        var order = stop.Order;
        if (facts.Lookup.VehicleApproaching(stop.Id) is { } other && (!other.Target!.IsInferred || !other.IsOnLeg()))
            return false;
        if (CanMake(vehicle, stop))
            return true;

        var isLoadInDoubt = order.Aboard is null || facts.Vehicles[order.Aboard].IsLoadInferred;
        return order.LoadsAtDepot() && isLoadInDoubt && vehicle.IsLoadInferred && order.Placed <= vehicle.LeftDepot;
    }
}
