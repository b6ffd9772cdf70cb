using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Live.SampleFleets;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Events;

/// <summary>Reports that come twice, or after a later one.</summary>
public class LateReportTests
{
    private const string AtPickup = "'kind':'pickup'";
    private const string OfBreak = "'kind':'break'";

    private static readonly string Shipment = Order("s", $"'load':[1],'pickup':{Stop(100)},'delivery':{Stop(300)}");

    [Theory]
    [InlineData("stop.started", 100, AtPickup)]
    [InlineData("stop.started", 100, "")]
    [InlineData("stop.started", 120, AtPickup)]
    [InlineData("stop.completed", 110, AtPickup)]
    [InlineData("stop.completed", 105, "")]
    [InlineData("vehicle.departed", 0, AtPickup)]
    public void Goods_that_were_collected_stay_on_board(string type, double time, string kind)
    {
        foreach (var asOneBatch in new[] { false, true })
        {
            var fleet = new TestFleet().Send(
                asOneBatch,
                Van("v"),
                Shipment,
                Report("vehicle.departed", 0, "v", "s", AtPickup),
                Report("stop.completed", 110, "v", "s", AtPickup),
                Report(type, time, "v", "s", kind)
            );

            Assert.Equal(("s", "v"), (fleet.Stops("v"), fleet.Fleet.Facts.Orders["s"].Aboard));
            Assert.Equal(Math.Max(110, time) + 200, fleet.StopOf("s").Arrival);
        }
    }

    [Fact]
    public void A_late_completion_closes_its_order_and_leaves_the_vehicle_on_its_way()
    {
        var fleet = OnTheRoad()
            .Send(Report("stop.started", 100, "v", "a"), Report("vehicle.departed", 120, "v", "b"))
            .Send(Report("stop.completed", 110, "v", "a"));

        Assert.Equal(110, fleet.Messages.OfType<OrderClosed>().Single().End);
        Assert.Equal(("b", true, 220), (fleet.Stops("v"), fleet.StopOf("b").Fixed, fleet.StopOf("b").Arrival));
        Assert.Equal(Json.ToText(fleet.Fleet.Facts), Json.ToText(fleet.Recovered().Facts));
    }

    [Fact]
    public void A_completion_from_before_the_departure_for_the_delivery_is_of_the_pickup()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Shipment, Report("stop.started", 100, "v", "s"))
            .Send(Report("vehicle.departed", 120, "v", "s", "'kind':'delivery'"))
            .Send(Report("stop.completed", 110, "v", "s"));

        Assert.Equal((110, 320), (fleet.Fleet.Facts.Orders["s"].PickedUp, fleet.StopOf("s").Arrival));
    }

    [Fact]
    public void A_failure_that_is_reported_after_the_return_leaves_its_goods_at_the_depot()
    {
        var fleet = OnTheRoad().Send(Report("vehicle.returned", 400, "v"), Report("stop.failed", 100, "v", "a"));
        var facts = fleet.Fleet.Facts;

        Assert.Equal((VehiclePhase.AtDepot, null), (facts.Vehicles["v"].Phase, facts.Leftovers["a"].Vehicle));
        Assert.Empty(facts.Vehicles["v"].Collected);
    }

    [Fact]
    public void A_late_departure_tells_only_what_was_loaded()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Delivery("a", 100), Delivery("b", 200), Report("stop.started", 100, "v", "a"))
            .Send(Report("vehicle.departed", 0, "v", "a", "'loaded':['a','b']"), Report("vehicle.loading", 0, "v"));
        var vehicle = fleet.Fleet.Facts.Vehicles["v"];

        Assert.Equal(("a b", VehiclePhase.Serving, false), (fleet.Stops("v"), vehicle.Phase, vehicle.Loading));
    }

    [Fact]
    public void A_repeated_departure_does_not_start_the_leg_again_from_the_latest_fix() =>
        Assert.Equal(
            170,
            OnTheRoad().Send(Fix(80, "v", 10), Report("vehicle.departed", 0, "v", "a")).StopOf("a").Arrival
        );

    [Fact]
    public void A_late_return_comes_before_the_departure_that_overtook_it_and_counts_once()
    {
        var fleet = OnTheRoad()
            .Send(Report("stop.completed", 100, "v", "a"), Report("stop.completed", 200, "v", "b"), Pickup("c", 50))
            .Send(Report("vehicle.departed", 410, "v", "c"));

        for (var copy = 0; copy < 2; copy++)
        {
            fleet.Send(Report("vehicle.returned", 400, "v"));

            Assert.Equal((460, true), (fleet.StopOf("c").Arrival, fleet.StopOf("c").Fixed));
        }
    }

    [Theory]
    [InlineData("completed 130", "started 100")]
    [InlineData("started 100", "completed 130", "completed 130")]
    [InlineData("started 100", "departed 140", "completed 130")]
    [InlineData("departed 140", "started 100", "completed 130")]
    public void The_reports_of_one_break_take_one_break_in_any_order(params string[] reports)
    {
        const string Breaks = "'breaks':[{'id':'tea','service':30},{'id':'lunch','service':60}]";
        var fleet = OnTheRoad(Breaks).Send(Report("stop.completed", 100, "v", "a"));
        foreach (var words in reports.Select(report => report.Split(' ')))
        {
            var time = int.Parse(words[1]);
            fleet.Send(
                words[0] == "departed"
                    ? Report("vehicle.departed", time, "v", "b")
                    : Report($"stop.{words[0]}", time, "v", more: OfBreak)
            );
        }

        Assert.Equal(["lunch"], fleet.Route("v").Stops.Select(stop => stop.Break).OfType<string>());
    }

    [Fact]
    public void A_fleet_that_is_removed_and_begun_again_in_one_batch_loads_by_no_old_plan()
    {
        string[] opening = [Van("v"), Delivery("a", 100), Delivery("b", 200)];
        var fleet = new TestFleet().Send(opening);
        fleet.Send([
            "{'type':'fleet.removed'}",
            "{'type':'fleet.configured','clock':'events','travel':{'kind':'plane'}}",
            .. opening,
            Report("vehicle.departed", 0, "v", "a"),
        ]);

        Assert.Null(fleet.Fleet.Facts.Orders["b"].Aboard);
    }
}
