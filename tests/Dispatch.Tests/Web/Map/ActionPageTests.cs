using Dispatch.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace Dispatch.Tests.Web.Map;

/// <summary>An action does what the dispatcher meant, once, and nothing happens by a slip.</summary>
[Collection(nameof(BrowserFixture))]
public class ActionPageTests(BrowserFixture browser)
{
    /// <summary>The van has broken down at x = 500, with a piano of 50 on board for x = 1,000.</summary>
    private static readonly string[] Breakdown =
    [
        TestFleet.Van("van", "'capacity':[60],'end':null"),
        TestFleet.Delivery("piano", 1000, load: 50),
        "{'type':'vehicle.departed','vehicle':'van','order':'piano'}",
        "{'type':'vehicle.located','vehicle':'van','place':{'x':500,'y':0},'time':'2027-03-01T08:00:50Z'}",
        TestFleet.Van("bike", "'capacity':[5]"),
        TestFleet.Van("truck", "'capacity':[100]"),
        "{'type':'vehicle.removed','vehicle':'van'}",
    ];

    /// <summary>The order is in the middle of the map, and the west van's.</summary>
    private static readonly string[] TwoVans =
    [
        TestFleet.Van("west", x: -1000),
        TestFleet.Van("east", "'costs':{'fixed':1000}", x: 1000),
        TestFleet.Delivery("middle", 0),
    ];

    public static TheoryData<Ground> Grounds => [Ground.Streets, Ground.Tiles];

    [Theory, MemberData(nameof(Grounds))]
    public async Task Moving_goods_warns_and_can_be_undone_and_a_trip_can_fetch_them(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(ground, "fetched", Breakdown);
        var tab = desk.Tab;
        await tab.FindAsync("piano");
        await tab.Shows("#card", "its goods are on van, which is out of service");
        await tab["#card select"].SelectOptionAsync("bike");
        await tab.Press("Move goods");
        await tab.Shows("#confirm-warning", "bike would carry 50, and holds 5.");
        await tab.Press("Move them anyway");
        await tab.Press("Undo");
        await tab.Shows("#toasts", "The goods of piano are back on van");
        await tab.Shows("#attention", "vanOut of service1 order stranded on it");

        await tab.Press("Fetch goods");
        await tab.Press("Plan the trip");
        var route = (await desk.PlanAsync(plan => plan.Unassigned is [])).Routes!.Single();
        Assert.Equal("truck", route.Vehicle);
        Assert.Equal([500, 1000], route.Stops.Select(stop => Desk.XOf(stop.Place)));

        await desk.ApplyAsync(
            "{'type':'stop.completed','vehicle':'truck','order':'piano','kind':'pickup'}",
            "{'type':'order.unloaded','order':'piano','vehicle':'bike'}"
        );
        await tab.Shows("#attention", "Overloadedbike holds 5, and has its load of 50 on board; use “Move goods”");
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_repaired_van_goes_on_from_where_it_stood_with_its_goods(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(ground, "repaired", Breakdown);
        var tab = desk.Tab;
        await tab.Shows("#legend-stranded", "Stranded goods");
        // The map spans x = 0 to 1,000, so the van is in its middle.
        var middle = await tab.OnMapAsync();
        await tab.Page.Mouse.ClickAsync(middle.X, middle.Y);
        await tab.Press("Back in service");
        await tab.Press("Bring it back");

        var route = (await desk.PlanAsync(plan => plan.Unassigned is [])).Routes!.Single();
        Assert.Equal("van", route.Vehicle);
        Assert.Equal(500, route.Distance, tolerance: 5);
        await tab["#vehicles [data-vehicle=van]"].ClickAsync();
        await tab.Shows("#card .facts", "Capacity60");
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task The_form_refuses_doubtful_loads_and_windows_and_survives_a_second_click(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "formed",
            TestFleet.Van("van", "'capacity':[2000,10]"),
            TestFleet.Delivery("known", 1000)
        );
        var tab = desk.Tab;
        await tab.Press("Add order");
        var spot = await tab.OnMapAsync(right: -100);
        await tab.Page.Mouse.ClickAsync(spot.X, spot.Y);
        await Fill("Id", "known");
        await tab.Press("Add order", "#card");
        await tab.Shows("#toasts", "Not done: the fleet already has an open order 'known'; choose another id");

        await Fill("Id", "typed");
        await Fill("Load 1", "1,200");
        await tab.Shows("#quote", "Type 1200 or 1.2");
        await Fill("Load 1", "1.250");
        await tab.Shows("#quote", "Type 1250 or 1.25");
        await Fill("Load 1", "1200");
        await Fill("Load 2", "1,5");
        await Fill("From", "14:00");
        await Fill("Until", "13:00");
        await tab.Shows("#quote", "The window ends before it starts");
        await tab.Press("Add order", "#card");

        // Berlin's clocks go forward in the night before.
        await Fill("Window’s first day", "2027-03-28");
        await Fill("Until", "15:00");
        await tab.Shows("#quote", "van2027-03-28 14:00 · +0 s driving");
        await tab.Page.Mouse.ClickAsync(spot.X + 200, spot.Y);
        await desk.ApplyAsync(TestFleet.Van("spare"));
        await tab.Shows("#quote", "spare");

        var sent = await tab.Page.RunAndWaitForRequestAsync(() => tab.Press("Add order", "#card"), "**/v1/events*");
        var order = sent.PostDataJSON()!.Value[0].GetProperty("order");
        var opens = new DateTimeOffset(2027, 3, 28, 12, 0, 0, TimeSpan.Zero).ToUnixTimeSeconds();
        Assert.Equal("[1200,1.5]", order.GetProperty("load").GetRawText());
        Assert.Equal($"[[{opens},{opens + 3600}]]", order.GetProperty("delivery").GetProperty("windows").GetRawText());
        await tab.Shows("#card-title", "typed");
        var stops = (await desk.PlanAsync()).Routes!.SelectMany(route => route.Stops);
        Assert.InRange(Desk.XOf(stops.Single(stop => stop.Order == "typed").Place), 500, 1000);
        Assert.Empty(tab.Errors);

        Task Fill(string label, string text) => tab["#card"].GetByLabel(label, new() { Exact = true }).FillAsync(text);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task A_slip_a_cancelled_drag_a_pan_and_a_key_on_the_strategy_menu_send_nothing(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(ground, "slipped", TwoVans);
        var tab = desk.Tab;
        var before = await desk.PlanAsync();
        var middle = await tab.OnMapAsync();
        var east = (await tab["[data-vehicle=east]"].BoundingBoxAsync())!;
        await tab.FindAsync("middle");
        await tab.DragAsync(middle, (middle.X + 6, middle.Y));

        await tab.Page.Mouse.MoveAsync(middle.X, middle.Y);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(east.X + 40, east.Y + 10);
        await tab.Shows("#tip", "Give it to east");
        await tab.Keys("Escape");
        await tab.Page.Mouse.UpAsync();
        await tab.Shows("#card-title", "middle");

        await tab.Keys("Escape");
        await tab.DragAsync(middle, (east.X + 40, east.Y + 10));
        await tab["#trails"].CheckAsync();
        await tab["#strategy"].PressAsync("ArrowDown");
        await tab.Press("Apply for everyone");
        await Expect(tab["#toasts"]).ToHaveTextAsync("The fleet’s strategy is now restartUndo");
        Assert.Equal(before.EventsApplied + 1, (await desk.PlanAsync()).EventsApplied);
        Assert.Empty(tab.Errors);
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task On_a_phone_a_tap_chooses_and_a_drag_pins_while_a_pan_and_a_pinch_send_nothing(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(
            ground,
            "touched",
            [
                .. TwoVans,
                TestFleet.Delivery("near", 500),
                "{'type':'order.pinned','order':'near','vehicle':'east'}",
                "{'type':'order.pinned','order':'middle','vehicle':'west'}",
            ]
        );
        var tab = desk.Tab;
        var before = await desk.PlanAsync();
        var fingers = await Fingers.OnAsync(tab);
        await tab.Page.SetViewportSizeAsync(390, 844);
        await tab.Page.ReloadAsync();
        await fingers.DragAsync(await OnMapAsync(), await OnMapAsync(right: 8));
        await tab.Shows("#card-title", "middle");

        // The map is 374 pixels wide, and the east van's stop is about 66 from its middle.
        var middle = await OnMapAsync();
        var near = await OnMapAsync(right: 66);
        await fingers.DragAsync((near.X, near.Y - 8), near, resting: middle);
        await fingers.DragAsync((middle.X, middle.Y + 90), near);
        await tab.Press("Show everything", "#board");
        await Expect(tab["#toasts"]).ToBeEmptyAsync();
        Assert.Equal(before.EventsApplied, (await desk.PlanAsync()).EventsApplied);

        await fingers.DragAsync(await OnMapAsync(), await OnMapAsync(right: 66));
        await tab.Shows("#toasts", "middle is pinned to east");

        await tab["#record-section"].ScrollIntoViewIfNeededAsync();
        await tab.FindAsync("near");
        await Expect(tab["#card-title"]).ToBeInViewportAsync();
        Assert.Empty(tab.Errors);

        // A second row of tools pushes the fleet down by half its height.
        async Task<(float X, float Y)> OnMapAsync(float right = 0)
        {
            await tab["#map-backdrop[width]"].WaitForAsync();
            var firstRow = (await tab["[aria-label=Tools]"].BoundingBoxAsync())!;
            var allRows = (await tab["#map-tools"].BoundingBoxAsync())!;
            return await tab.OnMapAsync(right, down: (allRows.Height - firstRow.Height) / 2);
        }
    }

    [Theory, MemberData(nameof(Grounds))]
    public async Task An_action_whose_reply_is_lost_stays_pending_and_happens_once(Ground ground)
    {
        await using var desk = await browser.OpenDeskAsync(ground, "retried", TwoVans);
        var tab = desk.Tab;
        var before = await desk.PlanAsync();
        var mayAnswer = false;
        await tab.Page.RouteAsync("**/v1/events*", async route =>
        {
            var answer = await route.FetchAsync();
            await (Volatile.Read(ref mayAnswer) ? route.FulfillAsync(new() { Response = answer }) : route.AbortAsync());
        });
        await tab.Press("Draw jam");
        await tab.DragAsync(await tab.OnMapAsync(), await tab.OnMapAsync(right: 70));
        await tab.Press("Add jam");
        await tab.Shows("#traffic", "25% speed");
        await tab.Shows("#toasts .pending", "Not confirmed yet");
        await tab.Press("Add jam");

        Volatile.Write(ref mayAnswer, true);
        await Expect(tab["#card"]).ToBeHiddenAsync();
        await Expect(tab["#toasts .pending"]).ToHaveCountAsync(0);
        Assert.Equal(before.EventsApplied + 1, (await desk.PlanAsync()).EventsApplied);
        Assert.All(tab.Errors, error => Assert.StartsWith("Failed to load resource: net::ERR_", error));
    }
}
