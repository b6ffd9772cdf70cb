using Dispatch.Worker;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Dispatch.Web;

/// <summary>Where metrics and traces go.</summary>
internal static class Exporters
{
    /// <summary>Traces leave the process only if OpenTelemetry's own variables name a collector.</summary>
    public static void AddTo(IServiceCollection services, Limits limits)
    {
        var telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("dispatch").AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(WorkerMetrics.MeterName, "System.Runtime")
                    .AddView(instrument =>
                        instrument is { IsObservable: true, Meter.Name: WorkerMetrics.MeterName }
                            ? new MetricStreamConfiguration { CardinalityLimit = limits.Fleets }
                            : null
                    )
                    .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0)
            );
        if (
            ((string[])["OTEL_EXPORTER_OTLP_ENDPOINT", "OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"]).All(name =>
                string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name))
            )
        )
            return;
        telemetry.WithTracing(traces =>
            traces
                .AddSource(Tracing.Source.Name)
                .AddAspNetCoreInstrumentation(requests =>
                    requests.Filter = http =>
                        !http.Request.Path.StartsWithSegments("/health") && http.Request.Path != "/metrics"
                )
                .AddOtlpExporter()
        );
    }
}
