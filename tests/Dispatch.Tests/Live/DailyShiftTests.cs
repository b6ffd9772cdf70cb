using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live;

/// <summary>A fleet whose shifts repeat. The tests begin on Monday, 1 March 2027.</summary>
public class DailyShiftTests
{
    private const double Monday = 1_803_859_200;
    private const double Hour = 3600;
    private const double Day = 24 * Hour;
    private const string Weekdays = "'shift':['08:00','17:00'],'days':['mon','tue','wed','thu','fri']";
    private const string Lunch = "'breaks':[{'id':'lunch','service':1800,'windows':[['12:00','13:00']]}]";

    [Theory]
    [InlineData(6 * Hour, 0, 8 * Hour)]
    [InlineData(10 * Hour, 0, 10 * Hour)]
    [InlineData(17 * Hour - 100, 1, Day + 8 * Hour)]
    [InlineData(4 * Day + 18 * Hour, 5, 7 * Day + 8 * Hour)]
    public void An_order_goes_in_the_first_shift_that_has_the_time(double placed, int shift, double departure)
    {
        var route = OnMonday(Weekdays).Send(Tick(Monday + placed), Delivery("a", 100)).Think().Route("v");

        Assert.Equal((shift, Monday + departure), (route.Shift, route.Departure));
    }

    [Fact]
    public void An_order_beyond_the_coming_week_says_so_and_is_planned_when_its_day_draws_near()
    {
        var opens = Monday + 9 * Day + 10 * Hour;
        var fleet = OnMonday(Weekdays).Send(Delivery("a", 100, visit: $"'windows':[[{opens},{opens + Hour}]]"));

        Assert.Equal(UnassignedReason.Held, fleet.Why("a").Reason);
        Assert.Contains("waits for its day, and is due from 2027-03-10T10:00", fleet.Why("a").Detail);
        Assert.Equal(opens, fleet.Send(Tick(Monday + 2 * Day)).StopOf("a").Start);
    }

    [Fact]
    public void Each_day_has_its_own_break_and_limits_and_the_facts_do_not_grow()
    {
        var fleet = OnMonday($"'shift':['08:00','17:00'],'maxStops':1,{Lunch}");
        List<int> sizes = [];
        for (var day = 0; day < 20; day++)
        {
            var morning = Monday + day * Day + 9 * Hour;
            fleet.Send(Tick(morning), Delivery("a", 100));

            Assert.Equal((day, "a break"), (fleet.Route("v").Shift, fleet.Stops("v")));

            fleet.Send(
                Report("vehicle.departed", morning, "v", "a"),
                Report("stop.completed", morning + 100, "v", "a"),
                Report("stop.completed", morning + 3.5 * Hour, "v", more: "'kind':'break'"),
                Report("vehicle.returned", morning + 4 * Hour, "v")
            );
            sizes.Add(Json.ToBytes(fleet.Fleet.Facts.Vehicles["v"]).Length);
        }

        Assert.Single(sizes.Distinct());
        Assert.Equal(Json.ToText(fleet.Fleet.Facts), Json.ToText(fleet.Recovered().Facts));
    }

    [Fact]
    public void A_new_time_zone_moves_the_shifts()
    {
        var fleet = OnMonday(Weekdays)
            .Send(Delivery("a", 100), "{'type':'fleet.configured','timeZone':'Europe/Berlin'}");

        Assert.Equal(Monday + 7 * Hour, fleet.Route("v").Departure);
    }

    [Fact]
    public void A_night_shift_goes_on_over_midnight()
    {
        var fleet = OnMonday("'shift':['22:00','06:00'],'days':['mon']")
            .Send(Tick(Monday + 23 * Hour), Delivery("a", 100));

        fleet.Send(
            Report("vehicle.departed", Monday + 23 * Hour, "v", "a"),
            Tick(Monday + 25 * Hour),
            Pickup("b", 200)
        );

        Assert.Equal((0, "a b"), (fleet.Route("v").Shift, fleet.Stops("v")));
    }

    [Fact]
    public void A_driver_who_did_not_report_coming_home_sets_out_afresh_the_next_day()
    {
        var fleet = OnMonday(Weekdays).Send(Delivery("a", 100));
        fleet.Send(Report("stop.completed", Monday + 9 * Hour, "v", "a"));
        fleet.Send(Tick(Monday + Day + 8 * Hour), Delivery("b", 100), Delivery("c", 200));

        fleet.Send(Report("vehicle.departed", Monday + Day + 8 * Hour, "v", "b"));

        Assert.Equal((1, "b c"), (fleet.Route("v").Shift, fleet.Stops("v")));
        Assert.Equal("v", fleet.Fleet.Facts.Orders["c"].Aboard);
    }

    private static TestFleet OnMonday(string van) =>
        new TestFleet().Send(Tick(Monday)).Send(Tick(Monday + 1), Van("v", van));
}
