using Dispatch.Live.Facts;
using Dispatch.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Dispatch.Tests.Web.Map;

/// <summary>What the page tells a dispatcher about the day, and in which words.</summary>
[Collection(nameof(BrowserFixture))]
public class DayPageTests(BrowserFixture browser)
{
    private const string Made = "[aria-label='Stops made']";

    public static TheoryData<Ground> Grounds => [Ground.Streets, Ground.Tiles];

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_card_lists_every_stop_break_and_reload_and_a_row_names_the_next_stop(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "whole-day",
            [
                "{'type':'fleet.configured','speedProfile':[{'from':'16:00','factor':0.5},{'from':'18:00','factor':1}]}",
                TestFleet.Van(
                    "van",
                    "'capacity':[5],'reload':{'service':600},'shift':['2027-03-01T08:00:00Z','2027-03-01T16:00:00Z'],"
                        + "'breaks':[{'id':'lunch','service':1800,'windows':[['12:00','13:00']]}]"
                ),
                TestFleet.Delivery("first", 900, 5, "'windows':[['2027-03-01T08:00:00Z','2027-03-01T08:02:00Z']]"),
                .. Enumerable.Range(1, 8).Select(at => Due($"o{at}", 1000 + 100 * at, "08:00", until: null)),
            ]
        );
        var tab = desk.Tab;
        await tab.Shows("[data-vehicle=van]", "Next: 09:01 first");
        await tab.Shows("#zone", "Europe/Berlin");
        await tab.Shows("#speeds", "From 16:0050% speedFrom 18:00100% speed");

        await tab["[data-vehicle=van]"].ClickAsync();
        const string Stops = "[aria-label=Stops]";
        await tab.Shows(Stops, "Leave09:005 on board1. first09:01Delivery of 5 · then 0 on board Window 09:00–09:02");
        await tab.Shows(Stops, "Reload09:0");
        await tab.Shows(Stops, "Delivery of 1 · then 0 on board Window from 09:00");
        await tab.Shows(Stops, "Break12:0030 min · then 0 on board Window 12:00–13:00");
        await tab.Shows(Stops, "9. o");
        Assert.True(await tab[Stops].EvaluateAsync<bool>("list => list.scrollHeight <= list.clientHeight"));
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_card_keeps_the_stops_breaks_and_reloads_that_are_over(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "past",
            TestFleet.Van("van", "'reload':{},'breaks':[{'id':'tea','service':600,'windows':[['09:00','11:00']]}]"),
            Due("first", 600, "08:00", "09:00"),
            TestFleet.Order("parcel", $"'load':[2],'pickup':{TestFleet.Stop(900)},'delivery':{TestFleet.Stop(2100)}"),
            Report("vehicle.departed", "08:00", "'order':'first'"),
            Report("stop.completed", "08:05", "'order':'first'"),
            Report("stop.started", "08:10", "'kind':'break'"),
            Report("stop.completed", "08:20", "'kind':'break'"),
            Report("vehicle.returned", "08:30")
        );
        var tab = desk.Tab;
        await tab["[data-vehicle=van]"].ClickAsync();
        await tab["#card"].GetByText("So far: 1 served, 1 break").ClickAsync();
        await tab.Shows(
            Made,
            "Left09:001 on boardfirst09:05Served at 09:05 Delivery of 1 · Window 09:00–10:00"
                + "Break09:1010 min, until 09:20 · Window 09:00–11:00 · 0 on boardReturned09:30"
        );

        await desk.ApplyAsync(
            TestFleet.Delivery("crate", 2400, 3),
            Report("vehicle.departed", "08:45", "'order':'parcel','loaded':['crate']"),
            Report("stop.completed", "08:50", "'order':'parcel','kind':'pickup'")
        );
        await tab.Shows(Made, "Reload09:3015 min, until 09:45 · 3 on boardparcel09:50Pickup of 2");
        await tab.Shows("#card summary", "1 served, 1 break, 1 reload");
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_long_days_stops_keep_their_windows_and_loads_after_many_others_and_a_restart(Ground ground)
    {
        var pickup = TestFleet.Stop(900, "'windows':[['2027-03-01T08:00:00Z','2027-03-01T08:30:00Z']]");
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "long-day",
            TestFleet.Van("van"),
            Due("shut", 600, "08:00", "09:00"),
            TestFleet.Order("parcel", $"'load':[2],'pickup':{pickup},'delivery':{TestFleet.Stop(2100)}"),
            Report("vehicle.departed", "08:00", "'order':'shut'"),
            Report("stop.failed", "08:05", "'order':'shut'"),
            Report("stop.completed", "08:10", "'order':'parcel','kind':'pickup'"),
            Report("stop.completed", "08:20", "'order':'parcel','kind':'delivery'"),
            "{'type':'order.unloaded','order':'shut','vehicle':'van'}",
            Report("stop.completed", "08:30", "'order':'shut'")
        );
        var others = Enumerable.Range(0, FinishedOrder.MostUntracked + 10).SelectMany(ServedByTruck);
        await desk.ApplyAsync([TestFleet.Van("truck"), .. others]);
        await desk.RestartAsync();

        var tab = desk.Tab;
        await tab["[data-vehicle=van]"].ClickAsync();
        await tab["#card"].GetByText("So far: 2 served, 1 failed").ClickAsync();
        await tab.Shows(
            Made,
            "Left09:001 on boardshut09:05Failed at 09:05 Delivery of 1 · Window 09:00–10:00"
                + "parcel09:10Pickup of 2 · Window 09:00–09:30parcel09:20Served at 09:20 Delivery of 2"
                + "shut09:30Served at 09:30 Delivery of 1 · Window 09:00–10:00"
        );

        // Thirteen hours after the van set out.
        static string[] ServedByTruck(int number) =>
            [
                TestFleet.Delivery($"o{number}", 100),
                $"{{'type':'stop.completed','vehicle':'truck','order':'o{number}','time':'2027-03-01T21:00:00Z'}}",
            ];
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_failed_order_stays_in_view_at_the_time_that_it_failed_unless_that_is_taken_back(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "failing",
            TestFleet.Van("van"),
            TestFleet.Delivery("shut", 600),
            Due("noon", 1500, "11:00", "12:00"),
            "{'type':'vehicle.departed','vehicle':'van','order':'shut','loaded':['shut','noon']}",
            "{'type':'stop.started','vehicle':'van','order':'shut','time':'2027-03-01T08:01:00Z'}"
        );
        var tab = desk.Tab;
        await tab.Shows("[data-vehicle=van]", "At a stopNext: 12:00 noon");
        await tab["[data-vehicle=van]"].ClickAsync();
        await tab.Shows("#card", "Window 12:00–13:00 · sets out at 11:58");

        await desk.ApplyAsync(
            "{'type':'stop.failed','vehicle':'van','order':'shut','reason':'<b>no one in','time':'2027-03-01T08:10:00Z'}"
        );
        await tab.Shows("#attention", "shutFailedFailed at 09:10: <b>no one in; its goods are still on van");
        await tab.Shows("#figures", "Failed1");
        await tab.Shows("#figures", "Unassigned0");

        await tab["#attention button"].ClickAsync();
        await tab.Press("Try again");
        await tab.Shows("#confirm-text", "Its goods stay on van.");
        await tab.Press("Go back");

        await desk.ApplyAsync("{'type':'vehicle.returned','vehicle':'van','time':'2027-03-01T08:30:00Z'}");
        await Expect(tab["#attention-count"]).ToHaveTextAsync("0");
        await tab.Shows("#failed", "shut09:10van · <b>no one in");
        await tab["[data-vehicle=van]"].ClickAsync();
        await tab["#card"].GetByText("0 served, 1 failed").ClickAsync();
        await tab.Shows(Made, "shut09:10Failed at 09:10");

        await desk.ApplyAsync("{'type':'stop.reopened','order':'shut'}");
        await tab.Shows("#figures", "Failed0");
        await Expect(tab[Made]).Not.ToContainTextAsync("shut");
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task Search_covers_meta_labels_a_shipments_times_and_follows_the_plan(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "searched",
            TestFleet.Van("van"),
            TestFleet.Order(
                "parcel",
                $"'pickup':{TestFleet.Stop(900)},'delivery':{TestFleet.Stop(2100)},'meta':{{'to':{{'name':'Bakery'}}}}"
            )
        );
        var tab = desk.Tab;
        await tab["#search-box"].FillAsync("baker");
        await tab.Shows("#search-results", "parcelto.name: Bakery van: pickup 09:01, delivery 09:03");

        await desk.ApplyAsync(
            Report("stop.completed", "08:02", "'order':'parcel','kind':'pickup'"),
            Report("stop.completed", "08:05", "'order':'parcel','kind':'delivery'")
        );
        await tab.Shows("#search-results", "Served at 09:05; picked up at 09:02");
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task Reasons_are_in_minutes_alerts_lead_and_small_screens_cut_nothing_off(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "worded",
            TestFleet.Van("van", "'capacity':[5]"),
            TestFleet.Delivery("bulky", 100, load: 1200),
            Due("distant", 36_000, "08:00", "08:01"),
            Due("missed", 100, "07:00", "07:30"),
            "{'type':'traffic.changed','key':'lane','factor':0,'until':1e11,"
                + "'link':{'from':{'x':9000,'y':0},'to':{'x':5000,'y':0}}}"
        );
        var tab = desk.Tab;
        await tab.Shows("#attention", "even with nothing else to do, van would be 59 min late");
        await tab.Shows("#attention", "its load is 1200, and the largest vehicle holds 5");
        await Expect(tab["#attention .name"].First).ToHaveTextAsync("missed");
        await tab.Shows("#traffic", "laneClosedOne way, heading west");
        await tab["#trails"].CheckAsync();
        await tab.Shows("#map-legend #legend-trail", "a leg that the search favours");

        foreach (var width in (int[])[768, 390])
        {
            await tab.Page.SetViewportSizeAsync(width, 900);
            await tab["#figures"].ScrollIntoViewIfNeededAsync();
            var parts = tab["#figures dd, #zone, #connection, #search-box, #map-legend, .map-tools button:visible"];
            foreach (var part in await parts.AllAsync())
                await Expect(part).ToBeInViewportAsync(new() { Ratio = 0.99f });
            Assert.True(await tab["main"].EvaluateAsync<bool>("main => main.scrollWidth <= main.clientWidth"));
        }
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_local_days_report_and_events_are_saved(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "saved",
            TestFleet.Van("van"),
            TestFleet.Delivery("monday", 600),
            "{'type':'stop.completed','vehicle':'van','order':'monday','time':'2027-03-01T22:50:00Z'}",
            TestFleet.Delivery("tuesday", 700),
            "{'type':'stop.completed','vehicle':'van','order':'tuesday','time':'2027-03-01T23:00:00Z'}"
        );
        var tab = desk.Tab;
        await tab["#record-section summary"].ClickAsync();
        await Expect(tab["#record-day"]).ToHaveValueAsync("2027-03-02");
        Assert.Contains("tuesday", await SaveAsync("Report", "saved-2027-03-02-report.html"));

        await tab["#record-day"].FillAsync("2027-03-01");
        var table = await SaveAsync("Spreadsheet", "saved-2027-03-01-report.csv");
        Assert.Contains("monday,served", table);
        Assert.DoesNotContain("tuesday", table);

        await tab["#record-day"].FillAsync("");
        Assert.Contains("\"stop.completed\"", await SaveAsync("Events", "saved-events.jsonl"));
        Assert.Empty(tab.Errors);

        await tab["#record-day"].FillAsync("2027-02-01");
        await tab.Press("Report");
        await tab.Shows("#record-error", "what is kept, which is from 09:00 −1d to 00:00");

        async Task<string> SaveAsync(string button, string name)
        {
            var saved = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Press(button));
            Assert.Equal(name, saved.SuggestedFilename);
            return await File.ReadAllTextAsync(await saved.PathAsync());
        }
    }

    private static string Report(string type, string time, string? more = null) =>
        $"{{'type':'{type}','vehicle':'van','time':'2027-03-01T{time}:00Z'{(more is null ? "" : ",")}{more}}}";

    /// <summary>The times are in UTC. With no <paramref name="until"/>, the window has no end.</summary>
    private static string Due(string id, int x, string from, string? until)
    {
        var end = until is null ? "1e11" : $"'2027-03-01T{until}:00Z'";
        return TestFleet.Delivery(id, x, visit: $"'windows':[['2027-03-01T{from}:00Z',{end}]]");
    }
}
