using Dispatch.Contracts;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web;

internal sealed record ParkedRemoved(long Removed);

/// <summary>Probes, metrics, parked events and exports.</summary>
internal static class OperatorRoutes
{
    public static void Map(WebApplication app, WorkerParts parts)
    {
        var parked = parts.Parked;
        app.MapGet("/health/live", http => http.AnswerAsync(new Health("live"))).Allow(RouteAccess.Open);
        app.MapGet("/health/ready", http =>
                parts.Readiness.Fault is { } fault
                    ? throw new HttpProblem(503, fault)
                    : http.AnswerAsync(new Health("ready"))
            )
            .Allow(RouteAccess.Open);
        app.MapPrometheusScrapingEndpoint("/metrics");

        app.MapGet("/v1/fleets/{fleet}/parked", async http =>
            await http.AnswerAsync(await parked.ListAsync(FleetRoutes.FleetOf(http)))
        );
        app.MapDelete("/v1/fleets/{fleet}/parked", async http =>
        {
            var fleet = FleetRoutes.FleetOf(http);
            await http.AnswerAsync(
                new ParkedRemoved(
                    await parked.RemoveAsync(fleet, (await parked.ListAsync(fleet)).Select(entry => entry.Event.Id!))
                )
            );
        });
        app.MapPost("/v1/fleets/{fleet}/parked/retry", async http =>
        {
            var fleet = FleetRoutes.FleetOf(http);
            var outcomes = await EventRoutes.SendAsync(
                parts,
                [.. (await parked.ListAsync(fleet)).Select(entry => entry.Event)],
                wait: true,
                http.RequestAborted
            );
            await parked.RemoveAsync(
                fleet,
                outcomes
                    .Where(outcome => outcome.Code != RejectionCode.Internal)
                    .Select(outcome => outcome.Id)
                    .OfType<string>()
            );
            await http.AnswerAsync(new EventsApplied(outcomes.LastOrDefault()?.Version ?? 0, outcomes));
        });

        app.MapGet("/v1/fleets/{fleet}/export", async http =>
        {
            var fleet = FleetRoutes.FleetOf(http);
            await http.AnswerAsync(
                await FleetExport.ReadAsync(parts.Store, fleet) ?? throw RequestFailedException.NoFleet(fleet),
                "application/jsonl"
            );
        });
    }

    private sealed record Health(string Status);
}
