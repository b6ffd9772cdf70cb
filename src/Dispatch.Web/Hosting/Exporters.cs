using System.Diagnostics.Metrics;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Telemetry;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Dispatch.Web.Hosting;

/// <summary>
/// Where metrics and traces go. Prometheus scrapes the metrics, and traces leave the process only if OpenTelemetry's
/// own variables name a collector.
/// </summary>
internal static class Exporters
{
    private static readonly string[] CollectorVariables =
    [
        "OTEL_EXPORTER_OTLP_ENDPOINT",
        "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT",
    ];

    public static void AddTo(IServiceCollection services, Limits limits)
    {
        var telemetry = services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource => resource.AddService("dispatch").AddEnvironmentVariableDetector());
        telemetry.WithMetrics(metrics => ConfigureMetrics(metrics, limits));
        if (CollectorVariables.Any(name => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name))))
            telemetry.WithTracing(ConfigureTraces);
    }

    private static void ConfigureMetrics(MeterProviderBuilder metrics, Limits limits)
    {
        metrics.AddMeter(WorkerMetrics.MeterName, "System.Runtime");
        metrics.AddView(ViewOf);
        metrics.AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0);

        // The worker's gauges may have a series for each fleet.
        MetricStreamConfiguration? ViewOf(Instrument instrument) =>
            instrument is { IsObservable: true, Meter.Name: WorkerMetrics.MeterName }
                ? new MetricStreamConfiguration { CardinalityLimit = limits.Fleets }
                : null;
    }

    private static void ConfigureTraces(TracerProviderBuilder traces)
    {
        traces.AddSource(Tracing.Source.Name);
        traces.AddAspNetCoreInstrumentation(requests => requests.Filter = http => !IsMonitoring(http.Request.Path));
        traces.AddOtlpExporter();
    }

    private static bool IsMonitoring(PathString path) => path.StartsWithSegments("/health") || path == "/metrics";
}
