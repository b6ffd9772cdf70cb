using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Storage;
using Dispatch.Worker.Clocks;
using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>
/// One fleet's closed orders, by their time and by id. A record is kept for <paramref name="life"/> from when the
/// worker stored it. Its own time comes from a producer, and has no say in that.
/// </summary>
internal sealed class OrderHistory(IKeyStore database, FleetKeys keys, TimeSpan life, TimeProvider clock)
{
    /// <summary>A write removes at most this many more records than it adds.</summary>
    private const int MostToCatchUp = 256;

    private long LifeMilliseconds => (long)life.TotalMilliseconds;

    /// <summary>Only while it is in the history: its own key may outlive that, waiting to expire.</summary>
    public async Task<OrderClosed?> FindAsync(string order)
    {
        var record = await database.StringGetAsync(keys.Closed(order));
        if (record.IsNull)
            return null;

        var isInHistory = await database.SortedSetScoreAsync(keys.History, record) is not null;
        return isInHistory ? record.Read<OrderClosed>() : null;
    }

    public async Task<OrderClosed[]> BetweenAsync(double from, double to) =>
        (await database.SortedSetRangeByScoreAsync(keys.History, from, to)).ReadAll<OrderClosed>();

    /// <summary>Adds records, and removes those that are due. All expire if the fleet falls silent.</summary>
    public async Task AddAsync(GuardedWrite write, IReadOnlyList<OrderClosed> closed)
    {
        if (closed.Count == 0)
            return;

        foreach (var record in closed)
        {
            var stored = StoredFormat.Write(record);
            write.Add("ZADD", keys.History, record.Time, stored);
            write.Add("SET", keys.Closed(record.Order), stored, "PX", LifeMilliseconds);
            AddAge(write, new Entry(record.Order, record.Time));
        }
        write.Add("PEXPIRE", keys.History, LifeMilliseconds);
        write.Add("PEXPIRE", keys.HistoryAges, LifeMilliseconds);
        await TrimAsync(write, closed);
    }

    /// <summary>Removes the records of closings that were taken back.</summary>
    public async Task WithdrawAsync(GuardedWrite write, IEnumerable<StopReopened> reopened)
    {
        var entries = reopened
            .Where(stop => stop.ClosedAt is not null)
            .Select(stop => new Entry(stop.Order, stop.ClosedAt!.Value));
        foreach (var atOneTime in entries.GroupBy(entry => entry.Time))
        {
            foreach (var record in await RecordsAsync(atOneTime))
                write.Add("ZREM", keys.History, record);
            foreach (var entry in atOneTime)
            {
                write.Add("ZREM", keys.HistoryAges, StoredFormat.Write(entry));
                write.Add("DEL", keys.Closed(entry.Order));
            }
        }
    }

    /// <summary>Format 1 did not note when a record was stored, so each starts its life now.</summary>
    public async Task MigrateAsync(GuardedWrite write)
    {
        var records = await database.SortedSetRangeByScoreAsync(keys.History);
        var times = await Task.WhenAll(records.Select(record => database.SortedSetScoreAsync(keys.History, record)));
        foreach (var (record, time) in records.Zip(times).Where(found => found.Second is not null))
            AddAge(write, new Entry(record.Read<OrderClosed>().Order, time!.Value));
        if (records.Length > 0)
            write.Add("PEXPIRE", keys.HistoryAges, LifeMilliseconds);
    }

    public async Task DeleteAsync(GuardedWrite write)
    {
        var records = await BetweenAsync(double.NegativeInfinity, double.PositiveInfinity);
        foreach (var order in records.Select(record => record.Order).Distinct())
            write.Add("DEL", keys.Closed(order));
        write.Add("DEL", keys.History);
        write.Add("DEL", keys.HistoryAges);
    }

    private void AddAge(GuardedWrite write, Entry entry) =>
        write.Add("ZADD", keys.HistoryAges, clock.UnixSeconds(), StoredFormat.Write(entry));

    /// <summary>What the write itself adds is spared, even if an order with that id and time is due.</summary>
    private async Task TrimAsync(GuardedWrite write, IReadOnlyList<OrderClosed> closed)
    {
        var storedBy = clock.UnixSeconds() - life.TotalSeconds;
        var most = closed.Count + MostToCatchUp;
        var ages = await database.SortedSetRangeByScoreAsync(keys.HistoryAges, stop: storedBy, take: most);

        var closing = closed.ToLookup(record => record.Order, record => new Entry(record.Order, record.Time));
        var added = closing.SelectMany(entries => entries).ToHashSet();
        var due = Array.FindAll(ages, age => !added.Contains(age.Read<Entry>()));
        var records = await Task.WhenAll(due.ReadAll<Entry>().GroupBy(entry => entry.Time).Select(RecordsAsync));
        foreach (var age in due)
            write.Add("ZREM", keys.HistoryAges, age);

        var byOrder = records.SelectMany(found => found).GroupBy(record => record.Read<OrderClosed>().Order).ToList();
        var latest = await database.GetEachAsync(byOrder.Select(order => keys.Closed(order.Key)));
        foreach (var (order, current) in byOrder.Zip(latest))
        {
            foreach (var record in order)
                write.Add("ZREM", keys.History, record);
            var isLatest = !closing.Contains(order.Key) && (current.IsNull || order.Contains(current));
            if (isLatest)
                write.Add("DEL", keys.Closed(order.Key));
        }
    }

    private async Task<RedisValue[]> RecordsAsync(IGrouping<double, Entry> atOneTime)
    {
        var orders = atOneTime.Select(entry => entry.Order).ToHashSet();
        var records = await database.SortedSetRangeByScoreAsync(keys.History, atOneTime.Key, atOneTime.Key);
        return Array.FindAll(records, record => orders.Contains(record.Read<OrderClosed>().Order));
    }

    /// <summary>Finds a record in the history. It is stored under these property names.</summary>
    private sealed record Entry(string Order, double Time);
}
