using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Planning;

/// <summary>Each van stands ready from time 0 with the one order that only it has the skill for.</summary>
public class LagTests
{
    private const int LargeFleet = 80;

    [Fact]
    public void A_position_changes_one_route_until_the_others_are_30_seconds_behind()
    {
        var fleet = StandingReady(LargeFleet).Send(Report("vehicle.departed", 0, "v0", "o0"));
        var before = fleet.Plan.Routes!;

        fleet.Send(Position(time: 30));

        Assert.Equal(["v0"], ChangedSince(before, fleet));

        fleet.Send(Position(time: 31));

        Assert.All(fleet.Plan.Routes![1..], route => Assert.Equal(31, route.Departure));
    }

    /// <summary>It is due at 100, and can start at 500 in any case.</summary>
    [Fact]
    public void A_van_that_is_overdue_is_left_alone_while_its_wait_absorbs_that()
    {
        var fleet = StandingReady(LargeFleet)
            .Send("{'type':'order.cancelled','order':'o1'}", OrderFor(van: 1, "later", "'windows':[[500,900]]"))
            .Send(Report("vehicle.departed", 0, "v1", "later"))
            .Send(Position(time: 530));

        Assert.Equal(100, fleet.Route("v1").Stops[0].Arrival);

        fleet.Send(Position(time: 531));

        Assert.Equal(531, fleet.Route("v1").Stops[0].Start);
    }

    /// <summary>It leaves with the only wave, and is due at 110.</summary>
    [Fact]
    public void With_waves_a_van_that_is_out_lags_too()
    {
        var fleet = StandingReady(LargeFleet).Send("{'type':'fleet.configured','waves':[10]}");
        fleet.Send(Report("vehicle.departed", 10, "v1", "o1")).Send(Position(time: 20)).Send(Position(time: 140));

        Assert.Equal(110, fleet.Route("v1").Stops[0].Arrival);

        fleet.Send(Position(time: 141));

        Assert.Equal(141, fleet.Route("v1").Stops[0].Arrival);
    }

    [Fact]
    public void A_search_that_leaves_a_route_as_it_was_does_not_have_it_timed_again()
    {
        var fleet = StandingReady(LargeFleet).Send(Report("vehicle.departed", 0, "v0", "o0"), Position(time: 10));
        var before = fleet.Plan.Routes!;

        fleet.Think().Send(Position(time: 20));

        Assert.Equal(["v0"], ChangedSince(before, fleet));
    }

    [Fact]
    public void A_small_fleet_never_lags()
    {
        var fleet = StandingReady(vans: 3).Send(Position(time: 1));

        Assert.All(fleet.Plan.Routes!, route => Assert.Equal(1, route.Departure));
    }

    [Fact]
    public void A_route_that_gains_an_order_is_timed_as_of_now()
    {
        var fleet = StandingReady(LargeFleet).Send(Position(time: 20));

        fleet.Send(OrderFor(van: 1, "more"));

        Assert.Equal((20, 0), (fleet.Route("v1").Departure, fleet.Route("v2").Departure));
    }

    [Fact]
    public void An_order_is_not_planned_into_time_that_is_gone()
    {
        var fleet = StandingReady(LargeFleet).Send(Position(time: 20));

        fleet.Send(OrderFor(van: 1, "hasty", "'windows':[[0,110]]"));

        Assert.Equal(UnassignedReason.Window, fleet.Why("hasty").Reason);
    }

    [Fact]
    public void A_quote_is_as_of_now()
    {
        var fleet = StandingReady(LargeFleet).Send(Position(time: 20));
        var order = fleet.Fleet.Facts.Orders["o1"].Spec with { Id = "quoted" };
        var hasty = order with { Delivery = order.Delivery! with { Windows = [new Window(0, 110)] } };

        var advisor = fleet.Fleet.CreateAdvisor();

        Assert.Empty(advisor.Quote(hasty).Options);
        Assert.Equal(120, Assert.Single(advisor.Quote(order).Options).Start);
    }

    [Fact]
    public void A_reason_stays_the_same_object_while_its_cause_does()
    {
        var fleet = StandingReady(vans: 1).Send(OrderFor(van: 0, "hasty", "'windows':[[0,50]]"));
        var reason = fleet.Why("hasty");

        fleet.Send(Position(time: 20));

        Assert.Same(reason, fleet.Why("hasty"));
    }

    private static TestFleet StandingReady(int vans) =>
        new TestFleet().Send([
            .. Enumerable.Range(0, vans).Select(van => Van($"v{van}", $"'skills':['s{van}']")),
            .. Enumerable.Range(0, vans).Select(van => OrderFor(van, $"o{van}")),
        ]);

    private static string OrderFor(int van, string id, string visit = "") =>
        Order(id, $"'skills':['s{van}'],'delivery':{Stop(100, visit)}");

    private static string Position(double time) =>
        Report("vehicle.located", time, "v0", more: "'place':{'x':10,'y':0}");

    private static IEnumerable<string> ChangedSince(PlannedRoute[] before, TestFleet fleet) =>
        fleet
            .Plan.Routes!.Where(route => !before.Contains(route, ReferenceEqualityComparer.Instance))
            .Select(route => route.Vehicle);
}
