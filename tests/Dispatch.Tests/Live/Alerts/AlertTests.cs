using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Alerts;

/// <summary>Each kind of alert, raised and cleared.</summary>
public class AlertTests
{
    private const string DueBy200 = "'windows':[[0,200]]";

    [Fact]
    public void A_late_stop_is_raised_once_and_cleared_when_it_is_served()
    {
        var fleet = BoundForA();
        Assert.Equal("", fleet.Alerts());

        var raised = Assert.Single(fleet.Send(Fix(150, "v", 10)).Messages.OfType<AlertRaised>());
        Assert.Equal((AlertKind.Late, "v", "a", 150), (raised.Kind, raised.Vehicle, raised.Order, raised.Since));

        var alert = fleet.Plan.Alerts[0];
        Assert.Empty(fleet.Send(Fix(190, "v", 10)).Messages.OfType<AlertRaised>());
        Assert.Same(alert, Assert.Single(fleet.Plan.Alerts));

        Assert.Single(fleet.Send(Report("stop.completed", 300, "v", "a")).Messages.OfType<AlertCleared>());
        Assert.Equal("", fleet.Alerts());
    }

    [Theory]
    [InlineData(60, "late v a")]
    [InlineData(99, "")]
    public void A_late_alert_lingers_while_the_window_is_only_just_kept(double position, string alerts) =>
        Assert.Equal(alerts, BoundForA().Send(Fix(150, "v", 40)).Send(Fix(151, "v", position)).Alerts());

    [Fact]
    public void An_order_in_no_route_is_late_once_its_window_has_ended_and_until_that_is_moved()
    {
        var fleet = new TestFleet().Send(Van("v"), Delivery("a", 500, visit: DueBy200));

        Assert.Equal("", fleet.Send(Tick(200)).Alerts());
        Assert.Equal("late a", fleet.Send(Tick(201)).Alerts());
        Assert.Equal("", fleet.Send(Delivery("a", 500).Replace("placed", "changed")).Alerts());
    }

    [Fact]
    public void A_van_that_will_end_after_its_shift_is_on_overtime_until_it_is_back()
    {
        var fleet = new TestFleet().Send(Van("v", "'shift':[0,300]"), Delivery("a", 100));

        Assert.Equal("", fleet.Send(Report("vehicle.departed", 0, "v", "a")).Alerts());
        Assert.Equal("overtime v", fleet.Send(Report("stop.completed", 250, "v", "a")).Alerts());
        Assert.Equal("", fleet.Send(Report("vehicle.returned", 350, "v")).Alerts());
    }

    [Theory]
    [InlineData("'capacity':[4],'skills':['cold']", "overloaded w a")]
    [InlineData("'capacity':[6],'skills':['cold']", "overloaded w")]
    [InlineData("'capacity':[9]", "overloaded w a")]
    [InlineData("'capacity':[9],'skills':['cold']", "")]
    public void Goods_moved_onto_the_wrong_van_raise_an_alert_and_can_be_moved_back(string other, string alerts)
    {
        var cold = Order("a", $"'load':[5],'skills':['cold'],'delivery':{Stop(100)}");
        var fleet = new TestFleet().Send(Van("v", "'skills':['cold']"), Van("w", other), cold, Delivery("b", 50, 2));
        fleet.Send(
            Report("vehicle.departed", 0, "v", "a", "'loaded':['a']"),
            Report("vehicle.departed", 0, "w", "b", "'loaded':['b']")
        );

        Assert.Equal(alerts, fleet.Send(Report("order.unloaded", 10, "w", "a")).Think().Alerts());
        Assert.Equal("b a", fleet.Stops("w"));
        Assert.Equal("", fleet.Send(Report("order.unloaded", 20, "v", "a")).Alerts());
        Assert.Equal("a", fleet.Stops("v"));
    }

    [Theory]
    [InlineData(200, "skipped v a")]
    [InlineData(100, "")]
    public void A_stop_that_the_driver_went_past_is_skipped_until_it_is_reported(double other, string alerts)
    {
        var fleet = BoundForA(visit: "", Delivery("b", other));

        Assert.Equal(alerts, fleet.Send(Report("stop.completed", 250, "v", "b")).Alerts());
        Assert.Equal(alerts, fleet.Send(Fix(260, "v", other)).Alerts());
        Assert.Equal("", fleet.Send(Report("stop.completed", 100, "v", "a")).Alerts());
    }

    [Theory]
    [InlineData("'tracking':{'silentAfter':300}", "silent v")]
    [InlineData("'stability':0", "")]
    public void A_tracked_van_with_work_is_silent_until_its_next_fix_and_an_idle_one_never(
        string settings,
        string alerts
    )
    {
        var fleet = new TestFleet(settings).Send(Van("v"), Van("idle", x: -5000), Delivery("a", 5000));
        fleet.Send(Report("vehicle.departed", 0, "v", "a"), Fix(200, "v", 200));

        Assert.Equal("", fleet.Send(Tick(500)).Alerts());
        Assert.Equal(alerts, fleet.Send(Tick(501)).Alerts());
        Assert.Equal("", fleet.Send(Fix(600, "v", 600)).Alerts());
    }

    [Fact]
    public void A_tracked_van_at_its_depot_is_silent_only_when_it_should_have_left()
    {
        var fleet = new TestFleet("'tracking':{'silentAfter':300}").Send(Van("v", "'shift':[1000,9000]"));

        Assert.Equal("", fleet.Send(Delivery("a", 100)).Send(Tick(1300)).Alerts());
        Assert.Equal("silent v", fleet.Send(Tick(1301)).Alerts());
    }

    [Fact]
    public void A_recovered_fleet_keeps_its_alerts_and_does_not_raise_them_again()
    {
        var fleet = BoundForA(DueBy200, Delivery("b", 200)).Send(Report("stop.completed", 250, "v", "b"));
        Assert.Equal("late v a, skipped v a", fleet.Alerts());

        var recovered = fleet.Recovered();
        var messages = recovered.AdvanceTo(260).Messages;

        Assert.DoesNotContain(messages, message => message is AlertRaised or AlertCleared);
        Assert.Equal(Json.ToText(fleet.Plan.Alerts), Json.ToText(recovered.Plan!.Alerts));
    }

    [Fact]
    public void A_removed_fleet_clears_its_alerts() =>
        Assert.Single(BoundForA().Send(Tick(300)).Send("{'type':'fleet.removed'}").Messages.OfType<AlertCleared>());

    private static TestFleet BoundForA(string visit = DueBy200, params string[] others) =>
        new TestFleet()
            .Send([Van("v"), Delivery("a", 100, visit: visit), .. others])
            .Send(Report("vehicle.departed", 0, "v", "a"));
}
