using Dispatch.Contracts.Plans;
using Dispatch.Live.Storage;
using Dispatch.Worker.Transport;
using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>Fleets in Redis. The <paramref name="clock"/> is the system's unless it is given.</summary>
internal sealed class FleetStore(
    IConnectionMultiplexer redis,
    TimeSpan historyLife,
    bool isEmbedded = false,
    TimeProvider? clock = null
)
{
    /// <summary>The set of all fleets' names.</summary>
    private const string FleetList = "dispatch:fleets";

    private readonly TimeProvider clock = clock ?? TimeProvider.System;
    private readonly Lock listingLock = new();
    private Task lastListing = Task.CompletedTask;

    /// <summary>Called when a fleet's removal has been written.</summary>
    public Action? OnRemoved { get; init; }

    private IDatabase Database => redis.GetDatabase();

    public static RedisKey Key(string fleet, string part) => new FleetKeys(fleet).Of(part);

    public async Task<string[]> FleetNamesAsync()
    {
        var names = await Database.SetMembersAsync(FleetList);
        return [.. names.ReadAll<string>().Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// Lists the fleet unless <paramref name="limit"/> others are. A worker's new fleets take turns; those of several
    /// workers may overshoot by one each.
    /// </summary>
    public Task<bool> TryListAsync(string fleet, int limit)
    {
        lock (listingLock)
        {
            var listing = TryListAfterAsync(lastListing, fleet, limit);
            lastListing = listing;
            return listing;
        }
    }

    public Task<bool> SetListedAsync(string fleet, bool isListed) =>
        isListed
            ? Database.SetAddAsync(FleetList, StoredFormat.Write(fleet))
            : Database.SetRemoveAsync(FleetList, StoredFormat.Write(fleet));

    /// <summary>The queue through which the fleet first came, so that it is never pinned to two.</summary>
    public async Task<string> QueueOfAsync(string fleet, Partition arrival)
    {
        var key = new FleetKeys(fleet).QueueOf(arrival.Partitioning);
        await Database.StringSetAsync(key, StoredFormat.Write(arrival.Queue), when: When.NotExists);
        return (await Database.StringGetAsync(key)).ReadOrNull<string>() ?? arrival.Queue;
    }

    public Task<Head?> HeadAsync(string fleet) => ReaderOf(fleet).HeadAsync();

    /// <summary>The latest plan, whole, as it was published.</summary>
    public Task<ReadOnlyMemory<byte>?> PlanAsync(string fleet) => ReaderOf(fleet).PlanAsync();

    public Task<LoadedFleet> LoadAsync(string fleet) => ReaderOf(fleet).LoadAsync();

    public Task<OrderClosed?> ClosedOrderAsync(string fleet, string order) => HistoryOf(fleet).FindAsync(order);

    public Task<OrderClosed[]> HistoryAsync(string fleet, double from, double to) =>
        HistoryOf(fleet).BetweenAsync(from, to);

    /// <summary>False if the head is no longer <see cref="Commit.Expected"/>. Safe to repeat after a fault.</summary>
    public async Task<bool> CommitAsync(string fleet, Commit commit)
    {
        var writer = new FleetWriter(new FleetKeys(fleet), HistoryOf(fleet), RunAsync);
        if (await writer.TryWriteAsync(commit))
        {
            if (commit is { Expected.Exists: true, Next.Exists: false })
                OnRemoved?.Invoke();
            return true;
        }

        // A refused step may be one that a broken connection cut short, or that went through and lost its answer.
        var head = await HeadAsync(fleet);
        if (head == commit.Expected)
            throw new RedisException("The step was cut short.");
        return head == commit.Next;
    }

    private Task<bool> RunAsync(GuardedWrite write) =>
        isEmbedded
            ? write.RunAsTransactionAsync(Database)
            : MovingSlot.WaitOutAsync(() => write.RunAsScriptAsync(Database), clock);

    private FleetReader ReaderOf(string fleet) => new(Database, new FleetKeys(fleet));

    private OrderHistory HistoryOf(string fleet) => new(Database, new FleetKeys(fleet), historyLife, clock);

    private async Task<bool> TryListAfterAsync(Task earlierListing, string fleet, int limit)
    {
        await earlierListing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (await Database.SetLengthAsync(FleetList) >= limit)
            return await Database.SetContainsAsync(FleetList, StoredFormat.Write(fleet));

        await SetListedAsync(fleet, isListed: true);
        return true;
    }
}
