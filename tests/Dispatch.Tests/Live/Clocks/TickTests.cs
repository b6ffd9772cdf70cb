using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Clocks;

/// <summary>A fleet on the wall clock that hears nothing.</summary>
public class TickTests
{
    private const double Start = 1e9;
    private const double Day = 86_400;

    [Fact]
    public void The_estimate_of_a_silent_driver_moves_with_the_clock_once_it_is_overdue()
    {
        var fleet = OnWallClock(Van("v"), Delivery("a", 100)).Send(Report("vehicle.departed", Start, "v", "a"));

        Assert.Empty(fleet.WaitUntil(Start + 100).Messages);
        Assert.Equal(10, fleet.WaitUntil(Start + 399).Messages.OfType<Plan>().Count());
        Assert.InRange(fleet.StopOf("a").Arrival, Start + 369, Start + 399);
    }

    [Fact]
    public void A_fleet_with_no_work_never_ticks()
    {
        var fleet = OnWallClock(Van("v"), Van("idle", "'shift':['08:00','17:00']", x: -500));
        Assert.Null(fleet.Fleet.NextWake());

        fleet.Send(Delivery("a", 100)).Send(Report("stop.completed", Start, "v", "a"));
        Assert.Null(fleet.Fleet.NextWake());
    }

    [Fact]
    public void The_events_clock_never_ticks() =>
        Assert.Null(new TestFleet().Send(Van("v"), Delivery("a", 100)).Fleet.NextWake());

    [Fact]
    public void Work_for_a_later_shift_needs_no_tick_until_then()
    {
        var fleet = OnWallClock(Van("v", $"'shift':[{Start + 5000},{Start + 9000}]"), Delivery("a", 100));

        Assert.Equal(Start + 5000, fleet.Fleet.NextWake()!.Value, tolerance: 1);
    }

    [Fact]
    public void An_order_that_nobody_leaves_with_drops_out_and_is_late_and_then_the_ticks_end()
    {
        var fleet = OnWallClock(Van("v"), Delivery("a", 100, visit: $"'windows':[[0,{Start + 300}]]"));

        Assert.Equal(UnassignedReason.Window, fleet.WaitUntil(Start + 240).Why("a").Reason);
        Assert.Equal("late a", fleet.WaitUntil(Start + 301).Alerts());
        Assert.Null(fleet.Fleet.NextWake());
    }

    [Fact]
    public void A_recovered_fleet_ticks_when_the_stored_one_would_have()
    {
        var fleet = OnWallClock(Delivery("a", 100, visit: $"'windows':[[0,{Start + 300}]]"));

        Assert.Equal(Start + 300, fleet.Recovered().NextWake()!.Value, tolerance: 1);
    }

    [Fact]
    public void A_fleet_that_was_left_a_day_ago_ticks_seldom()
    {
        var fleet = OnWallClock(Van("v"), Delivery("a", 100)).Fleet;

        Assert.True(fleet.CatchUp(Start + 2 * Day)!.IsTick);
        Assert.Equal(Start + 2 * Day + 900, fleet.NextWake());
    }

    private static TestFleet OnWallClock(params string[] events) =>
        new TestFleet().Send("{'type':'fleet.configured','clock':'wall'}").Send(events);
}
