using Dispatch.Tests.Support;
using Microsoft.Playwright;

namespace Dispatch.Tests.Web.Map;

/// <summary>One browser and three workers for all the page's tests. Each test has a fleet of its own.</summary>
public sealed class BrowserFixture : IAsyncLifetime
{
    /// <summary>Only a failing test waits this long.</summary>
    public const float TimeoutMs = 60_000;

    /// <summary>A canvas refuses to be read once another host's picture has been drawn on it.</summary>
    private const string HasDrawnTile = """
        canvas => {
          try {
            document.getElementById(canvas).getContext('2d').getImageData(0, 0, 1, 1);
            return false;
          } catch (error) {
            return error.name === 'SecurityError';
          }
        }
        """;

    private IPlaywright playwright = null!;
    private IBrowser browser = null!;
    private TileStandIn tiles = null!;

    internal WorkerProcess Worker { get; } = new(null);

    /// <summary>Its map is <see cref="Desk.Road"/>.</summary>
    private WorkerProcess StreetWorker { get; } = new(null, "--roads road.osm");

    private WorkerProcess TiledWorker { get; set; } = null!;

    public async Task InitializeAsync()
    {
        Desk.Road.Write(StreetWorker.Folder.PathOf("road.osm"));
        tiles = await TileStandIn.StartAsync();
        TiledWorker = new WorkerProcess(null, $"--tiles {tiles.Address}{{z}}/{{x}}/{{y}}");
        var starting = Task.WhenAll(Worker.StartAsync(), StreetWorker.StartAsync(), TiledWorker.StartAsync());
        Assertions.SetDefaultExpectTimeout(TimeoutMs);
        playwright = await Playwright.CreateAsync();
        browser = await Chromium.LaunchAsync(playwright);
        await starting;
    }

    public async Task DisposeAsync()
    {
        Worker.Dispose();
        StreetWorker.Dispose();
        TiledWorker?.Dispose();
        if (tiles is not null)
            await tiles.DisposeAsync();
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }

    /// <summary>Starts a fleet's day with these events, and waits until its page shows the ground.</summary>
    internal async Task<Desk> OpenDeskAsync(Ground ground, string fleet, params string[] events)
    {
        var worker = WorkerOf(ground);
        await Desk.ApplyAsync(worker, fleet, [Desk.Morning(ground), .. events]);
        var tab = await OpenAsync(ground, $"/?fleet={fleet}");
        if (ground == Ground.Streets)
            await tab.Shows("#map-credit", "OpenStreetMap");
        else
            await WaitForTileAsync(tab);
        return new Desk(worker, fleet, tab);
    }

    internal static Task WaitForTileAsync(Tab tab, string canvas = "map-backdrop") =>
        tab.Page.WaitForFunctionAsync(HasDrawnTile, canvas);

    internal WorkerProcess WorkerOf(Ground ground) => ground == Ground.Streets ? StreetWorker : TiledWorker;

    internal Task<Tab> OpenAsync(Ground ground, string address, BrowserNewPageOptions? options = null) =>
        OpenAsync(address, WorkerOf(ground), options, otherHost: ground == Ground.Tiles ? tiles.Address : null);

    internal async Task<Tab> OpenFleetAsync(string fleet, string[] events)
    {
        Assert.DoesNotContain("rejected", (await Worker.ApplyAsync(fleet, events)).ToString());
        return await OpenAsync($"/?fleet={fleet}");
    }

    internal async Task<Tab> OpenAsync(
        string address,
        WorkerProcess? worker = null,
        BrowserNewPageOptions? options = null,
        Uri? otherHost = null
    )
    {
        var home = (worker ?? Worker).Http.BaseAddress!;
        options ??= new()
        {
            ViewportSize = new() { Width = 1280, Height = 800 },
            TimezoneId = "UTC",
        };
        var tab = new Tab(await browser.NewPageAsync(options), [home, otherHost ?? home]);
        await tab.Page.GotoAsync(new Uri(home, address).AbsoluteUri);
        return tab;
    }
}

[CollectionDefinition(nameof(BrowserFixture))]
public sealed class UsesBrowser : ICollectionFixture<BrowserFixture>;
