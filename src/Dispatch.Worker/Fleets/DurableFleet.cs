using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Storage;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Fleets;

/// <summary>Another worker has written the fleet, which makes this copy worthless.</summary>
internal sealed class FleetTakenException : Exception;

/// <summary>
/// A fleet in memory with its place in the store. It stores each step and then publishes it, waiting out any outage.
/// Messages are stored with their step (the transactional outbox), so a crash can repeat one but never lose one.
/// </summary>
internal sealed partial class DurableFleet
{
    private const long SmallestLogToCompact = 512 << 10;

    /// <summary>The trails are only a cache, so they are not worth a write with every batch.</summary>
    private static readonly TimeSpan BetweenTrailSaves = TimeSpan.FromSeconds(1);

    private readonly ILease lease;
    private readonly FleetServices services;
    private readonly CancellationToken stop;

    // What the store holds, as far as this copy knows.
    private Head? head;
    private long logBytes;
    private long snapshotBytes;
    private long? trailsSavedAt;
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
        Fleet.HostValidator = change => services.Limits.Check(Fleet.Facts, change);
    }

    public Fleet Fleet { get; }

    /// <summary>As last stored: its search had not come to rest.</summary>
    public bool IsSearching => head?.Searching == true;

    /// <summary>The store still holds messages that the fleet's next worker would publish again.</summary>
    public bool HasOutbox { get; private set; }

    private FleetStore Store => services.Store;

    private bool AreTrailsStale =>
        trailsSavedAt is not { } savedAt || services.Clock.GetElapsedTime(savedAt) > BetweenTrailSaves;

    /// <summary>
    /// Loads the fleet and gives it a new revision, after which the store refuses whoever had it before. The lease is
    /// confirmed between the two, so a worker that was frozen cannot claim what its successor wrote.
    /// </summary>
    public static async Task<DurableFleet> ClaimAsync(
        string name,
        ILease lease,
        FleetServices services,
        bool republishPlan,
        CancellationToken stop
    )
    {
        var loaded = await services.StoreRetry.RunAsync(name, () => services.Store.LoadAsync(name), stop);
        await lease.ConfirmAsync();

        var claimed = new DurableFleet(name, loaded, lease, services, stop);
        // A new fleet has no revision to replace. Its first write claims it.
        if (loaded.Head is not null)
            await claimed.TakeOverAsync(loaded.Outbox, republishPlan);
        return claimed;
    }

    /// <summary>Makes one step of the fleet durable, and only then lets the world hear of it.</summary>
    /// <param name="entry">What the step did to the facts, if anything.</param>
    /// <param name="messages">What it has to say, in order.</param>
    /// <param name="isSearching">Whether a worker that takes over from here should go on searching.</param>
    /// <param name="trace">The trace context for the messages.</param>
    /// <param name="flushTrails">Store the trails, however recently that was done.</param>
    /// <param name="backlogThrough">See <see cref="Commit.BacklogThrough"/>.</param>
    /// <param name="onStored">Called once the step is durable, and before anything is published.</param>
    public async Task StoreAndPublishAsync(
        LogEntry? entry,
        List<FleetMessage> messages,
        bool isSearching,
        string? trace = null,
        bool flushTrails = false,
        long? backlogThrough = null,
        Action? onStored = null
    )
    {
        var outgoing = messages.ConvertAll(OutgoingMessage.Of);
        var plan = outgoing.Find(message => message.IsPlan);

        var hasChanged = entry is not null || plan is not null || isSearching != IsSearching;
        if (hasChanged || flushTrails || backlogThrough is not null)
            await StoreAsync(entry, messages, outgoing, isSearching, flushTrails, backlogThrough);
        onStored?.Invoke();

        if (outgoing.Count > 0)
            await lease.PublishAsync(outgoing, trace);

        if (plan is not null)
        {
            services.Metrics.CountPlan();
            HeapCompactor.NotePlan(plan.Json.Length);
        }
        if (!Fleet.Facts.Exists)
            await UpdateListingAsync();
    }

    /// <summary>Records that all is published, so that the next worker repeats nothing.</summary>
    public Task ClearOutboxAsync() => CommitAsync(NewRevision(outbox: null));

    /// <summary>False if another worker has written the fleet since this one did.</summary>
    public async Task<bool> IsCurrentAsync() => await RetryAsync(() => Store.HeadAsync(Fleet.Name)) == head;

    /// <summary>
    /// Puts the fleet in the store's list of fleets, ahead of its first write. False for a new fleet when there are
    /// as many as the limit allows.
    /// </summary>
    public async Task<bool> TryListAsync()
    {
        if (isListed)
            return true;

        isListed = await RetryAsync(() => Store.TryListAsync(Fleet.Name, services.Limits.Fleets));
        if (isListed)
            await PinToQueueAsync();
        return isListed;
    }

    private async Task TakeOverAsync(List<OutgoingMessage>? outbox, bool republishPlan)
    {
        await CommitAsync(NewRevision(outbox));
        await UpdateListingAsync();
        if (isListed)
            await PinToQueueAsync();
        services.Metrics.CountFleetLoad();

        // The last worker may have died between storing its step and publishing it.
        List<OutgoingMessage> unpublished = [];
        if (Fleet.Plan is { } plan)
        {
            var warmth = Fleet.RecoveredWarm ? "warm" : "cold";
            LogRecovered(services.Log, Fleet.Name, plan.Version, plan.EventsApplied, warmth);
            if (republishPlan || outbox is not null)
                unpublished.Add(OutgoingMessage.Of(plan));
        }
        unpublished.AddRange(outbox ?? []);
        await lease.PublishAsync(unpublished, trace: null);
    }

    private async Task StoreAsync(
        LogEntry? entry,
        List<FleetMessage> messages,
        List<OutgoingMessage> outgoing,
        bool isSearching,
        bool flushTrails,
        long? backlogThrough
    )
    {
        var log = entry is null ? null : StoredFormat.Write(entry);
        var compactsLog = log is not null && ShouldCompact(log.Length);
        var comesToRest = IsSearching && !isSearching;
        var savesTrails = flushTrails || comesToRest || AreTrailsStale;

        var next = new Head(Guid.NewGuid(), Fleet.Version, Fleet.Facts.EventsApplied, Fleet.Facts.Exists, isSearching);
        var commit = new Commit(head, next)
        {
            Log = log,
            Snapshot = compactsLog ? StoredFormat.Write(Fleet.Facts) : null,
            Plan = outgoing.Find(message => message.IsPlan) is { } plan ? WholePlanOf(plan).Stored : null,
            Trails = savesTrails ? Fleet.SaveTrails() : null,
            Closed = [.. messages.OfType<OrderClosed>()],
            Outbox = OutboxOf(outgoing),
            BacklogThrough = backlogThrough,
        };
        await CommitAsync(commit);

        logBytes = compactsLog ? 0 : logBytes + (log?.Length ?? 0);
        snapshotBytes = commit.Snapshot?.Length ?? snapshotBytes;
        if (savesTrails)
            trailsSavedAt = services.Clock.GetTimestamp();
    }

    private OutgoingMessage WholePlanOf(OutgoingMessage plan) =>
        plan.IsWholePlan ? plan : OutgoingMessage.Of(Fleet.Plan!);

    /// <summary>Compacting only when the log has outgrown the snapshot keeps the cost of each event constant.</summary>
    private bool ShouldCompact(int newLogBytes) =>
        logBytes + newLogBytes > Math.Max(SmallestLogToCompact, snapshotBytes) || !Fleet.Facts.Exists;

    /// <summary>A plan is stored under its own key, but a removed fleet's last plan has no other place.</summary>
    private List<OutgoingMessage>? OutboxOf(List<OutgoingMessage> outgoing) =>
        outgoing.Count == 0 ? null : outgoing.FindAll(message => !message.IsPlan || !Fleet.Facts.Exists);

    /// <summary>A write that changes only the revision and the outbox.</summary>
    private Commit NewRevision(List<OutgoingMessage>? outbox) =>
        new(head, head! with { Revision = Guid.NewGuid() }) { Outbox = outbox };

    private async Task CommitAsync(Commit commit)
    {
        if (!await RetryAsync(() => Store.CommitAsync(Fleet.Name, commit)))
            throw new FleetTakenException();

        head = commit.Next;
        HasOutbox = commit.Outbox is not null;
    }

    private async Task PinToQueueAsync()
    {
        if (lease.Partition is not { } partition)
            return;

        var queue = await RetryAsync(() => Store.QueueOfAsync(Fleet.Name, partition));
        await lease.PinAsync(Fleet.Name, queue);
    }

    /// <summary>A fleet is listed for as long as it exists.</summary>
    private async Task UpdateListingAsync()
    {
        isListed = Fleet.Facts.Exists;
        await RetryAsync(() => Store.SetListedAsync(Fleet.Name, isListed));
    }

    private Task<T> RetryAsync<T>(Func<Task<T>> attempt) => services.StoreRetry.RunAsync(Fleet.Name, attempt, stop);

    [LoggerMessage(
        10,
        LogLevel.Information,
        "Fleet {Fleet} carries on from plan {Version} after {Events} events, with {Warmth} trails"
    )]
    private static partial void LogRecovered(ILogger log, string fleet, long version, long events, string warmth);
}
