using System.Text;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reports;
using Dispatch.Live;
using Dispatch.Live.Records;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Live.Records;

/// <summary>Days on a plane, where a unit takes a second, so that each figure can be worked on paper.</summary>
public class RerunTests
{
    private static readonly string[] Morning =
    [
        Van("v"),
        Van("idle"),
        Delivery("a", 100, 1, "'service':10,'windows':[[150,200]]"),
        Delivery("b", 200, 1, "'service':20,'windows':[[0,250]]"),
        Report("vehicle.departed", 10, "v", "a"),
    ];

    [Fact]
    public void A_day_is_shared_among_driving_waiting_and_serving()
    {
        var day = ReportOf(
            Report("stop.started", 150, "v", "a"),
            Report("stop.completed", 165, "v", "a"),
            Report("vehicle.departed", 170, "v", "b"),
            Report("stop.started", 290, "v", "b"),
            Report("stop.completed", 310, "v", "b"),
            Report("vehicle.departed", 310, "v"),
            Report("vehicle.returned", 510, "v")
        );

        // It is at a by 110, waits 40 for the window, and stands for 5 afterwards.
        var total = day.Total;
        Assert.Equal((400, 420, 45, 35), (total.Distance, total.Driving, total.Waiting, total.Serving));
        Assert.Equal((2, 2, 0.5), (total.Stops, total.Served, total.OnTimeShare));
        Assert.Equal([total with { Vehicle = "v" }, new WorkDone("idle")], day.Vehicles);
        Assert.Equal(40, day.Orders[1].Late);
        Assert.Equal("09:00:10+09:00 09:08:30", $"{total.Start:HH:mm:sszzz} {total.End:HH:mm:ss}");
    }

    [Fact]
    public void A_driver_who_reports_only_completions_has_legs_and_service_as_planned()
    {
        var total = ReportOf(Report("stop.completed", 160, "v", "a"), Report("stop.completed", 300, "v", "b")).Total;

        Assert.Equal((200, 200, 60, 30), (total.Distance, total.Driving, total.Waiting, total.Serving));
    }

    [Fact]
    public void A_stop_that_is_taken_back_counts_once_and_as_it_ended()
    {
        var day = ReportOf(
            Report("stop.completed", 160, "v", "a"),
            "{'type':'stop.reopened','time':170,'order':'a'}",
            Report("stop.failed", 180, "v", "a", "'reason':'nobody in'")
        );

        Assert.Equal((1, 0, 1, 1), (day.Total.Stops, day.Total.Served, day.Total.Failed, day.Open));
        Assert.Equal("nobody in", Assert.Single(day.Orders).Reason);
        Assert.Null(day.Total.OnTimeShare);
    }

    [Fact]
    public void A_night_with_no_report_is_no_work()
    {
        var total = ReportOf(Report("stop.completed", 160, "v", "a"), Report("vehicle.returned", 50_000, "v")).Total;

        Assert.Equal((200, 40), (total.Driving, total.Waiting));
    }

    [Fact]
    public void The_leg_on_which_a_van_breaks_down_counts_up_to_its_last_fix()
    {
        var total = ReportOf(Fix(80, "v", 60), "{'type':'vehicle.removed','time':500,'vehicle':'v'}").Total;

        Assert.Equal((60, 70, 0), (total.Distance, total.Driving, total.Waiting));
    }

    private static DayReport ReportOf(params string[] events)
    {
        const string Settings =
            "{'type':'fleet.configured','clock':'events','travel':{'kind':'plane'},'timeZone':'Asia/Tokyo'}";
        var lines = string.Join('\n', Morning.Prepend(Settings).Concat(events).Select(json => Wire(json)));
        var result = new Fleet("f", new FleetOptions()).Apply(EventReader.ReadAll(Encoding.UTF8.GetBytes(lines)), 0);

        Assert.All(result.Outcomes, outcome => Assert.Null(outcome.Errors));
        return Rerun.ReportOf("f", [result.Log!], map: null);
    }
}
