using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Live.Futures;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Live.Futures;

/// <summary>Waves leave at 0, 1000 and 2000, from the origin.</summary>
public class ProblemSimplifierTests
{
    private static readonly Place Origin = Place.OnPlane(0, 0);

    [Fact]
    public void A_shipment_that_must_be_collected_early_waits_on_board_as_part_of_its_service()
    {
        var order = new Order("o") { Pickup = VisitAt(100, 0, 300), Delivery = VisitAt(200, 1000, 1100) };

        var stop = Simplified(order);

        Assert.Equal((300, 300, 700), (stop?.Open, stop?.Close, stop?.Service));
    }

    [Fact]
    public void A_pickup_waits_for_its_goods_and_its_trip_need_not()
    {
        var stop = Simplified(new Order("o") { ReadyAt = 450, Pickup = VisitAt(100, 0, 600) })!.Value;

        Assert.Equal((450, 0), (stop.Open, stop.Release));
    }

    [Fact]
    public void A_bicycle_has_its_own_pace_beside_a_van()
    {
        var van = new Vehicle("van", SampleTown.Layout.Depot, SampleTown.Layout.Depot);
        Vehicle[] vehicles = [van, van with { Id = "bike", Profile = StreetProfile.Bicycle }];
        var roads = new RoadConditions(new StreetTravel())
            .For(vehicles)
            .On(new StreetPlaces(SampleTown.Map, maxSnap: 1000), now: 0);
        var order = new Order("o") { Delivery = new Visit(SampleTown.AcrossTheRiver) };

        var types = SimplifierOf(order, roads, vehicles).VehicleTypes;

        var paces = types.Where(type => type.LeavesNow).Select(type => type.Pace).ToList();
        Assert.Equal(1, paces[0], tolerance: 0.01);
        Assert.InRange(paces[1], 1.5, 4);
    }

    private static Visit VisitAt(double x, double from, double to) =>
        new(Place.OnPlane(x, 0)) { Windows = [new Window(from, to)] };

    private static FutureOrder? Simplified(Order order)
    {
        var simplifier = SimplifierOf(order, new RoadConditions(new PlaneTravel()), new Vehicle("v", Origin, Origin));
        return simplifier.IfServable(simplifier.Simplify(order), simplifier.ReleaseOf(order), ProblemSimplifier.Never);
    }

    private static ProblemSimplifier SimplifierOf(Order order, RoadConditions roads, params Vehicle[] vehicles)
    {
        var facts = new TestFleet("'waves':[0,1000,2000]").Fleet.Facts;
        var duties = Array.ConvertAll(vehicles, vehicle => new AvailableDuty(Duty.ForShift(vehicle, 0), FreeAt: 0));
        return new ProblemSimplifier(facts, roads, new WaveTimetable(facts.Settings), [order], [], duties);
    }
}
