using Dispatch.Contracts;
using Dispatch.Contracts.Plans;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Live.SampleFleets;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Clocks;

/// <summary>Long steps of the events' clock, right and wrong.</summary>
public class EventsClockTests
{
    private const double Day = 86_400;

    [Theory]
    [InlineData(Day / 8, false)]
    [InlineData(Day, true)]
    [InlineData(8 * Day, false)]
    [InlineData(1e10, true)]
    public void The_next_honest_event_undoes_a_wild_report(double wildTime, bool asOneBatch)
    {
        const string Jam = "{'type':'traffic.changed','key':'k','factor':0.5,'time':10,'from':60,'until':80}";
        var fleet = OnTheRoad().Send(Jam, Pickup("c", 210, 1, "'windows':[[0,400]]"));
        fleet.Send(asOneBatch, Fix(wildTime, "v", 30), Fix(wildTime + 5, "v", 35), Fix(40, "v", 40));

        Assert.Equal((40, 0), (fleet.Plan.Time, fleet.Plan.Unassigned.Length));
        Assert.Equal(110, fleet.StopOf("a").Arrival, tolerance: 1e-6);
        Assert.Equal(Json.ToText(fleet.Fleet.Facts), Json.ToText(fleet.Recovered().Facts));
    }

    [Fact]
    public void A_report_from_mid_trip_that_is_over_a_week_ahead_does_not_move_the_clock_at_all()
    {
        var fleet = OnTheRoad().Send(Tick(90));
        var outcome = fleet.Try(Report("stop.completed", 8 * Day, "v", "a")).Single();

        Assert.Equal((90, 90), (fleet.Plan.Time, fleet.Messages.OfType<OrderClosed>().Single().Time));
        Assert.NotNull(outcome.Warnings);
        Assert.Equal(8 * Day + 1, fleet.Send(Tick(8 * Day + 1)).Plan.Time);
    }

    [Fact]
    public void The_clock_follows_a_first_time_a_weekend_and_a_holiday_at_once()
    {
        const double Start = 1.8e9;
        var fleet = new TestFleet().Send(Van("v"), Delivery("a", 100));
        (double Time, string Event)[] steps =
        [
            (Start, Fix(Start, "v", 0)),
            (Start + 3 * Day, Fix(Start + 3 * Day, "v", 0)),
            (Start + 30 * Day, Report("vehicle.departed", Start + 30 * Day, "v", "a")),
            (Start + 90 * Day, Tick(Start + 90 * Day)),
        ];

        foreach (var (time, change) in steps)
        {
            Assert.Null(fleet.Try(change).Single().Warnings);
            Assert.Equal(time, fleet.Plan.Time);
        }
    }

    [Fact]
    public void A_report_that_the_plan_expects_is_believed_however_far_ahead()
    {
        var fleet = new TestFleet()
            .Send(Van("v"), Delivery("a", 20 * Day))
            .Send(Report("vehicle.departed", 1, "v", "a"));

        Assert.Equal(20 * Day, fleet.Send(Report("stop.completed", 20 * Day, "v", "a")).Plan.Time);
    }

    [Fact]
    public void A_late_event_does_not_set_back_a_leap_that_was_borne_out_or_that_began_after_it()
    {
        var fleet = OnTheRoad().Send(Tick(50), Fix(2 * Day, "v", 50));

        Assert.Equal(2 * Day, fleet.Send(Tick(49)).Plan.Time);
        Assert.Equal(2 * Day, fleet.Send(Tick(2 * Day), Tick(60)).Plan.Time);
    }

    [Fact]
    public void A_driver_does_not_load_by_a_plan_that_was_made_for_a_wild_time()
    {
        var fleet = new TestFleet()
            .Send(Van("v", "'shift':[0,1000]"), Delivery("a", 100), Delivery("b", 200))
            .Send(Tick(Day));
        var outcome = fleet.Try(Report("vehicle.departed", 10, "v", "a")).Single();

        Assert.Equal("a b", fleet.Stops("v"));
        Assert.Contains("sets the fleet's clock back", outcome.Warnings!.Single().Message);
    }

    [Fact]
    public void A_wave_that_a_wild_time_released_is_recalled()
    {
        var fleet = new TestFleet("'waves':[100]").Send(Van("v"), Delivery("a", 10)).Send(Tick(Day));

        Assert.Equal("a", fleet.Stops("v"));
        Assert.Equal(["a", "b"], fleet.Send(Tick(5), Delivery("b", 20)).Stops("v").Split(' ').Order());
    }

    [Fact]
    public void A_clock_that_was_stored_far_ahead_with_no_record_of_its_leap_comes_back()
    {
        var fleet = OnTheRoad().Send(Tick(5), Pickup("c", 210));
        var facts = fleet.Fleet.Facts;
        facts.Now = 1e9;
        facts.Vehicles["v"].Since = 1e9;

        Assert.Equal((40, 100), (fleet.Send(Fix(40, "v", 40)).Plan.Time, fleet.StopOf("a").Arrival));
    }

    [Fact]
    public void Switching_the_clock_off_and_on_sets_it()
    {
        var fleet = OnTheRoad().Send(Tick(Day), Fix(Day, "v", 40), Tick(Day));
        fleet.Send(
            "{'type':'fleet.configured','clock':'wall'}",
            "{'type':'fleet.configured','clock':'events','time':40}"
        );

        Assert.Equal((40, 100), (fleet.Plan.Time, fleet.StopOf("a").Arrival));
    }
}
