using Dispatch.Worker.Configuration;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace Dispatch.Worker.Telemetry;

/// <summary>The worker's log, on standard error.</summary>
internal static class WorkerLog
{
    public static Serilog.Core.Logger Create(WorkerOptions options)
    {
        var frameworkLevel = options.LogLevel > LogEventLevel.Warning ? options.LogLevel : LogEventLevel.Warning;
        // MassTransit logs a stack trace for each delivery in hand when a connection breaks. The worker says what
        // matters in one line.
        var busLevel = options.LogLevel <= LogEventLevel.Debug ? LogEventLevel.Warning : LogEventLevel.Fatal;

        var log = new LoggerConfiguration();
        log.MinimumLevel.Is(options.LogLevel);
        log.MinimumLevel.Override("Microsoft", frameworkLevel);
        log.MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal);
        log.MinimumLevel.Override("MassTransit", busLevel);

        if (options.LogFormat == LogFormat.Json)
            log.WriteTo.Console(new RenderedCompactJsonFormatter(), standardErrorFromLevel: LogEventLevel.Verbose);
        else
            log.WriteTo.Console(standardErrorFromLevel: LogEventLevel.Verbose);
        return log.CreateLogger();
    }
}
