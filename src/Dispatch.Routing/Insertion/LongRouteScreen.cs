using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Insertion;

/// <summary>
/// Screens a shipment in one pass along a route that is too long to try every pair of places. Of all the ways to have
/// picked it up so far, it follows only the cheapest and the earliest. So if any pair is on time, it finds one.
/// </summary>
internal sealed class LongRouteScreen(RouteModel model, Shortlist shortlist)
{
    public const int FewestNodes = 150;

    /// <summary>Shortlists places that cost less than <paramref name="limit"/>, the surcharge included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TryShipment(int node, int index, double surcharge, double limit)
    {
        ref readonly var route = ref model.Routes[index];
        ref readonly var pickup = ref model.Sites[node];
        var delivery = pickup.Partner;
        var direct = model.Length(node, delivery);
        var room = RoomBeside(node, index);

        var cheapest = Pickup.None;
        var earliest = Pickup.None;
        for (var after = route.Start; after != route.End; after = model.Links[after].Next)
        {
            room -= LoadChangeAt(after);
            if (room < 0)
            {
                cheapest = Pickup.None;
                earliest = Pickup.None;
                continue;
            }

            ref readonly var link = ref model.Links[after];
            var toDelivery = model.Length(after, delivery);
            var fromDelivery = model.Length(delivery, link.Next);
            Offer(cheapest, after, delivery, toDelivery, fromDelivery, limit);
            if (earliest.After != cheapest.After)
                Offer(earliest, after, delivery, toDelivery, fromDelivery, limit);
            cheapest = DriveOn(cheapest, after, link.LegOut);
            earliest = DriveOn(earliest, after, link.LegOut);

            var legIn = model.Length(after, node);
            var arrival = link.Leave + legIn * route.Pace;
            if (!(arrival <= pickup.Close))
                continue;

            var here = new Pickup(after, legIn * route.Rate + surcharge, pickup.LeaveAfter(arrival));
            Offer(here, after, delivery, direct, fromDelivery, limit);
            here = DriveOn(here, after, model.Length(node, link.Next));
            if (here.Added <= cheapest.Added)
                cheapest = here;
            if (here.Leave < earliest.Leave)
                earliest = here;
        }
    }

    /// <summary>The capacity that a shipment leaves for others, in the first dimension.</summary>
    private double RoomBeside(int node, int route)
    {
        var amount = model.Stops[node].Job.Order.LoadIn(0);
        var capacity = model.Duties[route].Capacity;
        return amount > 0 && capacity.Length > 0 ? capacity[0] - amount : double.PositiveInfinity;
    }

    /// <summary>Only shipments are counted, so the true load is no less. The walk sees the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LoadChangeAt(int node) =>
        model.Sites[node].Role switch
        {
            Role.Pickup => model.Stops[node].Job.Order.LoadIn(0),
            Role.Delivery => -model.Stops[node].Job.Order.LoadIn(0),
            _ => 0,
        };

    /// <summary>Tries the delivery in place of the leg that leaves <paramref name="after"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(in Pickup pickup, int after, int delivery, double legIn, double legOut, double limit)
    {
        ref readonly var link = ref model.Links[after];
        ref readonly var route = ref model.Routes[link.Route];
        ref readonly var site = ref model.Sites[delivery];
        var cost = pickup.Added + (legIn + legOut - link.LegOut) * route.Rate;
        var arrival = pickup.Leave + legIn * route.Pace;
        var nextArrival = site.LeaveAfter(arrival) + legOut * route.Pace;
        if (cost < limit && arrival <= site.Close && nextArrival <= model.Links[link.Next].Latest)
            shortlist.Add(cost, pickup.After, after);
    }

    /// <summary>Serves the node that follows <paramref name="after"/>, by way of a leg of this length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pickup DriveOn(in Pickup pickup, int after, double leg)
    {
        ref readonly var link = ref model.Links[after];
        ref readonly var route = ref model.Routes[link.Route];
        var arrival = pickup.Leave + leg * route.Pace;
        if (!(arrival <= model.Links[link.Next].Latest))
            return Pickup.None;

        var added = pickup.Added + (leg - link.LegOut) * route.Rate;
        return new Pickup(pickup.After, added, model.Sites[link.Next].LeaveAfter(arrival));
    }

    /// <summary>A way to have the shipment on board.</summary>
    /// <param name="After">The node that the pickup follows.</param>
    /// <param name="Added">What it has added to the cost.</param>
    /// <param name="Leave">When the vehicle leaves the stop that it has come to.</param>
    private readonly record struct Pickup(int After, double Added, double Leave)
    {
        public static Pickup None => new(-1, double.PositiveInfinity, double.PositiveInfinity);
    }
}
