using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

internal static partial class WorkerRoads
{
    /// <summary>The worker's road server, or null if it has none. It need not be up yet.</summary>
    public static OsrmClient? Connect(WorkerOptions options, ILogger log) =>
        options.Osrm is { } address
            ? new OsrmClient(address, isLive: true, warning => LogRoadServer(log, warning))
            : null;

    [LoggerMessage(70, LogLevel.Warning, "{Warning}")]
    private static partial void LogRoadServer(ILogger log, string warning);
}
