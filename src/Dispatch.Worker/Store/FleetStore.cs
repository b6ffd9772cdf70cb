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
    public byte[]? Plan { get; init; }
    public byte[]? Trails { get; init; }
    public IReadOnlyList<OrderClosed> Closed { get; init; } = [];
}

internal sealed record LoadedFleet(Head? Head, StoredFleet Fleet, long LogBytes, long SnapshotBytes);

/// <summary>Fleets in Redis. A fleet's keys share a hash tag, so one transaction covers them.</summary>
internal sealed class FleetStore(IConnectionMultiplexer redis, TimeSpan historyLife)
{
    private const string FleetList = "dispatch:fleets";

    private IDatabase Database => redis.GetDatabase();

    public async Task<string[]> FleetNamesAsync() => [.. (await Database.SetMembersAsync(FleetList)).Select(name => StoredFormat.Read<string>(name!)).Order(StringComparer.Ordinal)];

    public async Task<Head?> HeadAsync(string fleet) => Read<Head>(await Database.StringGetAsync(Key(fleet, "head")));

    /// <summary>The latest plan as it was published.</summary>
    public async Task<ReadOnlyMemory<byte>?> PlanAsync(string fleet) =>
        (byte[]?)await Database.StringGetAsync(Key(fleet, "plan")) is { } stored ? StoredFormat.Unwrap(stored) : (ReadOnlyMemory<byte>?)null;

    public async Task<OrderClosed?> ClosedOrderAsync(string fleet, string order) => Read<OrderClosed>(await Database.StringGetAsync(Key(fleet, $"closed:{order}")));

    public async Task<OrderClosed[]> HistoryAsync(string fleet, double from, double to) =>
        [.. (await Database.SortedSetRangeByScoreAsync(Key(fleet, "history"), from, to)).Select(record => StoredFormat.Read<OrderClosed>(record!))];

    public async Task<LoadedFleet> LoadAsync(string fleet)
    {
        while (true)
        {
            var head = await HeadAsync(fleet);
            var values = await Database.StringGetAsync([Key(fleet, "snapshot"), Key(fleet, "plan"), Key(fleet, "trails")]);
            var log = await Database.ListRangeAsync(Key(fleet, "log"));
            // Another worker wrote in between, so the parts may not belong together.
            if (await HeadAsync(fleet) != head) continue;
            var stored = new StoredFleet(Read<FleetFacts>(values[0]), [.. log.Select(entry => StoredFormat.Read<LogEntry>(entry!))], Read<Plan>(values[1]), head?.Version ?? 0, values[2]);
            return new LoadedFleet(head, stored, log.Sum(entry => entry.Length()), values[0].Length());
        }
    }

    /// <summary>False if another worker has written the fleet since <see cref="Commit.Expected"/>. Safe to repeat after a fault.</summary>
    public async Task<bool> CommitAsync(string fleet, Commit commit)
    {
        if (commit.Expected is null) await Database.SetAddAsync(FleetList, StoredFormat.Write(fleet));
        var step = Database.CreateTransaction();
        step.AddCondition(commit.Expected is null ? Condition.KeyNotExists(Key(fleet, "head")) : Condition.StringEqual(Key(fleet, "head"), StoredFormat.Write(commit.Expected)));
        List<Task> writes = [step.StringSetAsync(Key(fleet, "head"), StoredFormat.Write(commit.Next))];
        if (commit.Snapshot is not null) writes.AddRange(step.StringSetAsync(Key(fleet, "snapshot"), commit.Snapshot), step.KeyDeleteAsync(Key(fleet, "log")));
        else if (commit.Log is not null) writes.Add(step.ListRightPushAsync(Key(fleet, "log"), commit.Log));
        if (commit.Plan is not null) writes.Add(step.StringSetAsync(Key(fleet, "plan"), commit.Plan));
        if (commit.Trails is not null) writes.Add(step.StringSetAsync(Key(fleet, "trails"), commit.Trails));
        if (commit.Closed.Count > 0) writes.AddRange(Record(step, fleet, commit.Closed));
        if (!commit.Next.Exists) writes.Add(step.KeyDeleteAsync([Key(fleet, "plan"), Key(fleet, "trails"), Key(fleet, "history")]));
        // A refused step may be one that went through before its answer was lost.
        if (!await step.ExecuteAsync()) return await HeadAsync(fleet) == commit.Next;
        await Task.WhenAll(writes);
        return true;
    }

    private static RedisKey Key(string fleet, string part) => $"dispatch:{{{fleet}}}:{part}";

    private static T? Read<T>(RedisValue value) where T : class => value.IsNull ? null : StoredFormat.Read<T>(value!);

    /// <summary>History is trimmed by the fleet's own clock, and expires by the wall's if the fleet falls silent.</summary>
    private List<Task> Record(ITransaction step, string fleet, IReadOnlyList<OrderClosed> closed)
    {
        SortedSetEntry[] entries = [.. closed.Select(record => new SortedSetEntry(StoredFormat.Write(record), record.Time))];
        return
        [
            step.SortedSetAddAsync(Key(fleet, "history"), entries),
            step.SortedSetRemoveRangeByScoreAsync(Key(fleet, "history"), -1, closed.Min(record => record.Time) - historyLife.TotalSeconds),
            step.KeyExpireAsync(Key(fleet, "history"), historyLife),
            .. closed.Zip(entries, (record, entry) => step.StringSetAsync(Key(fleet, $"closed:{record.Order}"), entry.Element, historyLife)),
        ];
    }
}
