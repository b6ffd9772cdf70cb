using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Clocks;

/// <summary>Events that are dated ahead of the wall clock.</summary>
public class WallClockTests
{
    private const double Now = 1e9;
    private const double NextWeek = Now + 8 * 86_400;

    [Fact]
    public void A_fix_that_is_dated_ahead_counts_as_of_now_and_blocks_no_later_one()
    {
        var fleet = UnderWay();
        fleet.WallClock = Now + 50.5;
        var warning = fleet.Try(Fix(NextWeek, "v", 40)).Single().Warnings!.Single();

        Assert.Equal(("time", Now + 110.5), (warning.Path, fleet.StopOf("a").Arrival));
        Assert.Contains("2001-09-17T01:46:40.000Z is ahead", warning.Message);
        Assert.Empty(fleet.Plan.Unassigned);

        Assert.Null(fleet.Try(Fix(Now + 50, "v", 60)).Single().Warnings);
        Assert.Equal(Now + 90.5, fleet.StopOf("a").Arrival);
    }

    [Theory]
    [InlineData(Now + 60, false)]
    [InlineData(NextWeek, true)]
    public void An_order_is_never_closed_in_the_future_and_a_little_skew_is_no_warning(double time, bool warns)
    {
        var fleet = UnderWay();
        var outcomes = fleet.Try(
            Report("stop.completed", time, "v", "a"),
            $"{{'type':'order.cancelled','order':'b','time':{time}}}"
        );

        Assert.All(outcomes, outcome => Assert.Equal(warns, outcome.Warnings is not null));
        Assert.Equal([Now, Now], fleet.Messages.OfType<OrderClosed>().Select(closed => closed.Time));
    }

    [Fact]
    public void Traffic_that_is_dated_ahead_still_starts_at_its_time()
    {
        var fleet = UnderWay();
        var outcome = fleet.Try($"{{'type':'traffic.changed','key':'k','factor':0.5,'time':{Now + 80}}}").Single();

        Assert.Equal(Now + 120, fleet.StopOf("a").Arrival, tolerance: 1e-3);
        Assert.Contains("the traffic starts then", outcome.Warnings!.Single().Message);
    }

    [Fact]
    public void A_removed_fleet_does_not_pass_on_the_time_of_its_events()
    {
        var fleet = new TestFleet().Send(Tick(NextWeek), "{'type':'fleet.removed'}", "{'type':'plan.requested'}");

        Assert.Equal(Now, fleet.Plan.Time);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_fleet_that_was_stored_with_reports_dated_ahead_recovers(bool areInSnapshot)
    {
        var before = UnderWay();
        FleetEvent[] reports =
        [
            new StopCompleted("v", "a") { Time = NextWeek },
            new VehicleDeparted("v", "b") { Time = NextWeek },
            new VehicleLocated("v", Place.OnPlane(110, 0)) { Time = NextWeek },
        ];
        var facts = before.Fleet.Facts;
        if (areInSnapshot)
            Array.ForEach(reports, new EventApplier(facts, new()).Apply);
        List<LogEntry> log = areInSnapshot ? [] : [new LogEntry(Now, reports.Length, [], reports)];
        var snapshot = StoredFormat.Write(facts);

        var fleet = Open();
        var fix = new VehicleLocated("v", Place.OnPlane(150, 0)) { Time = Now + 10 };
        log.Add(fleet.Apply([IncomingEvent.Of(fix)], Now + 10).Log!);

        Assert.Equal(Now + 60, fleet.Plan!.Routes!.Single().Stops.Single().Arrival);
        Assert.Equal(Json.ToText(fleet.Facts), Json.ToText(Open().Facts));

        Fleet Open() =>
            new("f", new FleetOptions(), new(StoredFormat.Read<FleetFacts>(snapshot), log, before.Plan, 9, null));
    }

    private static TestFleet UnderWay() =>
        new TestFleet()
            .Send("{'type':'fleet.configured','clock':'wall'}", Van("v"), Delivery("a", 100), Delivery("b", 200))
            .Send(Report("vehicle.departed", Now, "v", "a"));
}
