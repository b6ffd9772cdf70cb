using Dispatch.Contracts.Events;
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
    private readonly ILease lease;
    private readonly FleetServices services;
    private readonly CancellationToken stop;
    private readonly Claim claim;
    private readonly TrailSchedule trails;

    // What the store holds, as far as this copy knows.
    private Head? head;
    private FleetLayout layout;
    private RecordIndex? record;
    private bool isListed;

    private DurableFleet(string name, LoadedFleet loaded, ILease lease, FleetServices services, CancellationToken stop)
    {
        this.lease = lease;
        this.services = services;
        this.stop = stop;
        claim = new Claim(Guid.NewGuid(), loaded.Head);
        trails = new TrailSchedule(services.Clock);
        head = loaded.Head;
        layout = loaded.Layout;

        Fleet = new Fleet(name, services.Options, loaded.Fleet);
        Fleet.HostValidator = change => services.Limits.Check(Fleet.Facts, change);
    }

    public Fleet Fleet { get; }

    /// <summary>As last stored: its search had not come to rest.</summary>
    public bool IsSearching => head?.Searching == true;

    /// <summary>The store still holds messages that the fleet's next worker would publish again.</summary>
    public bool HasOutbox { get; private set; }

    private FleetStore Store => services.Store;

    private bool HasNewPlan => Fleet.Version != (head?.Version ?? 0);

    private long NextPiece => head?.NextPiece ?? 0;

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

        var claimed = await services.Threads.RunAsync(() => new DurableFleet(name, loaded, lease, services, stop));
        // A new fleet has no revision to replace. Its first write claims it.
        if (loaded.Head is not null)
            await lease.KeepQueueAsync(() => claimed.TakeOverAsync(loaded.Outbox, republishPlan));
        return claimed;
    }

    /// <summary>Makes one step of the fleet durable, and only then lets the world hear of it.</summary>
    /// <param name="entry">What the step did to the facts, if anything.</param>
    /// <param name="messages">What it has to say, in order.</param>
    /// <param name="isSearching">Whether a worker that takes over from here should go on searching.</param>
    /// <param name="trace">The trace context for the messages.</param>
    /// <param name="flushTrails">Store the trails, however recently that was done.</param>
    /// <param name="backlogThrough">See <see cref="Commit.BacklogThrough"/>.</param>
    /// <param name="accepted">The events that led to the entry.</param>
    /// <param name="onStored">Called once the step is durable, and before anything is published.</param>
    public async Task StoreAndPublishAsync(
        LogEntry? entry,
        List<FleetMessage> messages,
        bool isSearching,
        string? trace = null,
        bool flushTrails = false,
        long? backlogThrough = null,
        AcceptedEvent[]? accepted = null,
        Action? onStored = null
    )
    {
        var outgoing = messages.ConvertAll(OutgoingMessage.Of);
        var recorded = entry is null ? null : new RecordedStep(entry, accepted ?? []);
        var hasNewPlan = HasNewPlan;
        var storedBytes = 0L;

        await lease.KeepQueueAsync(StoreThenPublishAsync);

        if (hasNewPlan)
            services.Metrics.CountPlan();
        HeapCompactor.NoteStep(storedBytes + outgoing.Sum(message => (long)message.WrittenBytes));
        if (!Fleet.Facts.Exists)
            await UpdateListingAsync();

        async Task StoreThenPublishAsync()
        {
            var hasChanged = entry is not null || hasNewPlan || isSearching != IsSearching;
            if (hasChanged || flushTrails || backlogThrough is not null)
                storedBytes = await StoreAsync(recorded, outgoing, isSearching, flushTrails, backlogThrough);
            onStored?.Invoke();

            if (outgoing.Count > 0)
                await PublishAsync(outgoing, trace);
        }
    }

    /// <summary>Records that all is published, so that the next worker repeats nothing.</summary>
    public Task ClearOutboxAsync() => CommitAsync(NewRevision(outbox: null), layout);

    /// <summary>False if another worker has written the fleet since this one did. Call it between steps.</summary>
    public async Task<bool> IsCurrentAsync()
    {
        var stored = await RetryAsync(() => Store.HeadAsync(Fleet.Name));
        return stored == head || (IsLostBy(stored) && await TryWriteBackAsync(NewRevision(outbox: null)));
    }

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
        record = await RetryAsync(() => Store.RecordAsync(Fleet.Name));
        await CommitAsync(NewRevision(outbox) with { Record = ResumeRecord(record) }, layout);
        await RegisterAsync();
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
        await PublishAsync(unpublished, trace: null);
    }

    private Task PublishAsync(List<OutgoingMessage> messages, string? trace) =>
        lease.PublishAsync(messages, trace, compress: Fleet.Facts.Settings.Compress == true);

    /// <summary>Returns about how many bytes that took.</summary>
    private async Task<long> StoreAsync(
        RecordedStep? recorded,
        List<OutgoingMessage> outgoing,
        bool isSearching,
        bool flushTrails,
        long? backlogThrough
    )
    {
        var step = new CommitBuilder(layout, NextPiece);
        var recordWrite = Store.WriteTo(record, services.Limits.RecordBytes);
        if (recorded is not null)
        {
            step.AddEntry(recorded.Entry, Fleet.Facts);
            recordWrite.Add(recorded, Fleet.Facts, head);
        }
        if (HasNewPlan)
            step.AddPlan(Fleet.Plan);

        var savesTrails = flushTrails || trails.IsDue(comesToRest: IsSearching && !isSearching);
        var next = new Head(Guid.NewGuid(), Fleet.Version, Fleet.Facts.EventsApplied, Fleet.Facts.Exists, isSearching);
        var commit = step.Build(head, next with { Claim = claim.Id }) with
        {
            Trails = savesTrails ? Fleet.SaveTrails() : null,
            Closed = [.. outgoing.Select(message => message.Source).OfType<OrderClosed>()],
            Reopened = [.. recorded?.Entry.Events.OfType<StopReopened>() ?? []],
            Record = recordWrite,
            Outbox = OutboxOf(outgoing),
            BacklogThrough = backlogThrough,
        };
        await CommitAsync(commit, step.Layout);

        var bytes = commit.Bytes();
        trails.NoteWrite(bytes, commit.Trails);
        return bytes;
    }

    private RecordWrite ResumeRecord(RecordIndex? stored)
    {
        var write = Store.WriteTo(stored, services.Limits.RecordBytes);
        write.Resume(Fleet.Facts);
        return write;
    }

    /// <summary>A plan is stored under its own key, but a removed fleet's last plan has no other place.</summary>
    private List<OutgoingMessage>? OutboxOf(List<OutgoingMessage> outgoing) =>
        outgoing.Count == 0 ? null : outgoing.FindAll(message => !message.IsPlan || !Fleet.Facts.Exists);

    /// <summary>A write that changes only the revision and the outbox. It brings a head to format 2.</summary>
    private Commit NewRevision(List<OutgoingMessage>? outbox) =>
        new(head, head! with { Revision = Guid.NewGuid(), Claim = claim.Id, NextPiece = NextPiece })
        {
            Outbox = outbox,
        };

    private async Task CommitAsync(Commit commit, FleetLayout after)
    {
        if (!await TryCommitAsync(commit, after) && !await TryWriteBackAsync(commit))
            throw new FleetTakenException();
    }

    private async Task<bool> TryCommitAsync(Commit commit, FleetLayout after)
    {
        if (!await RetryAsync(() => Store.CommitAsync(Fleet.Name, commit)))
            return false;

        head = commit.Next;
        layout = after;
        record = commit.Record is { } written ? written.After : record;
        HasOutbox = commit.Outbox is not null;
        return true;
    }

    /// <summary>
    /// Whether a head that this copy did not expect means that the store has lost writes. Until the claim's first
    /// write, it means that the fleet's last worker is still writing.
    /// </summary>
    private bool IsLostBy(Head? stored) => head?.Claim == claim.Id && claim.Supersedes(stored);

    /// <summary>
    /// Writes the whole fleet in place of a <paramref name="refused"/> step, if the store has lost what came before.
    /// False if another worker has taken the fleet.
    /// </summary>
    private async Task<bool> TryWriteBackAsync(Commit refused)
    {
        var found = await RetryAsync(() => Store.LoadAsync(Fleet.Name));
        if (!IsLostBy(found.Head))
        {
            if (found.Head?.Version < head?.Version)
                LogLostAndTaken(services.Log, Fleet.Name, found.Head!.Version, head!.Version);
            return false;
        }
        await lease.ConfirmAsync();

        var whole = new CommitBuilder(new FleetLayout(), Math.Max(NextPiece, found.Head?.NextPiece ?? 0));
        whole.Delete(found.Layout.Pieces());
        whole.AddSnapshot(Fleet.Facts);
        whole.AddPlan(Fleet.Plan);
        var commit = whole.Build(found.Head, refused.Next) with
        {
            Trails = Fleet.SaveTrails(),
            Closed = refused.Closed,
            Record = ResumeRecord(await RetryAsync(() => Store.RecordAsync(Fleet.Name))),
            Outbox = refused.Outbox,
            BacklogThrough = refused.BacklogThrough,
        };
        if (!await TryCommitAsync(commit, whole.Layout))
            return false;

        var held = found.Head is null ? "nothing" : $"an older copy, at plan {found.Head.Version}";
        LogWrittenBack(services.Log, Fleet.Name, held, Fleet.Version, Fleet.Facts.EventsApplied);
        await RegisterAsync();
        return true;
    }

    private async Task RegisterAsync()
    {
        await UpdateListingAsync();
        if (isListed)
            await PinToQueueAsync();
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

    [LoggerMessage(
        302,
        LogLevel.Error,
        "Redis has lost data: of fleet {Fleet} it held {Held}. This worker has written back its own copy, at plan "
            + "{Version} after {Events} events. Lost history, parked events and waiting events are not restored"
    )]
    private static partial void LogWrittenBack(ILogger log, string fleet, string held, long version, long events);

    [LoggerMessage(
        303,
        LogLevel.Error,
        "Redis has lost data: fleet {Fleet} is back at plan {Stored} from {Version}, and what it holds was written "
            + "by another worker, so this one does not write its copy back"
    )]
    private static partial void LogLostAndTaken(ILogger log, string fleet, long stored, long version);
}
