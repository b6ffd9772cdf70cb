using Dispatch.Contracts.Model;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Evaluation;
using Dispatch.Routing.Model;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;
using Dispatch.Routing.Summaries;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Tests.Routing.Evaluation;

/// <summary>Each part that times a route, alone. A van drives to one stop at x = 100, and back.</summary>
public class EvaluatorPartTests
{
    private static readonly Place Depot = Place.OnPlane(0, 0);
    private static readonly SpeedStep[] HalfSpeedUntil500 = [new(0, 0.5), new(500, 1)];

    [Theory]
    [InlineData(0, 200)]
    [InlineData(400, 550)]
    [InlineData(500, 600)]
    public void A_step_drives_each_part_of_a_leg_at_the_speed_of_its_time(double leave, double arrival)
    {
        var trip = new Trip(speeds: HalfSpeedUntil500);
        var clock = Clock.ReadyAt(leave);

        Assert.True(trip.Step.TryDrive(ref clock, trip.Itinerary.PointBefore(0), trip.Itinerary.PointAt(0), 100));

        Assert.Equal((arrival, arrival - leave), (clock.Time, clock.Driving));
    }

    [Theory]
    [InlineData(250, true, 360)]
    [InlineData(350, true, 410)]
    [InlineData(401, false, double.PositiveInfinity)]
    public void A_step_takes_a_break_within_its_window_only(double time, bool isTaken, double free)
    {
        var before = new Clock { Time = time };
        var after = Clock.Never;

        Assert.Equal(isTaken, new Trip().Step.OfferBreak(ref before, ref after, Lunch(300, 400)));

        Assert.Equal(free, after.Time);
    }

    /// <summary>It arrives at 100 and the stop opens at 200, so a break costs nothing in that wait.</summary>
    [Theory]
    [InlineData(0, 50, 0)]
    [InlineData(0, 1000, 1)]
    [InlineData(210, 250, 2)]
    [InlineData(900, 1000, 3)]
    public void A_break_is_placed_where_the_route_ends_earliest(double from, double to, int slot)
    {
        var trip = new Trip(new Window(200, 220), breaks: [Lunch(from, to)]);
        var placer = new BreakPlacer(trip.Itinerary, trip.Step);

        Assert.True(placer.TryPlace(start: 0));

        Assert.Equal(slot, placer.Slots[0]);
    }

    [Fact]
    public void A_break_that_would_make_the_stop_late_has_no_place()
    {
        var trip = new Trip(new Window(200, 220), breaks: [Lunch(0, 50)]);

        Assert.False(new BreakPlacer(trip.Itinerary, trip.Step).TryPlace(start: 61));
    }

    /// <summary>To be there by 550 it must leave by 400, and then meets the least of the slow hours.</summary>
    [Theory]
    [InlineData(5000, 500)]
    [InlineData(550, 400)]
    public void The_quickest_departure_is_the_first_that_meets_the_least_traffic(double closes, double departure)
    {
        var trip = new Trip(new Window(0, closes), HalfSpeedUntil500);

        var quickest = new DepartureFinder(trip.Itinerary, trip.Itinerary.Timer).FindQuickest();

        Assert.Equal(departure, quickest, tolerance: 1e-3);
    }

    [Theory]
    [InlineData(200, 5000, 0)]
    [InlineData(150, 5000, 400)]
    [InlineData(100, 5000, 500)]
    [InlineData(99, 5000, double.PositiveInfinity)]
    [InlineData(100, 250, double.PositiveInfinity)]
    public void A_wait_for_traffic_ends_as_soon_as_the_leg_is_quick_enough(double longest, double closes, double leave)
    {
        var trip = new Trip(new Window(0, closes), HalfSpeedUntil500);

        Assert.Equal(leave, TrafficWait.EarliestLeave(trip.Itinerary, at: 0, leave: 0, longest), tolerance: 1e-3);
    }

    private static DriverBreak Lunch(double from, double to) => new("lunch", 60, [new Window(from, to)]);

    private sealed class Trip
    {
        public Trip(Window? window = null, SpeedStep[]? speeds = null, DriverBreak[]? breaks = null)
        {
            var roads = new RoadConditions(new PlaneTravel()) { SpeedProfile = speeds ?? [] };
            var visit = new Visit(Place.OnPlane(100, 0)) { Service = 10, Windows = [window ?? Window.Always] };
            var planner = new RoutePlanner(roads, SearchSettings.Read());
            planner.SetDuty(Duty.ForShift(new Vehicle("v", Depot, Depot) { Breaks = breaks ?? [] }, 0));
            planner.SetJob(new Job(new Order("o") { Delivery = visit }));
            planner.Repair();

            var model = planner.Model;
            var route = model.RoutesInUse.Single();
            var timer = new LegTimer(model.Network);
            Step = new TimingStep(model, timer);
            Itinerary = new Itinerary(model, timer);
            Itinerary.Begin(route);
            Itinerary.Add(model.Sequence(route).Single());
            Itinerary.Add(model.Routes[route].End);
        }

        public TimingStep Step { get; }

        public Itinerary Itinerary { get; }
    }
}
