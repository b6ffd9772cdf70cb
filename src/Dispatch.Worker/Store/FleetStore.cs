using System.Runtime.InteropServices;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Live;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>The small value that every write to a fleet checks and replaces. <paramref name="Searching"/>: the search had not come to rest.</summary>
internal sealed record Head(Guid Revision, long Version, long EventsApplied, bool Exists, bool Searching);

/// <summary>One atomic step. A <see cref="Snapshot"/> stands in for all log entries so far. Values are already in the stored format.</summary>
internal sealed record Commit(Head? Expected, Head Next)
{
    public byte[]? Log { get; init; }
    public byte[]? Snapshot { get; init; }
    public ReadOnlyMemory<byte>? Plan { get; init; }
    public byte[]? Trails { get; init; }
    public IReadOnlyList<OrderClosed> Closed { get; init; } = [];

    /// <summary>What is about to be published beside the stored plan. Null when all has been.</summary>
    public List<Outgoing>? Outbox { get; init; }
}

internal sealed record LoadedFleet(
    Head? Head,
    StoredFleet Fleet,
    long LogBytes,
    long SnapshotBytes,
    List<Outgoing>? Outbox
);

/// <summary>Fleets in Redis. A fleet's keys share a hash tag, so one atomic step covers them.</summary>
internal sealed class FleetStore(IConnectionMultiplexer redis, TimeSpan historyLife, bool isEmbedded = false)
{
    private const string FleetList = "dispatch:fleets";
    private readonly Lock listing = new();
    private Task listed = Task.CompletedTask;

    private IDatabase Database => redis.GetDatabase();

    public async Task<string[]> FleetNamesAsync() =>
        [
            .. (await Database.SetMembersAsync(FleetList))
                .Select(name => StoredFormat.Read<string>(name!))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Lists the fleet unless <paramref name="most"/> others are. A worker's new fleets take turns; those of several workers may overshoot by one each.</summary>
    public Task<bool> TryListAsync(string fleet, int most)
    {
        lock (listing)
            return (Task<bool>)(listed = AfterAsync(listed));

        async Task<bool> AfterAsync(Task earlier)
        {
            await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (await Database.SetLengthAsync(FleetList) >= most)
                return await Database.SetContainsAsync(FleetList, StoredFormat.Write(fleet));
            await SetListedAsync(fleet, true);
            return true;
        }
    }

    public Task<bool> SetListedAsync(string fleet, bool isListed) =>
        isListed
            ? Database.SetAddAsync(FleetList, StoredFormat.Write(fleet))
            : Database.SetRemoveAsync(FleetList, StoredFormat.Write(fleet));

    /// <summary>The queue through which the fleet first came, so that it is never pinned to two.</summary>
    public async Task<string> QueueOfAsync(string fleet, Partition arrival)
    {
        var key = Key(fleet, $"queue-of-{arrival.Of.Count}");
        await Database.StringSetAsync(key, StoredFormat.Write(arrival.Queue), when: When.NotExists);
        return Read<string>(await Database.StringGetAsync(key)) ?? arrival.Queue;
    }

    public async Task<Head?> HeadAsync(string fleet) => Read<Head>(await Database.StringGetAsync(Key(fleet, "head")));

    /// <summary>The latest plan as it was published.</summary>
    public async Task<ReadOnlyMemory<byte>?> PlanAsync(string fleet) =>
        (byte[]?)await Database.StringGetAsync(Key(fleet, "plan")) is { } stored
            ? StoredFormat.Unwrap(stored)
            : (ReadOnlyMemory<byte>?)null;

    /// <summary>Only while it is in the history: its own key may outlive that, waiting to expire.</summary>
    public async Task<OrderClosed?> ClosedOrderAsync(string fleet, string order) =>
        await Database.StringGetAsync(ClosedKey(fleet, order)) is { IsNull: false } record
        && await Database.SortedSetScoreAsync(Key(fleet, "history"), record) is not null
            ? Read<OrderClosed>(record)
            : null;

    public async Task<OrderClosed[]> HistoryAsync(string fleet, double from, double to) =>
        [
            .. (await Database.SortedSetRangeByScoreAsync(Key(fleet, "history"), from, to)).Select(record =>
                StoredFormat.Read<OrderClosed>(record!)
            ),
        ];

    public async Task<LoadedFleet> LoadAsync(string fleet)
    {
        while (true)
        {
            var head = await HeadAsync(fleet);
            var values = await Database.StringGetAsync([
                Key(fleet, "snapshot"),
                Key(fleet, "plan"),
                Key(fleet, "trails"),
                Key(fleet, "outbox"),
            ]);
            var log = await Database.ListRangeAsync(Key(fleet, "log"));
            // Another worker wrote in between, so the parts may not belong together.
            if (await HeadAsync(fleet) != head)
                continue;
            var stored = new StoredFleet(
                Read<FleetFacts>(values[0]),
                [.. log.Select(entry => StoredFormat.Read<LogEntry>(entry!))],
                Read<Plan>(values[1]),
                head?.Version ?? 0,
                values[2]
            );
            return new LoadedFleet(
                head,
                stored,
                log.Sum(entry => entry.Length()),
                values[0].Length(),
                values[3].IsNull ? null : ReadOutbox(values[3]!)
            );
        }
    }

    /// <summary>False if another worker has written the fleet since <see cref="Commit.Expected"/>. Safe to repeat after a fault.</summary>
    public async Task<bool> CommitAsync(string fleet, Commit commit)
    {
        var forgotten = commit is { Expected.Exists: true, Next.Exists: false }
            ? await HistoryAsync(fleet, double.NegativeInfinity, double.PositiveInfinity)
            : [];
        var step = new GuardedWrite(
            Key(fleet, "head"),
            commit.Expected is null ? null : StoredFormat.Write(commit.Expected)
        );
        step.Add("SET", Key(fleet, "head"), StoredFormat.Write(commit.Next));
        foreach (var (part, value) in ((string, byte[]?)[])[("snapshot", commit.Snapshot), ("trails", commit.Trails)])
        {
            if (value is not null)
                step.Add("SET", Key(fleet, part), value);
        }
        if (commit.Plan is { } plan)
            step.Add("SET", Key(fleet, "plan"), plan);
        if (commit.Snapshot is not null)
            step.Add("DEL", Key(fleet, "log"));
        else if (commit.Log is not null)
            step.Add("RPUSH", Key(fleet, "log"), commit.Log);
        if (commit.Outbox is null)
            step.Add("DEL", Key(fleet, "outbox"));
        else
            step.Add("SET", Key(fleet, "outbox"), WriteOutbox(commit.Outbox));
        if (commit.Closed.Count > 0 && commit.Next.Exists)
            Record(step, fleet, commit.Closed);
        RedisKey[] dropped = commit.Next.Exists
            ? []
            :
            [
                Key(fleet, "plan"),
                Key(fleet, "trails"),
                Key(fleet, "history"),
                .. forgotten.Select(record => ClosedKey(fleet, record.Order)),
            ];
        foreach (var key in dropped)
            step.Add("DEL", key);
        if (await (isEmbedded ? step.RunAsTransactionAsync(Database) : step.RunAsScriptAsync(Database)))
            return true;
        // A refused step may be one that went through before its answer was lost, or one that a broken connection cut short.
        var head = await HeadAsync(fleet);
        return head == commit.Expected ? throw new RedisException("The step was cut short.") : head == commit.Next;
    }

    public static RedisKey Key(string fleet, string part) => $"dispatch:{{{fleet}}}:{part}";

    private static RedisKey ClosedKey(string fleet, string order) => Key(fleet, $"closed:{order}");

    private static byte[] WriteOutbox(List<Outgoing> messages)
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

    private static List<Outgoing> ReadOutbox(byte[] stored) =>
        [
            .. StoredFormat
                .Read<JsonElement[]>(stored)
                .Select(message => Outgoing.Read(JsonMarshal.GetRawUtf8Value(message).ToArray())),
        ];

    private static T? Read<T>(RedisValue value)
        where T : class => value.IsNull ? null : StoredFormat.Read<T>(value!);

    /// <summary>History is trimmed by the fleet's own clock, and expires by the wall's if the fleet falls silent.</summary>
    private void Record(GuardedWrite step, string fleet, IReadOnlyList<OrderClosed> closed)
    {
        var history = Key(fleet, "history");
        var life = (long)historyLife.TotalMilliseconds;
        foreach (var record in closed)
        {
            var stored = StoredFormat.Write(record);
            step.Add("ZADD", history, record.Time, stored);
            step.Add("SET", ClosedKey(fleet, record.Order), stored, "PX", life);
        }
        step.Add("ZREMRANGEBYSCORE", history, -1, closed.Min(record => record.Time) - historyLife.TotalSeconds);
        step.Add("PEXPIRE", history, life);
    }
}
