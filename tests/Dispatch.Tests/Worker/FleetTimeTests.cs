using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.TestFleet;

namespace Dispatch.Tests.Worker;

/// <summary>What wrong times and long trips leave behind in a real worker and its store.</summary>
public class FleetTimeTests(EmbeddedWorker embedded) : IClassFixture<EmbeddedWorker>
{
    private const double Hour = 3600;
    private const double Day = 24 * Hour;
    private const string OnWallClock = "{'type':'fleet.configured','travel':{'kind':'plane'}}";

    private readonly WorkerProcess worker = embedded.Worker;

    private static double Now => TimeProvider.System.GetUtcNow().ToUnixTimeSeconds();

    [Fact]
    public async Task A_stop_that_is_completed_eight_days_ahead_erases_no_history()
    {
        await worker.ApplyAsync("history", OnWallClock, Van("v"), Delivery("a", 10), Delivery("b", 20));
        await worker.ApplyAsync("history", Report("stop.completed", Now, "v", "a"));
        await worker.ApplyAsync("history", Report("stop.completed", Now + 8 * Day, "v", "b"));

        foreach (var order in new[] { "a", "b" })
        {
            var (_, view) = await worker.GetAsync($"/v1/fleets/history/orders/{order}");
            Assert.Equal("served", view.GetProperty("status").GetString());
        }
    }

    [Fact]
    public async Task A_fix_that_is_dated_ahead_freezes_no_van_and_unassigns_no_order()
    {
        var dueTomorrow = Delivery("a", 1000, visit: $"'windows':[[0,{Now + Day}]]");
        await worker.ApplyAsync("fixes", OnWallClock, Van("v"), dueTomorrow);
        await worker.ApplyAsync("fixes", Report("vehicle.departed", Now, "v", "a"), Fix(Now + 8 * Day, "v", 10));
        await worker.ApplyAsync("fixes", Fix(Now + 1, "v", 20));

        var plan = await worker.PlanAsync("fixes");
        Assert.Equal(20, Assert.Single(plan.Routes!).Position!.X);
        Assert.Empty(plan.Unassigned);
    }

    [Fact]
    public async Task On_the_events_clock_the_next_honest_report_undoes_a_wild_one()
    {
        await worker.ApplyAsync("wild", SampleEvents.Plane, Van("v"), Delivery("a", 100, visit: "'windows':[[0,400]]"));
        await worker.ApplyAsync("wild", Tick(2 * Day));
        Assert.Single((await worker.PlanAsync("wild")).Unassigned);

        await worker.ApplyAsync("wild", Tick(40));
        var plan = await worker.PlanAsync("wild");
        Assert.Equal((40, 0), (plan.Time, plan.Unassigned.Length));
    }

    [Fact]
    public async Task A_van_that_never_returns_keeps_no_lapsed_jam()
    {
        await worker.ApplyAsync("jams", SampleEvents.Plane, Van("v"), Delivery("a", 100));
        await worker.ApplyAsync("jams", Report("stop.completed", 100, "v", "a"), Report("vehicle.departed", 100, "v"));
        await worker.ApplyAsync("jams", [.. Enumerable.Range(1, 24).Select(JamAt)]);

        var export = await worker.Http.GetStringAsync("/v1/fleets/jams/export");
        Assert.Contains("\"jam-24\"", export);
        Assert.DoesNotContain("\"jam-1\"", export);

        static string JamAt(int hour) =>
            $"{{'type':'traffic.changed','key':'jam-{hour}','factor':0.5,'time':{hour * Hour},"
            + $"'until':{(hour + 0.5) * Hour}}}";
    }
}
