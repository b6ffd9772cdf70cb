using System.Net;
using System.Text.RegularExpressions;
using Dispatch.Web;
using Dispatch.Worker;
using Microsoft.Playwright;

namespace Dispatch.Tests;

/// <summary>The page against workers that are empty, restarted, locked or given tiles.</summary>
[Collection(nameof(Stage))]
public class ConnectionTests(Stage stage)
{
    [Fact]
    public async Task An_empty_worker_teaches_a_first_event_and_the_page_recovers_after_a_restart()
    {
        using var worker = await new WorkerProcess(null).StartAsync();
        await using var tab = await stage.OpenAsync("/", worker);
        await tab.Shows("#welcome", "No fleets yet");
        var command = Regex.Match(await tab["#welcome-command"].InnerTextAsync(), @"^curl (\S+) -d '([^']+)'$");
        Assert.Equal(
            HttpStatusCode.Accepted,
            (await worker.PostAsync(command.Groups[1].Value, command.Groups[2].Value)).Status
        );
        await tab.Shows("#vehicles", "1 stop");
        Assert.EndsWith("/?fleet=north", tab.Page.Url);
        Assert.Empty(tab.Complaints);

        worker.Kill();
        await tab.Shows("#connection", "Reconnecting");
        await worker.StartAsync();
        await worker.ApplyAsync(
            "north",
            "{'type':'order.placed','order':{'id':'after','delivery':{'place':{'lat':52.5,'lon':13.3}}}}"
        );
        await tab.Shows("#vehicles", "2 stops");
        await tab.Shows("#connection", "Live");
        // The browser itself logs each connection that fails.
        Assert.All(tab.Complaints, complaint => Assert.StartsWith("Failed to load resource: net::ERR_", complaint));
    }

    [Fact]
    public async Task A_locked_worker_asks_for_its_key_and_never_shows_it_to_the_tile_server()
    {
        const string Writer = "the-key-that-may-write";
        const string Reader = "the-key-that-only-reads";
        var tileHost = new Uri($"http://127.0.0.1:{Servers.FreePort()}/");
        using var worker = await new WorkerProcess(
            null,
            $"--tiles {tileHost}{{z}}/{{x}}/{{y}}.svg --tiles-credit <b>Streets</b>",
            ("DISPATCH_API_KEYS", $"{Writer},{Reader} read-only")
        ).StartAsync();
        worker.Http.DefaultRequestHeaders.Authorization = new("Bearer", Writer);
        await worker.ApplyAsync(
            "locked",
            "{'type':'vehicle.added','vehicle':{'id':'van','start':{'lat':52.52,'lon':13.40}}}"
        );
        await using var tab = await stage.OpenAsync("/?fleet=locked", worker, otherHost: tileHost);
        var firstTile = new TaskCompletionSource<IRequest>();
        await tab.Page.RouteAsync($"{tileHost}**", route =>
        {
            firstTile.TrySetResult(route.Request);
            return route.FulfillAsync(
                new()
                {
                    ContentType = "image/svg+xml",
                    Body = "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'/>",
                }
            );
        });

        await tab["#key"].FillAsync("a-key-that-is-not-known");
        Assert.Empty(tab.Complaints);
        await tab.Keys("Enter");
        await tab.Shows("#key-error", "did not accept");
        await tab["#key"].FillAsync(Reader);
        await tab.Keys("Enter");
        await tab["[data-vehicle=van]"].ClickAsync();
        await tab.Press("Report a breakdown");
        await tab.Press("Remove it");
        await tab.Shows("#toasts", "This key is read-only.");

        await tab.Shows("#map-credit", "<b>Streets</b>");
        var tile = await firstTile.Task.WaitAsync(TimeSpan.FromMilliseconds(Stage.Patience));
        // Berlin's centre is in tile 12/2200/1343, and the view is a few tiles wide.
        Assert.Matches(@"/12/2(19[7-9]|20[0-3])/134[1-5]\.svg$", tile.Url);
        Assert.DoesNotContain(tile.Headers.Values, value => value.Contains(Reader) || value.Contains("locked"));
        Assert.All(tab.Complaints, complaint => Assert.Matches("status of 40[13]", complaint));
    }

    [Theory]
    [InlineData("https://{s}.tiles.example.org/{z}/{x}/{y}{r}.png?key=k", "https://a.tiles.example.org")]
    [InlineData(" http://127.0.0.1:8080/t/{z}/{y}/{x} ", "http://127.0.0.1:8080")]
    [InlineData("https://tiles.example.org/map.png", null)]
    [InlineData("tiles.example.org/{z}/{x}/{y}.png", null)]
    [InlineData("https://example.org;script-src */{z}/{x}/{y}", null)]
    public void A_tile_address_gives_the_policy_one_host_or_is_refused(string template, string? origin)
    {
        if (origin is null)
            Assert.Contains("--tiles", Assert.Throws<InputException>(() => TileServer.Parse(template)).Message);
        else
            Assert.Equal(origin, TileServer.Parse(template).Origin);
    }
}
