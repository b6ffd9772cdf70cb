using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Days;

/// <summary>A van with a shift of 10,000 s has left with "a", "b" and "c", and is bound for "a".</summary>
public class CommonSenseTests
{
    private const string Shift = "'shift':[0,10000]";
    private const string Morning = "'windows':[[0,1000]]";
    private const string Tomorrow = "'windows':[[90000,95000]]";
    private const string Lunch = "{'id':'lunch','service':500,'windows':[[2000,3000]]}";

    [Theory]
    [InlineData(false, "vehicle.departed")]
    [InlineData(true, "vehicle.departed")]
    [InlineData(false, "stop.started")]
    public void A_window_that_moves_later_frees_the_stop_ahead(bool asOneBatch, string report)
    {
        string[] events =
        [
            .. Opening(),
            Report(report, 0, "v", "a"),
            Tick(20),
            Change("a", 100, "'windows':[[7000,8000]]"),
        ];

        var fleet = new TestFleet().Send(asOneBatch, events).Think();

        Assert.EndsWith(" a", fleet.Stops("v"));
        Assert.Equal((7000, 0), (fleet.StopOf("a").Start, fleet.Plan.Totals.Late));
        Assert.Equal(Json.ToText(fleet.Fleet.Facts), Json.ToText(fleet.Recovered().Facts));
    }

    [Theory]
    [InlineData("'windows':[[90,5000]]")]
    [InlineData("'windows':[[0,50]]")]
    [InlineData("'service':60")]
    public void A_change_that_keeps_nobody_waiting_leaves_the_stop_fixed(string visit) =>
        Assert.True(OnItsWay().Send(Change("a", 100, visit)).StopOf("a").Fixed);

    [Theory]
    [InlineData("a", 100)]
    [InlineData("c", 300)]
    public void Goods_that_are_wanted_tomorrow_ride_home_and_go_out_with_the_next_shift(string order, double x)
    {
        var fleet = OnItsWay("'shifts':[[0,10000],[86400,96400]]").Send(Change(order, x, Tomorrow)).Think();

        Assert.Equal(UnassignedReason.Held, fleet.Why(order).Reason);
        Assert.Contains("ride back to the depot", fleet.Why(order).Detail);
        Assert.InRange(fleet.Route("v").End, 0, 600);
        Assert.Equal([1], fleet.Route("v").Stops[^1].Load);
        Assert.Equal("", fleet.Alerts());
        Assert.Equal(90000, fleet.Send(Report("vehicle.returned", 600, "v")).StopOf(order).Start);
    }

    [Theory]
    [InlineData(",'overtime':{'max':3000}", true)]
    [InlineData(",'overtime':{}", true)]
    [InlineData(",'overtime':{'max':500}", false)]
    [InlineData("", false)]
    public void A_window_just_after_the_shift_is_served_only_on_overtime(string overtime, bool isServed)
    {
        var fleet = OnItsWay(Shift + overtime).Send(Change("c", 300, "'windows':[[11000,12000]]"));

        Assert.Equal((isServed, isServed ? "overtime v" : ""), (fleet.Stops("v").Contains('c'), fleet.Alerts()));
    }

    [Fact]
    public void A_van_that_misses_todays_window_does_not_wait_for_tomorrows()
    {
        var fleet = OnItsWay().Send(Change("c", 300, "'windows':[[0,1000],[90000,95000]]"));

        Assert.Equal(200, fleet.Send(Report("stop.completed", 1000, "v", "a")).Think().StopOf("c").Late);
        Assert.Equal(UnassignedReason.Held, fleet.Send(Report("stop.completed", 1100, "v", "b")).Why("c").Reason);
    }

    [Fact]
    public void An_order_that_is_pinned_to_a_van_with_no_shift_on_its_day_is_held()
    {
        var fleet = new TestFleet().Send(Van("v", Shift), Delivery("a", 100, visit: Tomorrow));

        Assert.Equal(UnassignedReason.Held, fleet.Send(Report("order.pinned", 0, "v", "a")).Why("a").Reason);
    }

    [Theory]
    [InlineData(2900, false, true)]
    [InlineData(3100, false, false)]
    [InlineData(2800, true, true)]
    [InlineData(2950, true, false)]
    public void A_break_is_planned_only_while_it_can_start_in_its_window(double time, bool drivesOn, bool isPlanned)
    {
        var fleet = OnItsWay($"{Shift},'breaks':[{Lunch}]").Send(Report("stop.completed", time, "v", "a"));
        if (drivesOn)
            fleet.Send(Report("vehicle.departed", time, "v", "b"));

        Assert.Equal(isPlanned, fleet.Stops("v").Contains("break"));
    }

    [Fact]
    public void After_a_missed_break_a_report_is_of_the_one_that_is_open()
    {
        var tea = "{'id':'tea','service':100,'windows':[[5000,6000]]}";
        var fleet = OnItsWay($"{Shift},'breaks':[{Lunch},{tea}]").Send(Report("stop.completed", 5100, "v", "a"));

        Assert.DoesNotContain(
            "break",
            fleet.Send(Report("stop.completed", 5200, "v", more: "'kind':'break'")).Stops("v")
        );
    }

    [Fact]
    public void A_van_at_its_depot_does_not_start_with_a_reload_to_sit_out_the_rush()
    {
        var fleet = new TestFleet("'speedProfile':[{'from':'00:00','factor':0.5},{'from':'00:15','factor':1}]");
        fleet.Send(
            Van("v", "'capacity':[1],'reload':{'service':900}"),
            Delivery("a", 100, visit: "'windows':[[0,300]]")
        );
        Assert.Equal("a reload b", fleet.Send(Delivery("b", 200)).Stops("v"));

        Assert.Equal("b", fleet.Send("{'type':'order.cancelled','order':'a'}").Stops("v"));
        Assert.Equal("b", fleet.Think().Stops("v"));
    }

    private static string Change(string order, double x, string visit) =>
        Delivery(order, x, visit: visit).Replace("placed", "changed");

    private static string[] Opening(string van = Shift) =>
        [
            Van("v", van),
            Delivery("a", 100, visit: Morning),
            Delivery("b", 200, visit: Morning),
            Delivery("c", 300, visit: Morning),
            Report("vehicle.departed", 0, "v", "a", "'loaded':['a','b','c']"),
        ];

    private static TestFleet OnItsWay(string van = Shift) => new TestFleet().Send(Opening(van));
}
