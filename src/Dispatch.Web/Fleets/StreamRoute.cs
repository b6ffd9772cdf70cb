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

    /// <summary>The version of the latest plan that the client has. No older one is sent.</summary>
    private long sentVersion;

    private static ReadOnlySpan<byte> KeepAliveComment => ":\n\n"u8;

    public static void Map(WebApplication app, WorkerParts parts) =>
        app.MapGet("/v1/fleets/{fleet}/stream", http =>
            new StreamRoute(http, parts).RunAsync(app.Lifetime.ApplicationStopping)
        );

    private async Task RunAsync(CancellationToken stopping)
    {
        if (!parts.Readiness.BrokerAnswers())
            parts.Readiness.RequireReady();

        // The plan is read after subscribing, so that none is missed.
        await using var subscription = await parts.Streams.SubscribeAsync(fleet);
        using var closing = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, stopping);
        var latest = await parts.Store.PlanAsync(fleet);

        http.Response.ContentType = "text/event-stream";
        http.Response.Headers.CacheControl = "no-cache";
        await http.Response.StartAsync(closing.Token);
        if (latest is { } plan)
            Write(OutgoingMessage.Read(plan));

        try
        {
            while (true)
            {
                var messages = subscription.TakeAsync(closing.Token);
                await KeepAliveUntilAsync(messages, closing.Token);
                foreach (var message in await messages)
                    Write(message);
            }
        }
        catch (OperationCanceledException)
        {
            // The client has left, or the worker is stopping.
        }
    }

    /// <summary>Sends what is written so far, and then a comment at intervals until more messages arrive.</summary>
    private async Task KeepAliveUntilAsync(Task arrival, CancellationToken closing)
    {
        while (true)
        {
            await http.Response.BodyWriter.FlushAsync(closing);
            var interval = Task.Delay(KeepAliveInterval, parts.Clock, CancellationToken.None);
            if (await Task.WhenAny(arrival, interval) == arrival)
                return;

            http.Response.BodyWriter.Write(KeepAliveComment);
            await WriteMissedPlanAsync();
        }
    }

    /// <summary>Catches up on a plan that was published while this worker had no broker.</summary>
    private async Task WriteMissedPlanAsync()
    {
        if (!parts.Readiness.StoreAnswers())
            return;

        try
        {
            var head = await parts.Store.HeadAsync(fleet);
            if (head?.Version > sentVersion && await parts.Store.PlanAsync(fleet) is { } plan)
                Write(OutgoingMessage.Read(plan));
        }
        catch (Exception error) when (RedisConnection.IsOutage(error))
        {
            // The next interval tries again.
        }
    }

    private void Write(OutgoingMessage message)
    {
        if (message.Version <= sentVersion)
            return;
        sentVersion = message.Version ?? sentVersion;

        // JSON escapes line breaks, so users' text cannot end the data line.
        var body = http.Response.BodyWriter;
        body.Write(Encoding.UTF8.GetBytes($"event: {message.Type}\ndata: "));
        body.Write(message.Json.Span);
        body.Write("\n\n"u8);
    }
}
