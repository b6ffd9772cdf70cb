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
        MapProbe("/health/live", "live", () => null);
        MapProbe("/health/serving", "serving", () => readiness.UnservingReason);
        MapProbe("/health/ready", "ready", () => readiness.UnreadyReason);
        // VROOM's server has this beside its one route, which needs neither the store nor the broker.
        MapProbe("/vroom/health", "live", () => null);
        app.MapPrometheusScrapingEndpoint("/metrics");

        void MapProbe(string path, string status, Func<string?> findFault) =>
            app.MapGet(path, http => AnswerAsync(http, status, findFault())).Allow(RouteAccess.Open);
    }

    private static Task AnswerAsync(HttpContext http, string status, string? fault) =>
        fault is null ? http.AnswerAsync(new Health(status)) : throw HttpProblem.Unavailable(fault);

    private sealed record Health(string Status);
}
