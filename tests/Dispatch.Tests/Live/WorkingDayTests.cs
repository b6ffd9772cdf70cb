using Dispatch.Colony;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Live.SampleFleets;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live;

/// <summary>What drivers' reports and dispatchers' changes do to a day that has begun.</summary>
public class WorkingDayTests
{
    [Fact]
    public void The_stop_ahead_is_fixed_and_goods_on_board_stay_with_their_vehicle()
    {
        var fleet = OnTheRoad().Send(Van("nearer", x: 200)).Think();

        Assert.Equal(("a b", true, false), (fleet.Stops("v"), fleet.StopOf("a").Fixed, fleet.StopOf("b").Fixed));
    }

    [Fact]
    public void Goods_on_board_use_capacity() =>
        Assert.Equal("a b c", OnTheRoad().Send(Pickup("c", 150, 7)).Think().Stops("v"));

    [Fact]
    public void A_new_depot_order_needs_a_reload_a_return_or_shared_stock()
    {
        Assert.Equal("a b reload c", OnTheRoad("'capacity':[10],'reload':{}").Send(Delivery("c", 150)).Stops("v"));

        var shared = OnTheRoad(settings: "'stock':'shared'")
            .Send(Delivery("c", 150, 2, "'windows':[[0,160]]"), Delivery("d", 150, 9));

        Assert.Equal(("a c b", "d"), (shared.Stops("v"), shared.Plan.Unassigned.Single().Order));

        var fleet = OnTheRoad().Send(Delivery("c", 150));

        Assert.Equal(UnassignedReason.NoVehicle, fleet.Why("c").Reason);

        fleet.Send(
            Report("stop.completed", 100, "v", "a"),
            Report("stop.completed", 200, "v", "b"),
            Report("vehicle.departed", 200, "v")
        );

        Assert.Equal(("", 400), (fleet.Stops("v"), fleet.Route("v").End));
        Assert.Equal(550, fleet.Send(Report("vehicle.returned", 400, "v")).StopOf("c").Arrival);
    }

    [Fact]
    public void A_late_driver_keeps_the_committed_stops_and_can_still_take_work()
    {
        var fleet = OnTheRoad().Send(Report("stop.started", 250, "v", "a"), Report("stop.completed", 260, "v", "a"));

        Assert.Equal(50, fleet.Messages.OfType<OrderClosed>().Single().Late);

        fleet.Send(Pickup("c", 210));

        Assert.Equal(("b c", 60, 60), (fleet.Stops("v"), fleet.StopOf("b").Late, fleet.Plan.Totals.Late));
    }

    [Fact]
    public void A_fix_moves_the_estimate_and_an_older_one_does_not()
    {
        var fleet = OnTheRoad().Send(Report("vehicle.located", 80, "v", more: "'place':{'x':10,'y':0}"));

        Assert.Equal(170, fleet.StopOf("a").Arrival);

        fleet.Send(Report("vehicle.located", 70, "v", more: "'place':{'x':90,'y':0}"));

        Assert.Equal(170, fleet.StopOf("a").Arrival);
    }

    [Fact]
    public void A_vehicle_that_has_not_left_is_shown_where_it_is_and_starts_from_its_depot()
    {
        var fleet = new TestFleet().Send(
            Van("v"),
            Delivery("a", 100),
            Report("vehicle.located", 0, "v", more: "'place':{'x':90,'y':0}")
        );

        Assert.Equal((90, 100), (fleet.Route("v").Position!.X, fleet.StopOf("a").Arrival));
    }

    [Fact]
    public void A_breakdown_strands_the_cargo_and_moves_the_rest_until_the_goods_are_unloaded()
    {
        var fleet = OnTheRoad().Send(Pickup("c", 210)).Send(Van("w"), "{'type':'vehicle.removed','vehicle':'v'}");

        Assert.Equal(
            ("c", UnassignedReason.Stranded, UnassignedReason.Stranded),
            (fleet.Stops("w"), fleet.Why("a").Reason, fleet.Why("b").Reason)
        );

        fleet
            .Send(
                "{'type':'order.unloaded','order':'a','place':{'x':50,'y':0}}",
                "{'type':'order.unloaded','order':'b','vehicle':'w'}"
            )
            .Think();

        Assert.Equal(["a", "a", "b", "c"], fleet.Stops("w").Split(' ').Order());
    }

    [Fact]
    public void A_failed_delivery_stays_on_board_says_so_and_can_be_planned_again()
    {
        var fleet = OnTheRoad().Send(Report("stop.failed", 100, "v", "a"));

        Assert.Equal(
            (OrderOutcome.Failed, true),
            fleet.Messages.OfType<OrderClosed>().Select(closed => (closed.Outcome, closed.OnBoard)).Single()
        );
        Assert.Equal((UnassignedReason.Stranded, 4), (fleet.Why("a").Reason, fleet.StopOf("b").Load[0]));

        fleet.Send("{'type':'order.unloaded','order':'a','vehicle':'v'}");

        Assert.Equal(("a b", 0), (fleet.Stops("v"), fleet.StopOf("b").Load[0]));
    }

    [Fact]
    public void Loading_fixes_the_trip()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Delivery("a", 100))
            .Send(Report("vehicle.loading", 0, "v"))
            .Send(Van("w", x: 100), Delivery("b", 1))
            .Think();

        Assert.Equal(("a", "b"), (fleet.Stops("v"), fleet.Stops("w")));
    }

    [Fact]
    public void A_driver_loads_what_the_plan_that_they_saw_gave_them()
    {
        var fleet = new TestFleet().Send(Van("v"), Delivery("a", 100));
        var seen = fleet.Plan.Version;
        fleet.Send(Delivery("b", 50)).Send(Report("vehicle.departed", 0, "v", "a", $"'planVersion':{seen}"));

        Assert.Equal(("a", UnassignedReason.NoVehicle), (fleet.Stops("v"), fleet.Why("b").Reason));
    }

    [Fact]
    public void A_stop_served_out_of_order_or_by_another_vehicle_is_a_fact()
    {
        Assert.Equal("a", OnTheRoad().Send(Report("stop.completed", 200, "v", "b")).Stops("v"));

        var fleet = OnTheRoad().Send(Van("w"), Report("stop.completed", 50, "w", "a"));

        Assert.Equal(("w", "b"), (fleet.Messages.OfType<OrderClosed>().Single().Vehicle, fleet.Stops("v")));
    }

    [Fact]
    public void A_vehicle_finishes_its_leg_when_the_order_at_its_end_is_cancelled()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Pickup("a", 100))
            .Send(Report("vehicle.departed", 0, "v", "a"))
            .Send("{'type':'order.cancelled','order':'a','time':10}", Pickup("b", 20));

        Assert.Equal(180, fleet.StopOf("b").Arrival);
    }

    [Fact]
    public void A_cancellation_that_overtakes_its_order_is_remembered_once()
    {
        var fleet = new TestFleet().Send(Van("v"), "{'type':'order.cancelled','order':'a'}").Send(Delivery("a", 10));

        Assert.Equal(
            (OrderOutcome.Cancelled, ""),
            (fleet.Messages.OfType<OrderClosed>().Single().Outcome, fleet.Stops("v"))
        );
        Assert.Equal("a", fleet.Send(Delivery("a", 10)).Stops("v"));
    }

    [Fact]
    public void A_search_from_before_a_cancellation_cannot_bring_the_order_back()
    {
        var fleet = new TestFleet().Send(Van("v"), Delivery("a", 10), Delivery("b", 20));
        fleet.Fleet.Improve(Budget.OfAnts(50));
        fleet.Send("{'type':'order.cancelled','order':'a'}").Fleet.FinishRound();

        Assert.Equal("b", fleet.Stops("v"));
    }

    [Fact]
    public void Pins_win_over_cost_until_they_are_lifted()
    {
        var fleet = new TestFleet().Send(
            Van("v", "'end':null"),
            Van("far", x: -900),
            Delivery("a", 10),
            Delivery("b", 20),
            Delivery("c", 30)
        );
        fleet.Send("{'type':'order.pinned','order':'a','vehicle':'far'}").Think();

        Assert.Equal("a", fleet.Stops("far"));

        fleet
            .Send(
                "{'type':'order.unpinned','order':'a'}",
                "{'type':'order.pinned','order':'c','vehicle':'v','position':0}"
            )
            .Think();

        Assert.Equal("c b a", fleet.Stops("v"));

        fleet.Send("{'type':'order.pinned','order':'c','vehicle':'v','position':1}").Think();

        Assert.Equal("a c b", fleet.Stops("v"));
    }

    [Theory]
    [InlineData(179, "w")]
    [InlineData(181, "v")]
    public void An_order_moves_only_for_more_than_the_stability_price(int stability, string vehicle)
    {
        var fleet = new TestFleet($"'stability':{stability}")
            .Send(Van("v"), Delivery("a", 100))
            .Send(Van("w", x: 90))
            .Think();

        Assert.Equal("a", fleet.Stops(vehicle));
    }

    [Theory]
    [InlineData(59, "w")]
    [InlineData(60, "v")]
    public void By_default_an_order_moves_freely_for_a_minute(int time, string vehicle)
    {
        var fleet = new TestFleet("")
            .Send(Van("v"), Delivery("a", 100))
            .Send(Van("w", x: 0.1))
            .Send($"{{'type':'plan.requested','time':{time}}}")
            .Think();

        Assert.Equal("a", fleet.Stops(vehicle));
    }

    [Fact]
    public void Only_a_driver_whose_route_changed_or_drifted_hears_of_it()
    {
        var fleet = OnTheRoad().Send(Van("w", x: -500), Delivery("c", -490));

        Assert.Equal(["w"], VehiclesTold());

        fleet.Send(Report("stop.completed", 100, "v", "a"));

        Assert.Empty(VehiclesTold());

        fleet.Send(Report("vehicle.departed", 121, "v", "b"));

        Assert.Equal(["w"], VehiclesTold());

        string[] VehiclesTold() => [.. fleet.Messages.OfType<RouteUpdated>().Select(update => update.Vehicle)];
    }

    [Fact]
    public void A_break_in_progress_holds_the_vehicle_and_is_not_planned_again()
    {
        var fleet = OnTheRoad("'breaks':[{'id':'lunch','service':60,'windows':[[100,900]]}]")
            .Send(Report("stop.completed", 100, "v", "a"), Report("stop.started", 100, "v", more: "'kind':'break'"));

        Assert.Equal(("break b", 260), (fleet.Stops("v"), fleet.StopOf("b").Arrival));
        Assert.Equal("b", fleet.Send(Report("stop.completed", 150, "v", more: "'kind':'break'")).Stops("v"));
    }

    [Fact]
    public void A_break_planned_in_the_wait_for_the_next_stop_stays_there_when_the_driver_sets_out()
    {
        var fleet = new TestFleet()
            .Send(
                Van("v", "'breaks':[{'id':'lunch','service':60,'windows':[[100,900]]}]"),
                Delivery("a", 100, 1, "'windows':[[150,200]]")
            )
            .Send(Report("vehicle.departed", 0, "v", "a"));

        Assert.Equal("break a", fleet.Stops("v"));
    }

    [Fact]
    public void Finished_work_leaves_the_fleet()
    {
        var fleet = new TestFleet().Send(Van("v"));
        for (var trip = 0; trip < 300; trip++)
        {
            fleet
                .Send(
                    Delivery($"o{trip}", 10),
                    $"{{'type':'traffic.changed','key':'k{trip}','factor':0.5,'until':{100 * trip + 5}}}"
                )
                .Send(
                    Report("vehicle.departed", 100 * trip, "v", $"o{trip}"),
                    Report("stop.completed", 100 * trip + 20, "v", $"o{trip}"),
                    Report("vehicle.returned", 100 * trip + 40, "v")
                );
        }

        var facts = fleet.Fleet.Facts;

        Assert.Equal((0, 0, 0), (facts.Orders.Count, facts.Traffic.Count, fleet.Fleet.Size));

        var ids = new RecentIds();
        foreach (var id in "abc")
            ids.Add($"{id}", most: 2);

        Assert.Equal(["b", "c"], ids.Items);
    }
}
