using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;
using static Dispatch.Tests.Support.LineInstance;

namespace Dispatch.Tests.Routing.Checking.Rules;

/// <summary>Each rule kept and broken, on a route that is given.</summary>
public class PlainRuleTests
{
    [Theory]
    [InlineData(20, "")]
    [InlineData(19, "carries 'a' for 20 s, and its maxRide is 19 s")]
    public void A_ride_runs_from_the_end_of_the_pickup_to_the_start_of_the_delivery(double most, string fault)
    {
        var order = Shipment("a", 10, 30, $"'maxRide':{most}", "'service':5,'setup':2", "'service':9,'setup':3");

        Assert.Equal(fault, Faults(Check("", order, "a a")));
    }

    [Fact]
    public void A_pickup_waits_until_its_ride_fits_and_that_may_hold_up_an_earlier_one()
    {
        string[] orders =
        [
            Shipment("a", 10, 30, "'maxRide':25"),
            Shipment("b", 20, 40, "'maxRide':30", delivery: "'windows':[[200,300]]"),
        ];

        var route = Check("", string.Join(',', orders), "a b a b");

        // b may board at 170, so a is delivered at 180, and may board at 155.
        Assert.Equal("", Faults(route));
        Assert.Equal([155, 170, 180, 200], route.Route.Stops.Select(stop => stop.Start));
        Assert.Equal(80, route.Route.Cost);
    }

    [Fact]
    public void A_pickup_waits_no_longer_than_its_window_lasts_and_the_fault_has_the_shortest_ride()
    {
        var order = Shipment("a", 10, 30, "'maxRide':25", "'windows':[[0,50]]", "'windows':[[200,300]]");

        Assert.Equal("carries 'a' for 150 s, and its maxRide is 25 s", Faults(Check("", order, "a a")));
    }

    [Fact]
    public void Depot_goods_ride_from_the_departure_or_the_reload_which_wait_for_that()
    {
        string[] orders =
        [
            Delivery("a", 10, "'maxRide':15", "'windows':[[100,200]]"),
            Delivery("b", 10, "'maxRide':15", "'windows':[[300,400]]"),
        ];

        var route = Check("'reload':{'service':5}", string.Join(',', orders), "a reload b").Route;

        Assert.Equal((85, 285), (route.Departure, route.Stops[1].Departure));
    }

    [Theory]
    [InlineData(50, "")]
    [InlineData(39, "is on duty for 40 s, and maxDuration is 39 s")]
    public void The_departure_makes_up_for_a_wait_at_a_pickup(double longest, string fault)
    {
        var order = Shipment("a", 10, 20, "'maxRide':10", delivery: "'windows':[[500,500]]");

        Assert.Equal(fault, Faults(Check($"'maxDuration':{longest}", order, "a a", RouteCheck.RunEarliest)));
    }

    [Fact]
    public void A_pickup_waits_until_a_jam_has_cleared_enough()
    {
        var order = Shipment("a", 0, 100, "'maxRide':150");

        var route = Check("", order, "a a", settings: "'traffic':[{'factor':0.25,'until':1000}]");

        // Leaving at t, the ride takes 100 + 0.75 (1000 - t).
        Assert.Equal("", Faults(route));
        Assert.Equal(1000 - 50 / 0.75, route.Route.Stops[0].Start, tolerance: 1e-4);
    }

    [Theory]
    [InlineData(70, "")]
    [InlineData(90, "must wait for the readyAt of 'a', which is 10 s after its window closes")]
    public void Goods_are_collected_when_they_are_ready(double ready, string fault)
    {
        var route = Check("", Pickup("a", 10, $"'readyAt':{ready}", "'windows':[[0,80]]"), "a");

        Assert.Equal((10, ready, fault), (route.Route.Stops[0].Arrival, route.Route.Stops[0].Start, Faults(route)));
    }

    [Theory]
    [InlineData("'shift':[0,100]", 100, null, "")]
    [InlineData("'shift':[0,70]", 100, null, "ends 30 s after its shift")]
    [InlineData("'shift':[0,70],'overtime':{'max':30,'perHour':7200}", 160, 30d, "")]
    [InlineData("'shift':[0,70],'overtime':{'perHour':7200}", 160, 30d, "")]
    [InlineData(
        "'shift':[0,70],'overtime':{'max':29}",
        100,
        30d,
        "ends 30 s after its shift, and 29 s of overtime are allowed"
    )]
    [InlineData(
        "'shifts':[[0,70],[80,90]],'overtime':{}",
        100,
        30d,
        "ends 30 s after its shift, and 10 s of overtime are allowed"
    )]
    public void Overtime_has_a_price_and_ends_at_its_limit_or_the_next_shift(
        string van,
        double cost,
        double? overtime,
        string fault
    )
    {
        var route = Check(van, Delivery("a", 50), "a");

        Assert.Equal((cost, overtime, fault), (route.Route.Cost, route.Route.Overtime, Faults(route)));
    }

    [Theory]
    [InlineData(10, "a a", "")]
    [InlineData(9, "a a", "collects 'a' 1 s after its lastPickup")]
    [InlineData(0, "b", "")]
    [InlineData(100, "a a reload b", "")]
    [InlineData(99, "a a reload b", "loads 'b' 1 s after its lastPickup")]
    public void After_its_last_pickup_a_vehicle_only_delivers(double last, string stops, string fault)
    {
        var orders = $"{Shipment("a", 10, 50)},{Delivery("b", 20)}";

        Assert.Equal(fault, Faults(Check($"'lastPickup':{last},'reload':{{}}", orders, stops)));
    }

    [Theory]
    [InlineData("a twin a twin b b", "")]
    [InlineData("a b a b", "takes on 'b' while it has goods from (10, 0), and mixLoads is false")]
    [InlineData("parcel a a", "")]
    [InlineData("a a parcel", "takes on 'a' while it has goods from (0, 0), and mixLoads is false")]
    [InlineData("a reload a parcel", "takes on 'parcel' while it has goods from (10, 0), and mixLoads is false")]
    [InlineData("return reload a a", "")]
    [InlineData("return a a", "takes on 'a' while it has goods from (5, 0), and mixLoads is false")]
    public void Without_mixed_loads_all_goods_on_board_are_from_one_place(string stops, string fault)
    {
        string[] orders =
        [
            Shipment("a", 10, 50),
            Shipment("twin", 10, 60),
            Shipment("b", 20, 70),
            Delivery("parcel", 8),
            Pickup("return", 5),
        ];

        Assert.Equal(fault, Faults(Check("'mixLoads':false,'reload':{}", string.Join(',', orders), stops)));
        Assert.Equal("", Faults(Check("'reload':{}", string.Join(',', orders), stops)));
    }

    [Theory]
    [InlineData(0, "", "a b", "")]
    [InlineData(5, "", "a", "delivers 'a' without having loaded it at its depot, (5, 0)")]
    [InlineData(5, "", "b", "picks up 'b' and does not take it to its depot, (5, 0)")]
    [InlineData(5, "'end':{'x':5,'y':0}", "b", "")]
    [InlineData(0, "'end':null", "b", "picks up 'b' and does not take it to its depot, (0, 0)")]
    public void Goods_start_or_end_at_their_own_depot(double depot, string van, string stops, string fault)
    {
        var orders = $"{Delivery("a", 10, $"'depot':{At(depot)}")},{Pickup("b", 20, $"'depot':{At(depot)}")}";

        Assert.Equal(fault, Faults(Check(van, orders, stops)));
    }

    [Theory]
    [InlineData(52.5003, true)]
    [InlineData(52.5006, false)]
    public void Points_in_one_yard_are_one_depot(double lat, bool isSame) =>
        Assert.Equal(isSame, Depots.AreSame(Place.OnGlobe(52.5, 13.4), Place.OnGlobe(lat, 13.4)));

    [Theory]
    [InlineData("", "'maxRide':15", "limit", "'v' carries 'a' for 20 s, and its maxRide is 15 s")]
    [InlineData("'lastPickup':4", "", "window", "'v' collects 'a' 6 s after its lastPickup")]
    [InlineData("'shift':[0,100]", "'readyAt':90", "window", "'v' ends 40 s after its shift")]
    [InlineData("'shift':[0,100],'overtime':{'max':40}", "'readyAt':90", "no-room", "could serve it alone")]
    public void A_reason_names_the_rule_with_its_numbers(string van, string order, string reason, string detail)
    {
        var problem = Read(Van("v", van), Shipment("a", 10, 30, order));

        var why = UnassignedReasons.Explain(problem.Jobs[0], [.. problem.Duties()], new PlainTravel(problem.Roads));

        Assert.Equal(reason, Names.Of(why.Reason));
        Assert.Contains(detail, why.Detail);
    }

    private static string Faults(CheckedRoute route) =>
        string.Join("; ", route.Violations.Select(fault => fault.Message));

    /// <summary>An order's id stands for its first stop that the route has not made yet.</summary>
    private static CheckedRoute Check(
        string van,
        string orders,
        string stops,
        Func<PlainTravel, RouteSketch, CheckedRoute>? run = null,
        string settings = ""
    )
    {
        var problem = Read(Van("v", van), orders, settings);
        List<Step> steps = [];
        foreach (var id in stops.Split(' '))
        {
            var job = Array.Find(problem.Jobs, job => job.Id == id);
            var kind = job?.Stops[steps.Count(step => step.Job == job)];
            steps.Add(
                job is null ? new Step(StopKind.Reload, problem.Vehicles[0].Start) : Step.Serving(job, kind!.Value)
            );
        }

        var sketch = new RouteSketch(problem.Duties().First(), null, [.. steps]);
        return (run ?? RouteCheck.Run)(new PlainTravel(problem.Roads), sketch);
    }
}
