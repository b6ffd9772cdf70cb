using System.Runtime.InteropServices;
using System.Text.Json;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Transport;
using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>All that the store holds of a fleet at one revision. One that was never written has no head.</summary>
internal sealed record LoadedFleet(
    Head? Head,
    StoredFleet Fleet,
    long LogBytes,
    long SnapshotBytes,
    List<OutgoingMessage>? Outbox
);

/// <summary>Fleets in Redis. A fleet's keys share a hash tag, so one atomic step covers them.</summary>
internal sealed class FleetStore(IConnectionMultiplexer redis, TimeSpan historyLife, bool isEmbedded = false)
{
    /// <summary>The set of all fleets' names.</summary>
    private const string FleetList = "dispatch:fleets";

    private readonly Lock listingLock = new();
    private Task lastListing = Task.CompletedTask;

    private IDatabase Database => redis.GetDatabase();

    public static RedisKey Key(string fleet, string part) => $"dispatch:{{{fleet}}}:{part}";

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
        var key = Key(fleet, Part.QueueOf(arrival.Partitioning));
        await Database.StringSetAsync(key, StoredFormat.Write(arrival.Queue), when: When.NotExists);
        return (await Database.StringGetAsync(key)).ReadOrNull<string>() ?? arrival.Queue;
    }

    public async Task<Head?> HeadAsync(string fleet) => (await GetAsync(fleet, Part.Head)).ReadOrNull<Head>();

    /// <summary>The latest plan as it was published.</summary>
    public async Task<ReadOnlyMemory<byte>?> PlanAsync(string fleet)
    {
        byte[]? stored = await GetAsync(fleet, Part.Plan);
        if (stored is null)
            return null;
        return StoredFormat.Unwrap(stored);
    }

    /// <summary>Only while it is in the history: its own key may outlive that, waiting to expire.</summary>
    public async Task<OrderClosed?> ClosedOrderAsync(string fleet, string order)
    {
        var record = await GetAsync(fleet, Part.Closed(order));
        if (record.IsNull)
            return null;

        var isInHistory = await Database.SortedSetScoreAsync(Key(fleet, Part.History), record) is not null;
        return isInHistory ? record.Read<OrderClosed>() : null;
    }

    public async Task<OrderClosed[]> HistoryAsync(string fleet, double from, double to)
    {
        var records = await Database.SortedSetRangeByScoreAsync(Key(fleet, Part.History), from, to);
        return records.ReadAll<OrderClosed>();
    }

    public async Task<LoadedFleet> LoadAsync(string fleet)
    {
        RedisKey[] keys =
        [
            Key(fleet, Part.Snapshot),
            Key(fleet, Part.Plan),
            Key(fleet, Part.Trails),
            Key(fleet, Part.Outbox),
        ];
        while (true)
        {
            var head = await HeadAsync(fleet);
            var values = await Database.StringGetAsync(keys);
            var log = await Database.ListRangeAsync(Key(fleet, Part.Log));

            // If another worker wrote in between, the parts may not belong together.
            if (await HeadAsync(fleet) == head)
                return Decode(head, log, snapshot: values[0], plan: values[1], trails: values[2], outbox: values[3]);
        }
    }

    /// <summary>
    /// False if another worker has written the fleet since <see cref="Commit.Expected"/>. Safe to repeat after a fault.
    /// </summary>
    public async Task<bool> CommitAsync(string fleet, Commit commit)
    {
        var expected = commit.Expected is null ? null : StoredFormat.Write(commit.Expected);
        var write = new GuardedWrite(Key(fleet, Part.Head), expected);
        AddState(write, fleet, commit);
        if (commit.Next.Exists)
            AddHistory(write, fleet, commit.Closed);
        else
            await AddRemovalAsync(write, fleet, hasHistory: commit.Expected is { Exists: true });
        if (commit.BacklogThrough is { } position)
            write.Add("ZREMRANGEBYSCORE", Key(fleet, Part.Backlog), 0, position);

        var isWritten = await (isEmbedded ? write.RunAsTransactionAsync(Database) : write.RunAsScriptAsync(Database));
        if (isWritten)
            return true;

        // A refused step may be one that a broken connection cut short, or that went through and lost its answer.
        var head = await HeadAsync(fleet);
        if (head == commit.Expected)
            throw new RedisException("The step was cut short.");
        return head == commit.Next;
    }

    private static LoadedFleet Decode(
        Head? head,
        RedisValue[] log,
        RedisValue snapshot,
        RedisValue plan,
        RedisValue trails,
        RedisValue outbox
    )
    {
        var stored = new StoredFleet(
            snapshot.ReadOrNull<FleetFacts>(),
            log.ReadAll<LogEntry>(),
            plan.ReadOrNull<Plan>(),
            head?.Version ?? 0,
            trails
        );
        return new LoadedFleet(head, stored, log.Sum(entry => entry.Length()), snapshot.Length(), ReadOutbox(outbox));
    }

    private static void AddState(GuardedWrite write, string fleet, Commit commit)
    {
        write.Add("SET", Key(fleet, Part.Head), StoredFormat.Write(commit.Next));
        if (commit.Snapshot is not null)
            write.Add("SET", Key(fleet, Part.Snapshot), commit.Snapshot);
        if (commit.Trails is not null)
            write.Add("SET", Key(fleet, Part.Trails), commit.Trails);
        if (commit.Plan is { } plan)
            write.Add("SET", Key(fleet, Part.Plan), plan);

        if (commit.Snapshot is not null)
            write.Add("DEL", Key(fleet, Part.Log));
        else if (commit.Log is not null)
            write.Add("RPUSH", Key(fleet, Part.Log), commit.Log);

        if (commit.Outbox is null)
            write.Add("DEL", Key(fleet, Part.Outbox));
        else
            write.Add("SET", Key(fleet, Part.Outbox), WriteOutbox(commit.Outbox));
    }

    private static byte[] WriteOutbox(List<OutgoingMessage> messages)
    {
        using var json = new MemoryStream();
        using (var writer = new Utf8JsonWriter(json))
        {
            writer.WriteStartArray();
            foreach (var message in messages)
                writer.WriteRawValue(message.Json.Span, skipInputValidation: true);
            writer.WriteEndArray();
        }
        return StoredFormat.Wrap(json.GetBuffer().AsSpan(0, (int)json.Length));
    }

    private static List<OutgoingMessage>? ReadOutbox(RedisValue stored)
    {
        if (stored.IsNull)
            return null;

        var messages = stored.Read<JsonElement[]>();
        return [.. messages.Select(message => OutgoingMessage.Read(JsonMarshal.GetRawUtf8Value(message).ToArray()))];
    }

    /// <summary>History is trimmed by the fleet's clock, and expires by the wall's if the fleet falls silent.</summary>
    private void AddHistory(GuardedWrite write, string fleet, IReadOnlyList<OrderClosed> closed)
    {
        if (closed.Count == 0)
            return;

        var history = Key(fleet, Part.History);
        var lifeMilliseconds = (long)historyLife.TotalMilliseconds;
        foreach (var record in closed)
        {
            var stored = StoredFormat.Write(record);
            write.Add("ZADD", history, record.Time, stored);
            write.Add("SET", Key(fleet, Part.Closed(record.Order)), stored, "PX", lifeMilliseconds);
        }

        var keptFrom = closed.Min(record => record.Time) - historyLife.TotalSeconds;
        write.Add("ZREMRANGEBYSCORE", history, -1, keptFrom);
        write.Add("PEXPIRE", history, lifeMilliseconds);
    }

    /// <summary>A removed fleet keeps its head and snapshot, and with them its version and its event ids.</summary>
    private async Task AddRemovalAsync(GuardedWrite write, string fleet, bool hasHistory)
    {
        write.Add("DEL", Key(fleet, Part.Plan));
        write.Add("DEL", Key(fleet, Part.Trails));
        write.Add("DEL", Key(fleet, Part.History));
        if (!hasHistory)
            return;

        foreach (var record in await HistoryAsync(fleet, double.NegativeInfinity, double.PositiveInfinity))
            write.Add("DEL", Key(fleet, Part.Closed(record.Order)));
    }

    private async Task<bool> TryListAfterAsync(Task earlierListing, string fleet, int limit)
    {
        await earlierListing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (await Database.SetLengthAsync(FleetList) >= limit)
            return await Database.SetContainsAsync(FleetList, StoredFormat.Write(fleet));

        await SetListedAsync(fleet, isListed: true);
        return true;
    }

    private Task<RedisValue> GetAsync(string fleet, string part) => Database.StringGetAsync(Key(fleet, part));

    /// <summary>The endings of a fleet's keys.</summary>
    private static class Part
    {
        public const string Head = "head";
        public const string Snapshot = "snapshot";
        public const string Log = "log";
        public const string Plan = "plan";
        public const string Trails = "trails";
        public const string Outbox = "outbox";
        public const string History = "history";
        public const string Backlog = "backlog";

        public static string Closed(string order) => $"closed:{order}";

        public static string QueueOf(Partitioning partitioning) => $"queue-of-{partitioning.Count}";
    }
}
