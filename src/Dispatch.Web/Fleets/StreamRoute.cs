using System.Buffers;
using System.Text;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Fleets;

/// <summary>
/// Sends one client a fleet's messages as server-sent events, starting with its latest plan. The fleet need not exist
/// yet.
/// </summary>
internal sealed class StreamRoute(HttpContext http, WorkerParts parts)
{
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(10);

    private readonly string fleet = http.FleetName();

    private static ReadOnlySpan<byte> KeepAliveComment => ":\n\n"u8;

    public static void Map(WebApplication app, WorkerParts parts) =>
        app.MapGet("/v1/fleets/{fleet}/stream", http =>
            new StreamRoute(http, parts).RunAsync(app.Lifetime.ApplicationStopping)
        );

    private async Task RunAsync(CancellationToken stopping)
    {
        var wantsChanges = http.QueryFlag("changes");
        var feed = new StreamFeed(wantsChanges, ReadPlanAfterAsync) { TakesEdits = http.QueryFlag("edits") };
        if (!parts.Readiness.BrokerAnswers())
            parts.Readiness.RequireReady();

        // The plan is read after subscribing, so that none is missed.
        await using var subscription = await parts.Streams.SubscribeAsync(fleet, wantsChanges);
        using var closing = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        var latest = await parts.Store.PlanAsync(fleet);

        http.Response.ContentType = "text/event-stream";
        http.Response.Headers.CacheControl = "no-cache";
        await http.Response.StartAsync(closing.Token);
        if (latest is { } plan)
            Write(await feed.TranslateAsync([OutgoingMessage.Read(plan)]));

        try
        {
            while (true)
            {
                var messages = subscription.TakeAsync(closing.Token);
                await KeepAliveUntilAsync(messages, feed, closing.Token);
                Write(await feed.TranslateAsync(await messages));
            }
        }
        catch (OperationCanceledException)
        {
            // The client has left, or the worker is stopping.
        }
    }

    /// <summary>Sends what is written so far, and then a comment at intervals until more messages arrive.</summary>
    private async Task KeepAliveUntilAsync(Task arrival, StreamFeed feed, CancellationToken closing)
    {
        while (true)
        {
            await http.Response.BodyWriter.FlushAsync(closing);
            var interval = Task.Delay(KeepAliveInterval, parts.Clock, CancellationToken.None);
            if (await Task.WhenAny(arrival, interval) == arrival)
                return;

            http.Response.BodyWriter.Write(KeepAliveComment);
            Write(await feed.CatchUpAsync());
        }
    }

    /// <summary>Null if the store has no later plan, or does not answer.</summary>
    private async Task<OutgoingMessage?> ReadPlanAfterAsync(long version)
    {
        if (!parts.Readiness.StoreAnswers())
            return null;

        try
        {
            var head = await parts.Store.HeadAsync(fleet);
            return head?.Version > version && await parts.Store.PlanAsync(fleet) is { } plan
                ? OutgoingMessage.Read(plan)
                : null;
        }
        catch (Exception error) when (RedisConnection.IsOutage(error))
        {
            // The next change or the next interval tries again.
            return null;
        }
    }

    private void Write(List<OutgoingMessage> messages)
    {
        var body = http.Response.BodyWriter;
        foreach (var message in messages)
        {
            // JSON escapes line breaks, so users' text cannot end the data line.
            body.Write(Encoding.UTF8.GetBytes($"event: {message.Type}\ndata: "));
            body.Write(message.Json.Span);
            body.Write("\n\n"u8);
        }
    }
}
