using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live;

/// <summary>The plans that a fleet publishes as its orders, cities and traffic change.</summary>
public class FleetTests
{
    [Fact]
    public void A_plan_has_the_times_loads_and_cost_that_can_be_worked_on_paper()
    {
        var fleet = new TestFleet().Send(
            Van("v", "'capacity':[9],'shift':[100,2000]"),
            Delivery("a", 100, 4, "'service':20,'windows':[[300,400]]"),
            Pickup("b", 150, 2, "'service':10,'windows':[[500,600]]")
        );
        var route = fleet.Route("v");

        Assert.Equal((200, 660, 300, 300), (route.Departure, route.End, route.Distance, route.Driving));
        Assert.Equal(
            [("a", 300, 300, 320, 0), ("b", 370, 500, 510, 2)],
            route.Stops.Select(stop =>
                (stop.Order!, (int)stop.Arrival, (int)stop.Start, (int)stop.Departure, (int)stop.Load[0])
            )
        );
        Assert.Equal(new PlanTotals(300, 300, 300, 1, 0), fleet.Plan.Totals);
        Assert.Equal([new PlanChange("a", null, "v"), new PlanChange("b", null, "v")], fleet.Plan.Changes);
    }

    [Fact]
    public void An_order_waits_with_its_reason_and_is_tried_again_when_things_change()
    {
        var fleet = new TestFleet().Send(Delivery("a", 10, 50));

        Assert.Equal(UnassignedReason.NoVehicle, fleet.Why("a").Reason);

        var why = fleet.Send(Van("small", "'capacity':[40]")).Why("a");

        Assert.Equal((UnassignedReason.Capacity, "needs 50, the largest vehicle holds 40"), (why.Reason, why.Detail));
        Assert.Equal("a", fleet.Send(Van("large", "'capacity':[60]")).Stops("large"));
        Assert.Equal("NoRoom", fleet.Send(Delivery("b", 10, 45)).Plan.Unassigned.Single().Reason.ToString());
        Assert.Equal("b", fleet.Send("{'type':'order.cancelled','order':'a'}").Stops("large"));
    }

    [Theory]
    [InlineData(
        "'shift':[0,1000]",
        "'delivery':{'place':{'x':100,'y':0},'windows':[[0,50]]}",
        "window",
        "50 s after its window closes"
    )]
    [InlineData("'shift':[0,150]", "'delivery':{'place':{'x':100,'y':0}}", "window", "50 s after its shift")]
    [InlineData("'maxDistance':150", "'delivery':{'place':{'x':100,'y':0}}", "limit", "drives 200 m")]
    [InlineData(
        "'capacity':[9,1]",
        "'load':[1,2],'delivery':{'place':{'x':100,'y':0}}",
        "capacity",
        "2 in dimension 1"
    )]
    [InlineData("'skills':['a']", "'skills':['b'],'delivery':{'place':{'x':100,'y':0}}", "skills", "'b'")]
    [InlineData("", "'prize':199,'delivery':{'place':{'x':100,'y':0}}", "prize", "199")]
    public void A_reason_is_true_and_has_its_numbers(string vehicle, string order, string reason, string detail)
    {
        var why = new TestFleet().Send(Van("v", vehicle), Order("a", order)).Think().Why("a");

        Assert.Equal(reason, Names.Of(why.Reason));
        Assert.Contains(detail, why.Detail);
    }

    [Fact]
    public void On_the_wall_clock_no_vehicle_leaves_in_the_past()
    {
        var fleet = new TestFleet().Send("{'type':'fleet.configured','clock':'wall'}", Van("v"), Delivery("a", 10));

        Assert.Equal(1e9, fleet.Route("v").Departure);
    }

    [Fact]
    public void A_jam_moves_the_estimates_until_it_is_cleared()
    {
        var fleet = new TestFleet().Send(Van("v", "'end':null"), Delivery("a", 1000));
        fleet.Send("{'type':'traffic.changed','key':'k','factor':0.5,'area':{'center':{'x':500,'y':0},'radius':100}}");

        Assert.Equal(1200, fleet.StopOf("a").Arrival, tolerance: 1e-6);
        Assert.Equal(1000, fleet.Send("{'type':'traffic.cleared','key':'k'}").StopOf("a").Arrival);
    }

    [Fact]
    public void An_order_that_is_cut_off_for_good_is_unreachable_and_the_rest_are_planned()
    {
        var fleet = new TestFleet().Send(
            Van("v"),
            Delivery("a", 100),
            Delivery("b", -100),
            "{'type':'traffic.changed','key':'k','factor':0,'area':{'center':{'x':100,'y':0},'radius':10}}"
        );

        Assert.Equal((UnassignedReason.Unreachable, "b"), (fleet.Why("a").Reason, fleet.Stops("v")));
        Assert.Empty(fleet.Send("{'type':'traffic.cleared','key':'k'}").Plan.Unassigned);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("elitist")]
    public void A_tour_follows_its_cities_from_none_to_several_and_back(string algorithm)
    {
        var fleet = new TestFleet($"'mode':'tour','algorithm':'{algorithm}'");
        List<double> costs = [fleet.Plan.Totals.Cost];
        string[] changes =
        [
            City("added", "a", 0, 0),
            City("added", "b", 3, 4),
            City("added", "c", 3, 0),
            City("added", "d", 0, 4),
            City("moved", "b", 3, 0),
            "{'type':'city.removed','city':'d'}",
        ];

        foreach (var change in changes)
            costs.Add(fleet.Send(change).Think(20).Plan.Totals.Cost);

        Assert.Equal([0, 0, 10, 12, 14, 12, 6], costs);
        Assert.Equal(["a", "b", "c"], fleet.Plan.Tour!.Order());
        Assert.Equal(12, fleet.Send("{'type':'traffic.changed','key':'k','factor':0.5}").Plan.Totals.Cost);
    }

    [Fact]
    public void A_tour_avoids_a_closed_link_and_gives_up_a_city_that_is_cut_off()
    {
        var fleet = new TestFleet("'mode':'tour'")
            .Send(
                City("added", "a", 0, 0),
                City("added", "b", 30, 0),
                City("added", "c", 30, 40),
                City("added", "d", 0, 40)
            )
            .Think(20);
        foreach (var (from, to, tour) in new[] { ("0", "30", "a d c b"), ("30", "0", "a b c d") })
        {
            var link = $"{{'from':{{'x':{from},'y':0}},'to':{{'x':{to},'y':0}}}}";
            fleet.Send($"{{'type':'traffic.changed','key':'k','factor':0,'link':{link}}}").Think(50);

            Assert.Equal(tour, string.Join(' ', fleet.Plan.Tour!));
        }

        fleet
            .Send("{'type':'traffic.changed','key':'k','factor':0,'area':{'center':{'x':30,'y':40},'radius':1}}")
            .Think(20);

        Assert.Equal((UnassignedReason.Unreachable, 120), (fleet.Why("c").Reason, fleet.Plan.Totals.Cost));
    }

    [Fact]
    public void In_routes_mode_a_city_is_a_visit_that_a_vehicle_on_the_road_can_make()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Delivery("a", 10))
            .Send(Report("vehicle.departed", 0, "v", "a"), City("added", "town", 20, 0));

        Assert.Equal("a town", fleet.Stops("v"));
    }

    [Fact]
    public void A_silent_fleet_on_the_wall_clock_catches_up_before_it_quotes()
    {
        var fleet = new TestFleet().Send("{'type':'fleet.configured','clock':'wall'}", Van("v")).Fleet;

        Assert.Null(fleet.CatchUp(1e9 + 1));

        fleet.CatchUp(1e9 + 3600);
        var quote = fleet.CreateAdvisor().Quote(new Order("q") { Pickup = new Visit(Place.OnPlane(10, 0)) });

        Assert.Equal(1e9 + 3610, quote.Options[0].Start);
    }

    private static string City(string change, string id, int x, int y) =>
        $"{{'type':'city.{change}','city':{{'id':'{id}','place':{{'x':{x},'y':{y}}}}}}}";
}
