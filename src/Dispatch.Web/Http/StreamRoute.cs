using System.Buffers;
using System.Text;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web;

/// <summary>A fleet's messages as server-sent events, starting with its latest plan. The fleet need not exist yet.</summary>
internal static class StreamRoute
{
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(10);

    public static void Map(WebApplication app, WorkerParts parts) =>
        app.MapGet("/v1/fleets/{fleet}/stream", async http =>
        {
            var fleet = FleetRoutes.FleetOf(http);
            var version = 0L;
            if (!parts.Readiness.BrokerAnswers())
                parts.Readiness.RequireAll();
            await using var subscription = await parts.Streams.SubscribeAsync(fleet);
            using var closing = CancellationTokenSource.CreateLinkedTokenSource(
                http.RequestAborted,
                app.Lifetime.ApplicationStopping
            );
            // Read after subscribing, so that no plan is missed.
            var first = await parts.Store.PlanAsync(fleet);
            http.Response.ContentType = "text/event-stream";
            http.Response.Headers.CacheControl = "no-cache";
            await http.Response.StartAsync(closing.Token);
            if (first is { } plan)
                Write(Outgoing.Read(plan));
            try
            {
                for (var next = subscription.TakeAsync(closing.Token); ; )
                {
                    await http.Response.BodyWriter.FlushAsync(closing.Token);
                    if (await Task.WhenAny(next, Task.Delay(KeepAlive, CancellationToken.None)) == next)
                    {
                        foreach (var outgoing in await next)
                            Write(outgoing);
                        next = subscription.TakeAsync(closing.Token);
                        continue;
                    }
                    http.Response.BodyWriter.Write(":\n\n"u8);
                    if (await MissedPlanAsync(parts, fleet, version) is { } missed)
                        Write(Outgoing.Read(missed));
                }
            }
            catch (OperationCanceledException)
            {
                // The client has left, or the worker is stopping.
            }

            void Write(Outgoing message)
            {
                if (message.Version <= version)
                    return;
                version = message.Version ?? version;
                // JSON escapes line breaks, so users' text cannot end the data line.
                http.Response.BodyWriter.Write(Encoding.UTF8.GetBytes($"event: {message.Type}\ndata: "));
                http.Response.BodyWriter.Write(message.Json.Span);
                http.Response.BodyWriter.Write("\n\n"u8);
            }
        });

    /// <summary>A plan that was published while this worker had no broker.</summary>
    private static async Task<ReadOnlyMemory<byte>?> MissedPlanAsync(WorkerParts parts, string fleet, long version)
    {
        try
        {
            return parts.Readiness.StoreAnswers() && (await parts.Store.HeadAsync(fleet))?.Version > version
                ? await parts.Store.PlanAsync(fleet)
                : null;
        }
        catch (Exception error) when (RedisConnection.IsOutage(error))
        {
            return null;
        }
    }
}
