using Dispatch.Web.Access;
using Dispatch.Web.Http;
using Dispatch.Worker.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Hosting;

/// <summary>The health probes and the metrics.</summary>
internal static class MonitoringRoutes
{
    public static void Map(WebApplication app, Readiness readiness)
    {
        app.MapGet("/health/live", http => http.AnswerAsync(new Health("live"))).Allow(RouteAccess.Open);
        app.MapGet("/health/ready", http => GetReadyAsync(http, readiness)).Allow(RouteAccess.Open);
        app.MapPrometheusScrapingEndpoint("/metrics");
    }

    private static Task GetReadyAsync(HttpContext http, Readiness readiness)
    {
        if (readiness.UnreadyReason is { } fault)
            throw HttpProblem.Unavailable(fault);
        return http.AnswerAsync(new Health("ready"));
    }

    private sealed record Health(string Status);
}
