using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace Dispatch.Worker;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>Where logs, metrics and traces go.</summary>
internal static class Exporters
{
    public static Serilog.Core.Logger CreateLog(WorkerOptions options)
    {
        var log = new LoggerConfiguration()
            .MinimumLevel.Is(options.LogLevel)
            .MinimumLevel.Override(
                "Microsoft",
                (LogEventLevel)Math.Max((int)options.LogLevel, (int)LogEventLevel.Warning)
            )
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            // It logs a stack trace for each delivery in hand when a connection breaks. The worker says what matters in one line.
            .MinimumLevel.Override(
                "MassTransit",
                options.LogLevel <= LogEventLevel.Debug ? LogEventLevel.Warning : LogEventLevel.Fatal
            );
        return (
            options.LogFormat == LogFormat.Json
                ? log.WriteTo.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: LogEventLevel.Verbose)
                : log.WriteTo.Console(standardErrorFromLevel: LogEventLevel.Verbose)
        ).CreateLogger();
    }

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
