using System.Buffers;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Worker;

/// <summary>A fleet's messages as server-sent events, starting with its latest plan. The fleet need not exist yet.</summary>
internal static class StreamRoute
{
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    public static void Map(WebApplication app, FleetStore store, Broadcast broadcast) => app.MapGet("/v1/fleets/{fleet}/stream", async http =>
    {
        using var subscription = broadcast.Subscribe(FleetRoutes.FleetOf(http));
        using var closing = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, app.Lifetime.ApplicationStopping);
        // Read after subscribing, so that no plan is missed; those that this one has overtaken are then passed over.
        var first = await store.PlanAsync(subscription.Fleet);
        var firstVersion = first is null ? 0 : Contracts.Json.Read<Versioned>(first.Value.Span).Version;
        (http.Response.ContentType, http.Response.Headers.CacheControl) = ("text/event-stream", "no-cache");
        await http.Response.StartAsync(closing.Token);
        if (first is { } plan) Write(http, "plan.updated", plan.Span);
        try
        {
            for (var next = subscription.TakeAsync(closing.Token); ;)
            {
                await http.Response.BodyWriter.FlushAsync(closing.Token);
                if (await Task.WhenAny(next, Task.Delay(KeepAlive, CancellationToken.None)) != next)
                {
                    http.Response.BodyWriter.Write(":\n\n"u8);
                    continue;
                }
                foreach (var outgoing in (await next).Where(outgoing => !(outgoing.Message is Contracts.Plan old && old.Version <= firstVersion))) Write(http, outgoing.Message.Type, outgoing.Json.Span);
                next = subscription.TakeAsync(closing.Token);
            }
        }
        catch (OperationCanceledException)
        {
            // The client has left, or the worker is stopping.
        }
    });

    // JSON escapes line breaks, so users' text cannot end the data line.
    private static void Write(HttpContext http, string type, ReadOnlySpan<byte> json)
    {
        http.Response.BodyWriter.Write(Encoding.UTF8.GetBytes($"event: {type}\ndata: "));
        http.Response.BodyWriter.Write(json);
        http.Response.BodyWriter.Write("\n\n"u8);
    }

    private sealed record Versioned(long Version);
}
