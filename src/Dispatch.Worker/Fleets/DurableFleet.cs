using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Live;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>A fleet in memory with its place in the store. It stores each step and then publishes it, waiting out any outage.</summary>
internal sealed partial class DurableFleet
{
    private const long SmallestLogToCompact = 512 << 10;
    private static readonly TimeSpan BetweenTrailSaves = TimeSpan.FromSeconds(1), LongestRetryDelay = TimeSpan.FromSeconds(2);
    private readonly FleetServices services;
    private readonly CancellationToken stop;
    private readonly Stopwatch sinceTrails = new();
    private Head? head;
    private long logBytes, snapshotBytes;

    private DurableFleet(string name, LoadedFleet loaded, FleetServices services, CancellationToken stop)
    {
        (this.services, this.stop, head, logBytes, snapshotBytes) = (services, stop, loaded.Head, loaded.LogBytes, loaded.SnapshotBytes);
        Fleet = new Fleet(name, new FleetOptions(Threads: services.Threads), loaded.Fleet);
    }

    public Fleet Fleet { get; }

    /// <summary>As last stored: its search had not come to rest.</summary>
    public bool IsSearching => head?.Searching == true;

    public static async Task<DurableFleet> LoadAsync(string name, FleetServices services, CancellationToken stop)
    {
        var loaded = new DurableFleet(name, await RetryAsync(() => services.Store.LoadAsync(name), RedisConnection.IsOutage, name, services.Log, stop), services, stop);
        if (loaded.Fleet.Plan is not { } plan) return loaded;
        LogRecovered(services.Log, name, plan.Version, plan.EventsApplied, loaded.Fleet.RecoveredWarm ? "warm" : "cold");
        // The last worker may have died between storing this plan and publishing it.
        await loaded.PublishAsync([Outgoing.Of(plan)]);
        return loaded;
    }

    public async Task<bool> IsCurrentAsync() => await services.Store.HeadAsync(Fleet.Name) == head;

    /// <summary>False if another worker has written the fleet, which makes this copy worthless.</summary>
    public async Task<bool> SaveAsync(LogEntry? entry, List<FleetMessage> messages, bool searching, bool flushTrails = false)
    {
        var outgoing = messages.ConvertAll(Outgoing.Of);
        var plan = outgoing.Find(message => message.Message is Plan);
        if (entry is not null || plan is not null || searching != IsSearching || flushTrails)
        {
            var log = entry is null ? null : StoredFormat.Write(entry);
            // Compacting only when the log has outgrown the snapshot keeps the cost for each event constant.
            var compacts = log is not null && (logBytes + log.Length > Math.Max(SmallestLogToCompact, snapshotBytes) || !Fleet.Facts.Exists);
            var savesTrails = flushTrails || (IsSearching && !searching) || !sinceTrails.IsRunning || sinceTrails.Elapsed > BetweenTrailSaves;
            var commit = new Commit(head, new Head(Guid.NewGuid(), Fleet.Version, Fleet.Facts.EventsApplied, Fleet.Facts.Exists, searching))
            {
                Log = log,
                Snapshot = compacts ? StoredFormat.Write(Fleet.Facts) : null,
                Plan = plan is null ? null : StoredFormat.Wrap(plan.Json.Span),
                Trails = savesTrails ? Fleet.SaveTrails() : null,
                Closed = [.. messages.OfType<OrderClosed>()],
            };
            if (!await RetryAsync(() => services.Store.CommitAsync(Fleet.Name, commit), RedisConnection.IsOutage, Fleet.Name, services.Log, stop)) return false;
            (head, logBytes, snapshotBytes) = (commit.Next, compacts ? 0 : logBytes + (log?.Length ?? 0), commit.Snapshot?.Length ?? snapshotBytes);
            if (savesTrails) sinceTrails.Restart();
        }
        await PublishAsync(outgoing);
        return true;
    }

    private static async Task<T> RetryAsync<T>(Func<Task<T>> attempt, Func<Exception, bool> isOutage, string fleet, ILogger log, CancellationToken stop)
    {
        for (var delay = TimeSpan.FromMilliseconds(50); ; delay = delay * 2 < LongestRetryDelay ? delay * 2 : LongestRetryDelay)
        {
            try
            {
                return await attempt();
            }
            catch (Exception error) when (isOutage(error))
            {
                LogOutage(log, fleet, error.GetType().Name, error is StackExchange.Redis.RedisServerException ? error.Message : "no answer");
                await Task.Delay(delay, stop);
            }
        }
    }

    private Task<bool> PublishAsync(List<Outgoing> messages)
    {
        services.Outbox.ToStreams(messages);
        return RetryAsync(async () =>
        {
            await services.Outbox.ToBrokerAsync(messages);
            return true;
        }, _ => !stop.IsCancellationRequested, Fleet.Name, services.Log, stop);
    }

    [LoggerMessage(10, LogLevel.Information, "Fleet {Fleet} carries on from plan {Version} after {Events} events, with {Warmth} trails")]
    private static partial void LogRecovered(ILogger log, string fleet, long version, long events, string warmth);

    [LoggerMessage(11, LogLevel.Warning, "Fleet {Fleet} is waiting for a server ({Fault}: {Detail}); its events are held")]
    private static partial void LogOutage(ILogger log, string fleet, string fault, string detail);
}
