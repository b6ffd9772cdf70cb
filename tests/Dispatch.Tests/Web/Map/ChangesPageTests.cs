using Dispatch.Tests.Support;
using Microsoft.Playwright;

namespace Dispatch.Tests.Web.Map;

[Collection(nameof(BrowserFixture))]
public class ChangesPageTests(BrowserFixture browser)
{
    [Theory]
    [InlineData("plans")]
    [InlineData("changes")]
    [InlineData("edits")]
    public async Task The_page_follows_routes_and_unassigned_orders_by_their_changes(string publish)
    {
        var fleet = $"publishing-{publish}";
        var worker = browser.Worker;
        await worker.ApplyAsync(fleet, [.. LivePageTests.Town, $"{{'type':'fleet.configured','publish':'{publish}'}}"]);
        await using var tab = await browser.OpenAsync($"/?fleet={fleet}");
        var stream = await tab.Page.RunAndWaitForRequestAsync(
            () => tab.Page.ReloadAsync(),
            request => request.Url.Contains($"/{fleet}/stream")
        );
        Assert.EndsWith("/stream?changes=true&edits=true", stream.Url);
        await tab.Shows("[data-vehicle=east]", "1 stop");

        await worker.ApplyAsync(fleet, TestFleet.Order("piano", $"'skills':['crane'],'delivery':{TestFleet.Stop(0)}"));
        await tab.Shows("#attention", "piano");

        await worker.ApplyAsync(fleet, "{'type':'order.cancelled','order':'ice'}");
        await tab.Shows("[data-vehicle=east]", "Nothing planned");
        await tab.Shows("[data-vehicle=west]", "2 stops");
        await tab.Shows("#attention", "piano");

        await worker.ApplyAsync(fleet, "{'type':'order.cancelled','order':'piano'}", TestFleet.Delivery("near", -900));
        await tab.Shows("[data-vehicle=west]", "3 stops");
        await Assertions.Expect(tab["#attention-count"]).ToHaveTextAsync("0");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task Alerts_come_and_go_and_an_order_for_a_later_day_needs_no_attention()
    {
        const string Fleet = "alerting";
        var worker = browser.Worker;
        await worker.ApplyAsync(
            Fleet,
            "{'type':'fleet.configured','clock':'events','travel':{'kind':'plane'}}",
            TestFleet.Van("van", "'shift':[0,1000]"),
            TestFleet.Delivery("near", 100),
            TestFleet.Delivery("tomorrow", 200, visit: "'windows':[[90000,95000]]")
        );
        await using var tab = await browser.OpenAsync($"/?fleet={Fleet}");
        await tab.Shows("#later", "tomorrow");
        await Assertions.Expect(tab["#attention-count"]).ToHaveTextAsync("0");

        await worker.ApplyAsync(Fleet, TestFleet.Report("vehicle.departed", 900, "van", "near"));
        await tab.Shows("#attention", "not done by the end of its shift");
        await tab.Shows("#vehicles", "Overtime");

        await worker.ApplyAsync(
            Fleet,
            TestFleet.Report("stop.completed", 1000, "van", "near"),
            TestFleet.Report("vehicle.returned", 1100, "van")
        );
        await Assertions.Expect(tab["#attention-count"]).ToHaveTextAsync("0");
        Assert.Empty(tab.Errors);
    }
}
