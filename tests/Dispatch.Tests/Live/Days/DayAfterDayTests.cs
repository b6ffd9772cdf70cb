using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Days;

/// <summary>Fleets on the wall clock, which begin at 09:00 on Monday, 1 March 2027.</summary>
public class DayAfterDayTests
{
    private const double Monday = 1_803_859_200;
    private const double Hour = 3600;
    private const double Day = 24 * Hour;
    private const string Daily = "'shift':['08:00','17:00']";

    [Theory]
    [InlineData("vehicle.departed")]
    [InlineData("stop.completed")]
    public void A_van_whose_driver_stopped_reporting_is_home_by_night_and_its_goods_go_out_again(string report)
    {
        var fleet = OnMonday(Van("v", Daily), Delivery("a", 100), Delivery("b", 200));
        fleet.Send(Report(report, fleet.WallClock, "v", "a", report == "vehicle.departed" ? "'loaded':['a','b']" : ""));

        Assert.Contains("overtime v", fleet.WaitUntil(Monday + 21 * Hour - 1).Alerts());

        fleet.WaitUntil(Monday + 21 * Hour + 5);

        Assert.Equal((1, Monday + Day + 8 * Hour), (fleet.Route("v").Shift, fleet.Route("v").Departure));
        Assert.Contains("late v b", fleet.Alerts());
        Assert.DoesNotContain("overtime", fleet.Alerts());
        Assert.Equal(Json.ToText(fleet.Fleet.Facts), Json.ToText(fleet.Recovered().Facts));
    }

    [Fact]
    public void A_driver_who_still_reports_at_night_is_not_sent_home()
    {
        var fleet = OnMonday(Van("v", Daily), Delivery("a", 100), Delivery("b", 200));
        fleet.Send(Report("vehicle.departed", fleet.WallClock, "v", "a"));
        fleet.WallClock = Monday + 20 * Hour;

        fleet.Send(Report("stop.completed", fleet.WallClock, "v", "a")).WaitUntil(Monday + 23 * Hour);

        Assert.Equal(VehiclePhase.Standing, fleet.Fleet.Facts.Vehicles["v"].Phase);
    }

    [Fact]
    public void A_tracked_van_that_spends_the_night_at_its_drivers_home_starts_the_next_day_from_the_depot()
    {
        var fleet = OnMonday("{'type':'fleet.configured','tracking':{}}", Van("v", Daily), Delivery("a", 1000));
        fleet.Send(Report("stop.completed", fleet.WallClock, "v", "a"), DueAt("b", Monday + Day + 9 * Hour));

        for (var time = Monday + 16 * Hour; time < Monday + Day + 7.5 * Hour; time += Hour / 4)
            fleet.WaitUntil(time).Send(Fix(time, "v", -3000));

        Assert.Equal(VehiclePhase.AtDepot, fleet.Fleet.Facts.Vehicles["v"].Phase);
        Assert.Equal((1, "b", ""), (fleet.Route("v").Shift, fleet.Stops("v"), fleet.Alerts()));
        Assert.Null(fleet.Fleet.Facts.Orders["b"].Aboard);
    }

    [Fact]
    public void The_return_is_the_same_whether_or_not_the_fleet_ticked_in_between()
    {
        var fleets = new[] { true, false }.Select(ticks =>
        {
            var fleet = OnMonday(Van("v", Daily), Delivery("a", 100));
            fleet.Send(Report("stop.completed", fleet.WallClock, "v", "a"));
            if (ticks)
                fleet.WaitUntil(Monday + Day);
            fleet.WallClock = Monday + Day + 7 * Hour;
            return Json.ToText(fleet.Send(Delivery("b", 100)).Fleet.Facts);
        });

        Assert.Single(fleets.Distinct());
    }

    [Theory]
    [InlineData(16.99, "", "late v a")]
    [InlineData(17.01, "", "")]
    [InlineData(16.99, "'readyAt':1803945600,", "")]
    public void An_order_that_slips_to_tomorrow_is_late_unless_that_is_its_day(double hour, string ready, string alerts)
    {
        var fleet = OnMonday(Van("v", Daily)).WaitUntil(Monday + hour * Hour);

        fleet.Send(Order("a", $"{ready}'delivery':{Stop(100)}"));

        Assert.Equal((1, alerts), (fleet.Route("v").Shift, fleet.Alerts()));
    }

    [Fact]
    public void An_order_has_slipped_if_another_van_worked_on_its_day()
    {
        var fleet = OnMonday(Van("v", $"{Daily},'days':['tue']"), Delivery("a", 100, load: 5));

        Assert.Equal("", fleet.Alerts());
        Assert.Equal("late v a", fleet.Send(Van("small", $"{Daily},'capacity':[1]")).Alerts());
    }

    [Fact]
    public void Tomorrows_order_is_held_until_its_shift_is_known_and_todays_fails()
    {
        var fleet = OnMonday(
            Van("v", ShiftOn(Monday)),
            DueAt("a", Monday + Day + 9 * Hour),
            DueAt("b", Monday + 20 * Hour)
        );

        Assert.Equal((UnassignedReason.Held, UnassignedReason.Window), (fleet.Why("a").Reason, fleet.Why("b").Reason));
        Assert.Equal(UnassignedReason.NoVehicle, fleet.WaitUntil(Monday + Day + 5).Why("a").Reason);
        Assert.Equal("a", fleet.Send(Upsert(Van("v", ShiftOn(Monday + Day)))).Stops("v"));
    }

    [Fact]
    public void Todays_order_is_explained_by_todays_shifts_and_does_not_move_to_tomorrow()
    {
        var fleet = OnMonday(Van("v", Daily), Delivery("a", 100));
        fleet.Send(Report("stop.completed", fleet.WallClock, "v", "a"), DueAt("b", Monday + 15 * Hour));

        Assert.StartsWith("no vehicle is free to load it in time; 'v' has left the depot", fleet.Why("b").Detail);
        Assert.Contains("its day is over", fleet.WaitUntil(Monday + Day + 5).Why("b").Detail);
        Assert.Equal("late b", fleet.Alerts());
    }

    [Fact]
    public void An_order_for_a_day_off_fails_at_once()
    {
        var fleet = OnMonday(Van("v", $"{Daily},'days':['mon','wed']"), DueAt("a", Monday + Day + 9 * Hour));

        Assert.Equal(UnassignedReason.Window, fleet.Why("a").Reason);
    }

    [Fact]
    public void A_van_that_is_sent_again_with_the_next_days_shift_starts_afresh()
    {
        var fleet = OnMonday(Van("v", $"{ShiftOn(Monday)},'maxStops':1"), Delivery("a", 100));
        fleet.Send(Report("stop.completed", fleet.WallClock, "v", "a")).WaitUntil(Monday + Day + 7 * Hour);

        fleet.Send(Upsert(Van("v", $"{ShiftOn(Monday + Day)},'maxStops':1")), Upsert(Delivery("a", 100)));

        Assert.Equal(("a", Monday + Day + 8 * Hour), (fleet.Stops("v"), fleet.Route("v").Departure));
    }

    [Fact]
    public void A_sheet_that_is_sent_again_changes_what_was_edited_and_reopens_nothing()
    {
        var fleet = OnMonday(Van("v", Daily), Delivery("a", 100), Delivery("b", 200), Delivery("c", 300));
        fleet.Send(Report("stop.completed", fleet.WallClock, "v", "a"));
        var unedited = fleet.Fleet.Facts.Orders["b"].Spec;
        string[] sheet =
        [
            Van("v", Daily),
            Delivery("a", 100),
            Delivery("b", 200),
            Delivery("c", 350),
            Pickup("d", 400),
        ];

        var outcomes = fleet.Try([.. sheet.Select(Upsert)]);

        Assert.All(outcomes, outcome => Assert.Equal(Outcome.Accepted, outcome.Outcome));
        Assert.Contains("'a' is already closed", Assert.Single(outcomes[1].Warnings!).Message);
        Assert.Equal(["b", "c", "d"], fleet.Fleet.Facts.Orders.Keys);
        Assert.Same(unedited, fleet.Fleet.Facts.Orders["b"].Spec);
        Assert.Equal((350, "v"), (fleet.StopOf("c").Place.X, fleet.Fleet.Facts.Orders["c"].Aboard));
        Assert.Equal(RejectionCode.Duplicate, fleet.Try(Delivery("b", 200))[0].Code);
        Assert.Equal(Json.ToText(fleet.Fleet.Facts), Json.ToText(fleet.Recovered().Facts));
    }

    [Fact]
    public void A_closed_orders_id_at_another_place_is_a_new_order()
    {
        var fleet = OnMonday(Van("v", Daily), Pickup("a", 100));
        fleet.Send(Report("stop.completed", fleet.WallClock, "v", "a"));

        Assert.Equal("a", fleet.Send(Upsert(Pickup("a", 150))).Stops("v"));
    }

    private static string Upsert(string json) => $"{{'upsert':true,{json[1..]}";

    private static string ShiftOn(double day) => $"'shift':[{day + 8 * Hour},{day + 17 * Hour}]";

    private static string DueAt(string id, double time) =>
        Delivery(id, 100, visit: $"'windows':[[{time},{time + Hour}]]");

    private static TestFleet OnMonday(params string[] events) =>
        new TestFleet { WallClock = Monday + 9 * Hour }
            .Send("{'type':'fleet.configured','clock':'wall'}")
            .Send(events);
}
