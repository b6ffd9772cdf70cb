using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>Notices that a queue has come to this worker, and takes up its fleets without waiting for their next event.</summary>
internal sealed partial class Takeover(
    IConnectionMultiplexer redis,
    FleetStore store,
    EventSender sender,
    Receipts receipts,
    ILogger log
)
{
    private const int WakesAtOnce = 200;
    private int isDue;

    /// <summary>The store remembers who last heard a tick, since a queue can leave a worker and come back on the same channel.</summary>
    public async Task NoteTickAsync(string queue, ChannelLease lease)
    {
        try
        {
            var database = redis.GetDatabase();
            var key = $"dispatch:consumer:{queue}";
            if (await database.StringGetAsync(key) == lease.Id)
                return;
            await database.StringSetAsync(key, lease.Id);
            LogConsuming(log, queue);
        }
        catch (Exception error) when (error is RedisException or RedisTimeoutException)
        {
            // The next tick tries again, but would not notice a write whose answer was lost.
        }
        Interlocked.Exchange(ref isDue, 1);
    }

    public async Task WakeIfDueAsync(CancellationToken cancel)
    {
        if (Interlocked.Exchange(ref isDue, 0) == 0)
            return;
        try
        {
            await WakeAllAsync(cancel);
        }
        catch
        {
            Interlocked.Exchange(ref isDue, 1);
            throw;
        }
    }

    /// <summary>Only the broker knows which fleets a queue gets, so all are called, and those that come back here are taken up.</summary>
    public async Task WakeAllAsync(CancellationToken cancel)
    {
        foreach (var some in (await store.FleetNamesAsync().WaitAsync(cancel)).Chunk(WakesAtOnce))
            await Task.WhenAll(some.Select(fleet => sender.WakeAsync(fleet, receipts.Worker, cancel)));
    }

    [LoggerMessage(41, LogLevel.Information, "This worker now consumes {Queue}, and takes up its fleets")]
    private static partial void LogConsuming(ILogger log, string queue);
}
