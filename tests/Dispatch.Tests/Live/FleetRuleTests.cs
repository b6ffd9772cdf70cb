using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Requests;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live;

/// <summary>Each field of a vehicle or an order, on a line where the answer can be worked on paper.</summary>
public class FleetRuleTests
{
    [Fact]
    public void A_soft_window_prices_lateness_up_to_its_limit()
    {
        var fleet = new TestFleet().Send(
            Van("v"),
            Delivery("a", 100, 1, "'windows':[[0,70]],'maxLate':40,'latePerHour':7200"),
            Delivery("b", 100, 1, "'windows':[[0,70]],'maxLate':20")
        );

        Assert.Equal(
            (30, 260, UnassignedReason.Window),
            (fleet.StopOf("a").Late, fleet.Plan.Totals.Cost, fleet.Why("b").Reason)
        );
    }

    [Fact]
    public void Shipments_that_do_not_fit_together_are_carried_one_after_the_other()
    {
        var fleet = new TestFleet()
            .Send(
                Van("v", "'capacity':[5],'end':null"),
                Order("a", $"'load':[4],'pickup':{Stop(10)},'delivery':{Stop(30)}"),
                Order("b", $"'load':[4],'pickup':{Stop(20)},'delivery':{Stop(40)}")
            )
            .Think();

        Assert.Equal("a a b b", fleet.Stops("v"));
    }

    [Fact]
    public void A_higher_priority_takes_the_room_at_once()
    {
        var fleet = new TestFleet()
            .Send(Van("v", "'capacity':[1]"), Delivery("near", 1))
            .Send(Order("urgent", $"'priority':1,'load':[1],'delivery':{Stop(900)}"));

        Assert.Equal("urgent", fleet.Stops("v"));
    }

    [Fact]
    public void Prizes_that_pay_only_together_are_taken_together()
    {
        var fleet = new TestFleet()
            .Send(
                Van("v"),
                Order("a", $"'prize':150,'delivery':{Stop(100)}"),
                Order("b", $"'prize':150,'delivery':{Stop(101)}")
            )
            .Think();

        Assert.Equal(202, fleet.Plan.Totals.Cost);
    }

    [Fact]
    public void Cost_sums_fixed_distance_driving_and_duty_and_picks_the_cheaper_vehicle()
    {
        // 200 m at double speed: 7 + 0.2 km · 50 + 100 s · 1 + 130 s · 2.
        var fleet = new TestFleet().Send(
            Van("costly", "'costs':{'fixed':500}"),
            Van("fast", "'speedFactor':2,'costs':{'fixed':7,'perKm':50,'perDutyHour':7200}"),
            Delivery("a", 100, 1, "'service':30")
        );

        Assert.Equal(("a", 377), (fleet.Stops("fast"), fleet.Plan.Totals.Cost));
    }

    [Fact]
    public void Fleet_first_uses_one_vehicle_where_cost_would_use_two()
    {
        string[] day = [Van("west"), Van("east", x: 100), Delivery("a", 1), Delivery("b", 99)];
        var byCost = new TestFleet().Send(day).Think();

        Assert.Equal(2, byCost.Plan.Totals.Vehicles);

        var fleetFirst = new TestFleet()
            .Send(day)
            .Send("{'type':'fleet.configured','objective':'fleet-first'}")
            .Think();

        Assert.Equal(1, fleetFirst.Plan.Totals.Vehicles);
    }

    [Fact]
    public void A_vehicle_leaves_late_only_as_far_as_its_duration_limit_needs()
    {
        var fleet = new TestFleet().Send(
            Van("v", "'maxDuration':210"),
            Delivery("a", 10, 1, "'windows':[[0,400]]"),
            Delivery("b", 20, 1, "'windows':[[500,500]]"),
            "{'type':'order.pinned','order':'a','vehicle':'v','position':0}"
        );

        Assert.Equal(310, fleet.Route("v").Departure, tolerance: 1e-3);
    }

    [Fact]
    public void A_reload_carries_more_than_one_load_and_waits_for_goods()
    {
        var fleet = new TestFleet().Send(
            Van("v", "'capacity':[5],'reload':{'service':10}"),
            Delivery("a", 10, 5, "'windows':[[0,50]]"),
            Order("b", $"'load':[5],'readyAt':100,'delivery':{Stop(20)}")
        );

        Assert.Equal(("a reload b", 130), (fleet.Stops("v"), fleet.StopOf("b").Arrival));
    }

    [Fact]
    public void Setup_is_waived_after_a_stop_at_the_same_place()
    {
        var fleet = new TestFleet().Send(
            Van("v"),
            Delivery("a", 10, 1, "'setup':30,'service':5"),
            Delivery("b", 10, 1, "'setup':30,'service':5")
        );

        Assert.Equal(60, fleet.Route("v").End);
    }

    [Fact]
    public void Tomorrow_is_planned_while_today_runs_with_limits_for_each_shift()
    {
        var fleet = new TestFleet()
            .Send(Van("v", "'shifts':[[0,100],[1000,1100]],'maxStops':1"), Delivery("a", 10, 1, "'windows':[[0,100]]"))
            .Send(Report("vehicle.departed", 0, "v", "a"), Delivery("b", 20));

        Assert.Equal([(0, 0), (1, 1000)], fleet.Plan.Routes!.Select(route => (route.Shift, (int)route.Departure)));
    }

    [Fact]
    public void Urgency_brings_a_stop_forward_and_adds_nothing_to_the_cost()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Delivery("near", 10, 1, "'service':100"), Delivery("far", 20, 1, "'urgencyPerHour':3600"))
            .Think();

        Assert.Equal(("far near", 40), (fleet.Stops("v"), fleet.Plan.Totals.Cost));
    }

    [Fact]
    public void Meta_is_echoed()
    {
        var fleet = new TestFleet().Send(
            Van("v", "'meta':{'driver':1}"),
            Order("a", $"'meta':{{'note':'<b>'}},'delivery':{Stop(1)}")
        );

        Assert.Equal(
            ("""{"driver":1}""", """{"note":"<b>"}"""),
            (fleet.Route("v").Meta?.GetRawText(), fleet.StopOf("a").Meta?.GetRawText())
        );
    }

    [Fact]
    public void A_pinned_route_with_a_break_in_a_tight_window_is_accepted()
    {
        var fleet = new TestFleet().Send(
            Van("v", "'shift':[0,100],'breaks':[{'id':'rest','service':50,'windows':[[50,50]]}]"),
            Delivery("A", 0, 1, "'service':20,'windows':[[0,50]]"),
            Delivery("B", 0, 1, "'service':20,'windows':[[25,70]]"),
            "{'type':'order.pinned','order':'A','vehicle':'v','position':0}",
            "{'type':'order.pinned','order':'B','vehicle':'v','position':1}"
        );

        Assert.Equal(("A B break", 0, 100), (fleet.Stops("v"), fleet.Plan.Totals.Late, fleet.Route("v").End));
    }

    [Fact]
    public void A_pinned_stop_keeps_its_second_window()
    {
        var fleet = new TestFleet().Send(
            Van("v"),
            Delivery("a", 20, 1, "'windows':[[0,10],[50,60]]"),
            "{'type':'order.pinned','order':'a','vehicle':'v'}"
        );
        var stop = fleet.StopOf("a");

        Assert.Equal((50, 0), (stop.Start, stop.Late));
    }

    [Fact]
    public void A_pin_is_subject_to_the_limits_and_says_so_when_checked()
    {
        var fleet = new TestFleet().Send(Van("v", "'maxDuration':100"), Delivery("a", 1000));
        var verdict = fleet.Fleet.CreateAdvisor().Check(new RouteProposal("v", [new ProposedStop("a", null)]));

        Assert.Equal(
            (UnassignedReason.Limit, "'v' is on duty for 2000 s, and maxDuration is 100 s"),
            (fleet.Why("a").Reason, verdict.Violations.Single())
        );

        fleet.Send("{'type':'order.pinned','order':'a','vehicle':'v'}");

        Assert.Equal(UnassignedReason.Limit, fleet.Why("a").Reason);
    }
}
