using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>Waits out an outage of the store on a fleet's behalf. The worker is unready meanwhile.</summary>
internal static partial class StoreRetry
{
    private static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(1);

    public static async Task<T> RunAsync<T>(
        Func<Task<T>> attempt,
        string fleet,
        FleetServices services,
        CancellationToken stop
    )
    {
        var isHeldUp = false;
        try
        {
            for (var delay = FirstDelay; ; delay = delay * 2 < LongestDelay ? delay * 2 : LongestDelay)
            {
                stop.ThrowIfCancellationRequested();
                try
                {
                    return await attempt().WaitAsync(stop);
                }
                catch (Exception error) when (RedisConnection.IsOutage(error))
                {
                    if (!isHeldUp)
                    {
                        isHeldUp = true;
                        services.Readiness.CountHeldUp(1);
                        LogOutage(services.Log, fleet, error is RedisServerException ? error.Message : "no answer");
                    }
                    await Task.Delay(delay, stop);
                }
            }
        }
        finally
        {
            if (isHeldUp)
                services.Readiness.CountHeldUp(-1);
        }
    }

    [LoggerMessage(11, LogLevel.Warning, "Fleet {Fleet} is waiting for the store ({Detail}); its events are held")]
    private static partial void LogOutage(ILogger log, string fleet, string detail);
}
