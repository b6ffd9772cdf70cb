using System.Net;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.LearningTown;

namespace Dispatch.Tests.Web.Map;

[Collection(nameof(BrowserFixture))]
public class LearntPageTests(BrowserFixture browser)
{
    [Fact]
    public async Task What_was_learnt_is_shown_until_its_button_resets_it()
    {
        using var folder = new CliFolder();
        Drawing.Write(folder.PathOf("town.osm"));
        using var worker = await new WorkerProcess(null, $"--roads {folder.PathOf("town.osm")}").StartAsync();
        await worker.ApplyAsync(
            "town",
            [Settings, Van("1"), .. Drive("1", 'a', Eight, speed: 6), TestFleet.Tick(Eight + Hour)]
        );
        await using var tab = await browser.OpenAsync("/?fleet=town", worker);

        await tab["#learnt"].CheckAsync();
        await tab.Shows("#learnt-summary", "Streets: 5");
        await tab.Press("Reset");
        await tab.Press("Forget it");

        await tab.Shows("#learnt-summary", "Streets: 0");
        Assert.Empty(tab.Errors);
        Assert.Equal(HttpStatusCode.BadRequest, (await worker.GetAsync("/v1/fleets/town/learnt?hour=24")).Status);
    }
}
