using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Dispatch.Tests.Web.Map;

/// <summary>
/// An open page, which notes every console error and every request to a host that it should not call.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> errors = [];

    public Tab(IPage page, Uri[] hosts)
    {
        Page = page;
        page.SetDefaultTimeout(BrowserFixture.TimeoutMs);
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                errors.Enqueue(message.Text);
        };
        page.Request += (_, request) =>
        {
            if (request.Url.StartsWith("blob:", StringComparison.Ordinal))
                return;
            if (!hosts.Any(host => host.IsBaseOf(new Uri(request.Url))))
                errors.Enqueue($"called {request.Url}");
        };
    }

    public IPage Page { get; }

    public IEnumerable<string> Errors => errors;

    public ILocator this[string selector] => Page.Locator(selector);

    public Task Shows(string selector, string text) =>
        Assertions.Expect(this[selector].Filter(new() { Visible = true })).ToContainTextAsync(text);

    public Task Press(string button, string within = "body") =>
        this[within].GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async Task Keys(params string[] keys)
    {
        foreach (var key in keys)
            await Page.Keyboard.PressAsync(key);
    }

    public async Task FindAsync(string id)
    {
        await this["#search-box"].FillAsync(id);
        await Keys("Enter");
        await Shows("#card-title", id);
    }

    /// <summary>
    /// The pixel this far from where the middle of the fleet is drawn, which the toolbar pushes a little down.
    /// </summary>
    public async Task<(float X, float Y)> OnMapAsync(float right = 0, float down = 0)
    {
        await this["#map-backdrop[width]"].WaitForAsync();
        var box = (await this["#map"].BoundingBoxAsync())!;
        return (box.X + box.Width / 2 + right, box.Y + box.Height / 2 + 6 + down);
    }

    public async Task DragAsync((float X, float Y) from, (float X, float Y) to)
    {
        await Page.Mouse.MoveAsync(from.X, from.Y);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(to.X, to.Y, new() { Steps = 4 });
        await Page.Mouse.UpAsync();
    }

    /// <summary>Red, green, blue and alpha of a canvas, at a pixel of the page.</summary>
    public Task<int[]> ColourAtAsync(string canvas, (float X, float Y) pixel) =>
        this[canvas]
            .EvaluateAsync<int[]>(
                """
                (canvas, [x, y]) => {
                  const { left, top } = canvas.getBoundingClientRect();
                  return [...canvas.getContext('2d').getImageData(x - left, y - top, 1, 1).data];
                }
                """,
                new double[] { pixel.X, pixel.Y }
            );

    public ValueTask DisposeAsync() => new(Page.CloseAsync());
}
