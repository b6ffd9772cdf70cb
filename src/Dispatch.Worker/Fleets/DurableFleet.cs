using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Live;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>Another worker has written the fleet, which makes this copy worthless.</summary>
internal sealed class FleetTakenException : Exception;

/// <summary>A fleet in memory with its place in the store. It stores each step and then publishes it, waiting out any outage.</summary>
internal sealed partial class DurableFleet
{
    private const long SmallestLogToCompact = 512 << 10;
    private static readonly TimeSpan BetweenTrailSaves = TimeSpan.FromSeconds(1);
    private readonly ILease lease;
    private readonly FleetServices services;
    private readonly CancellationToken stop;
    private readonly Stopwatch sinceTrails = new();
    private Head? head;
    private long logBytes;
    private long snapshotBytes;
    private bool isListed;

    private DurableFleet(string name, LoadedFleet loaded, ILease lease, FleetServices services, CancellationToken stop)
    {
        this.lease = lease;
        this.services = services;
        this.stop = stop;
        head = loaded.Head;
        logBytes = loaded.LogBytes;
        snapshotBytes = loaded.SnapshotBytes;
        Fleet = new Fleet(name, services.Options, loaded.Fleet);
        Fleet.Veto = change => services.Limits.Check(Fleet.Facts, change);
    }

    public Fleet Fleet { get; }

    /// <summary>As last stored: its search had not come to rest.</summary>
    public bool IsSearching => head?.Searching == true;

    /// <summary>The store still holds messages that the fleet's next worker would publish again.</summary>
    public bool HasOutbox { get; private set; }

    /// <summary>
    /// Loads the fleet and gives it a new revision, after which the store refuses whoever had it before. The lease is confirmed between the two,
    /// so a worker that was frozen cannot claim what its successor wrote. With <paramref name="announce"/>, the latest plan is published again.
    /// </summary>
    public static async Task<DurableFleet> ClaimAsync(
        string name,
        ILease lease,
        FleetServices services,
        bool announce,
        CancellationToken stop
    )
    {
        var loaded = await StoreRetry.RunAsync(() => services.Store.LoadAsync(name), name, services, stop);
        await lease.ConfirmAsync();
        var claimed = new DurableFleet(name, loaded, lease, services, stop);
        if (loaded.Head is not { } head)
            return claimed;
        await claimed.CommitAsync(new Commit(head, head with { Revision = Guid.NewGuid() }) { Outbox = loaded.Outbox });
        await claimed.KeepListedAsync();
        if (claimed.isListed)
            await claimed.PinAsync();
        services.Metrics.TookUp();
        var plan = claimed.Fleet.Plan;
        if (plan is not null)
            LogRecovered(
                services.Log,
                name,
                plan.Version,
                plan.EventsApplied,
                claimed.Fleet.RecoveredWarm ? "warm" : "cold"
            );
        // The last worker may have died between storing its step and publishing it.
        List<Outgoing> again = plan is not null && (announce || loaded.Outbox is not null) ? [Outgoing.Of(plan)] : [];
        await lease.PublishAsync([.. again, .. loaded.Outbox ?? []], trace: null);
        return claimed;
    }

    public async Task<bool> IsCurrentAsync() => await RetryAsync(() => services.Store.HeadAsync(Fleet.Name)) == head;

    /// <summary>False for a new fleet when there are as many as the limit allows. Otherwise its name is now listed, ahead of its first write.</summary>
    public async Task<bool> HasRoomAsync()
    {
        if (
            !isListed
            && (isListed = await RetryAsync(() => services.Store.TryListAsync(Fleet.Name, services.Limits.Fleets)))
        )
            await PinAsync();
        return isListed;
    }

    public Task SettleAsync() => CommitAsync(new Commit(head, head! with { Revision = Guid.NewGuid() }));

    public async Task SaveAsync(
        LogEntry? entry,
        List<FleetMessage> messages,
        bool searching,
        string? trace = null,
        bool flushTrails = false
    )
    {
        var outgoing = messages.ConvertAll(Outgoing.Of);
        var exists = Fleet.Facts.Exists;
        var plan = outgoing.Find(message => message.IsPlan);
        if (entry is not null || plan is not null || searching != IsSearching || flushTrails)
        {
            var log = entry is null ? null : StoredFormat.Write(entry);
            // Compacting only when the log has outgrown the snapshot keeps the cost for each event constant.
            var compacts =
                log is not null && (logBytes + log.Length > Math.Max(SmallestLogToCompact, snapshotBytes) || !exists);
            var savesTrails =
                flushTrails
                || (IsSearching && !searching)
                || !sinceTrails.IsRunning
                || sinceTrails.Elapsed > BetweenTrailSaves;
            var commit = new Commit(
                head,
                new Head(Guid.NewGuid(), Fleet.Version, Fleet.Facts.EventsApplied, exists, searching)
            )
            {
                Log = log,
                Snapshot = compacts ? StoredFormat.Write(Fleet.Facts) : null,
                Plan = plan?.Stored,
                Trails = savesTrails ? Fleet.SaveTrails() : null,
                Closed = [.. messages.OfType<OrderClosed>()],
                // A removed fleet's last plan has no other place.
                Outbox = outgoing.Count == 0 ? null : outgoing.FindAll(message => !message.IsPlan || !exists),
            };
            await CommitAsync(commit);
            logBytes = compacts ? 0 : logBytes + (log?.Length ?? 0);
            snapshotBytes = commit.Snapshot?.Length ?? snapshotBytes;
            if (savesTrails)
                sinceTrails.Restart();
        }
        if (outgoing.Count > 0)
            await lease.PublishAsync(outgoing, trace);
        if (plan is not null)
            services.Metrics.Published();
        Sweeper.NoteSpent(plan?.Json.Length ?? 0);
        if (!exists)
            await KeepListedAsync();
    }

    private async Task CommitAsync(Commit commit)
    {
        if (!await RetryAsync(() => services.Store.CommitAsync(Fleet.Name, commit)))
            throw new FleetTakenException();
        head = commit.Next;
        HasOutbox = commit.Outbox is not null;
    }

    private async Task PinAsync()
    {
        if (lease.Partition is { } partition)
            await lease.PinAsync(
                Fleet.Name,
                await RetryAsync(() => services.Store.QueueOfAsync(Fleet.Name, partition))
            );
    }

    private async Task KeepListedAsync() =>
        await RetryAsync(() => services.Store.SetListedAsync(Fleet.Name, isListed = Fleet.Facts.Exists));

    private Task<T> RetryAsync<T>(Func<Task<T>> attempt) => StoreRetry.RunAsync(attempt, Fleet.Name, services, stop);

    [LoggerMessage(
        10,
        LogLevel.Information,
        "Fleet {Fleet} carries on from plan {Version} after {Events} events, with {Warmth} trails"
    )]
    private static partial void LogRecovered(ILogger log, string fleet, long version, long events, string warmth);
}
