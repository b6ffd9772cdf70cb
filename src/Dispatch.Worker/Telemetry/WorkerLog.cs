using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace Dispatch.Worker;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>The worker's log, on standard error.</summary>
internal static class WorkerLog
{
    public static Serilog.Core.Logger Create(WorkerOptions options)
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
}
