using System.Text.Json.Serialization;
using Dispatch.Contracts;
using Dispatch.Live;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary><paramref name="Position"/> keeps the order of events that were parked together.</summary>
internal sealed record ParkedEvent(
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    long Position,
    string Error,
    FleetEvent Event
);

/// <summary>Events that made their fleet throw, kept by id until an operator sends them again or lets them go.</summary>
internal sealed class ParkedEvents(IConnectionMultiplexer redis)
{
    private long position;

    private IDatabase Database => redis.GetDatabase();

    /// <summary>An event that is already parked keeps its place.</summary>
    public Task<bool[]> AddAsync(string fleet, IEnumerable<IncomingEvent> events, Exception fault)
    {
        var now = HeldFleet.WallClock;
        var error = $"{fault.GetType().Name}: {fault.Message}";
        return Task.WhenAll(
            EventSender
                .Stamp(events.Select(incoming => incoming.Event).OfType<FleetEvent>())
                .Select(change =>
                    Database.HashSetAsync(
                        Key(fleet),
                        change.Id,
                        StoredFormat.Write(new ParkedEvent(now, Interlocked.Increment(ref position), error, change)),
                        When.NotExists
                    )
                )
        );
    }

    /// <summary>Oldest first.</summary>
    public async Task<ParkedEvent[]> ListAsync(string fleet) =>
        [
            .. (await Database.HashValuesAsync(Key(fleet)))
                .Select(value => StoredFormat.Read<ParkedEvent>(value!))
                .OrderBy(parked => (parked.Time, parked.Position)),
        ];

    public Task<long> RemoveAsync(string fleet, IEnumerable<string> ids) =>
        Database.HashDeleteAsync(Key(fleet), [.. ids.Select(id => (RedisValue)id)]);

    private static RedisKey Key(string fleet) => FleetStore.Key(fleet, "parked");
}
