using Microsoft.Playwright;

namespace Dispatch.Tests.Web.Map;

/// <summary>Touches on a page. Playwright itself only taps, so they go through Chromium's own protocol.</summary>
internal sealed class Fingers(ICDPSession session)
{
    public static async Task<Fingers> OnAsync(Tab tab)
    {
        var session = await tab.Page.Context.NewCDPSessionAsync(tab.Page);
        await session.SendAsync(
            "Emulation.setTouchEmulationEnabled",
            new() { ["enabled"] = true, ["maxTouchPoints"] = 2 }
        );
        return new Fingers(session);
    }

    /// <summary>One finger goes from here to there and lifts, while another may be at rest.</summary>
    public async Task DragAsync((float X, float Y) from, (float X, float Y) to, (float X, float Y)? resting = null)
    {
        object[] others = resting is { } other ? [Finger(0, other)] : [];
        var halfway = ((from.X + to.X) / 2, (from.Y + to.Y) / 2);
        await SendAsync("touchStart", [.. others, Finger(1, from)]);
        await SendAsync("touchMove", [.. others, Finger(1, halfway)]);
        await SendAsync("touchMove", [.. others, Finger(1, to)]);
        await SendAsync("touchEnd", [Finger(1, to)]);
        if (others.Length > 0)
            await SendAsync("touchEnd", others);
    }

    private static Dictionary<string, object> Finger(int id, (float X, float Y) pixel) =>
        new()
        {
            ["id"] = id,
            ["x"] = pixel.X,
            ["y"] = pixel.Y,
        };

    private async Task SendAsync(string type, object[] fingers) =>
        await session.SendAsync("Input.dispatchTouchEvent", new() { ["type"] = type, ["touchPoints"] = fingers });
}
