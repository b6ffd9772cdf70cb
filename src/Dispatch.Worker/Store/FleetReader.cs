using Dispatch.Contracts.Plans;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Roads;
using Dispatch.Worker.Messaging;
using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>All that the store holds of a fleet at one revision. One that was never written has no head.</summary>
internal sealed record LoadedFleet(Head? Head, StoredFleet Fleet, FleetLayout Layout, List<OutgoingMessage>? Outbox)
{
    /// <summary>Without its plan, the fleet builds no planner.</summary>
    public FleetFacts FactsOf(string name, Streets? map = null) =>
        new Fleet(name, new FleetOptions(Map: map), Fleet with { Plan = null }).Facts;
}

/// <summary>One reading of a fleet, in either format, while its worker may be writing it.</summary>
internal sealed class FleetReader(IKeyStore database, FleetKeys keys)
{
    private readonly PieceReader pieces = new(database, keys);

    public async Task<Head?> HeadAsync() => (await database.StringGetAsync(keys.Head)).ReadOrNull<Head>();

    public async Task<ReadOnlyMemory<byte>?> PlanAsync()
    {
        var stored = await database.StringGetAsync(keys.Plan);
        while (IndexIn(stored) is { } index)
        {
            if (await pieces.TryFetchAsync(index.Pieces()))
                return index.Join(pieces);

            var newer = await database.StringGetAsync(keys.Plan);
            stored = newer == stored ? throw MissingPiece() : newer;
        }

        if (stored.IsNull)
            return null;
        return StoredFormat.Unwrap((byte[])stored!);
    }

    public async Task<LoadedFleet> LoadAsync()
    {
        while (true)
        {
            var head = await HeadAsync();
            var values = await database.GetEachAsync([keys.Snapshot, keys.Plan, keys.Trails, keys.Outbox]);
            var parts = new Parts(values[0], values[1], values[2], values[3], await database.ListRangeAsync(keys.Log));

            // If another worker wrote in between, the parts may not belong together.
            if (await HeadAsync() != head)
                continue;
            if (await pieces.TryFetchAsync(parts.Pieces()))
                return Decode(head, parts);
            if (await HeadAsync() == head)
                throw MissingPiece();
        }
    }

    private static PlanIndex? IndexIn(RedisValue plan) => plan.IsInPieces() ? plan.Read<PlanIndex>() : null;

    private static InvalidDataException MissingPiece() => new("A piece of the stored fleet is missing.");

    private LoadedFleet Decode(Head? head, Parts parts)
    {
        var (plan, storedPlan) = IndexIn(parts.Plan) is { } index
            ? StoredPlan.Read(index, pieces)
            : (parts.Plan.ReadOrNull<Plan>(), StoredPlan.None);
        var fleet = new StoredFleet(
            parts.Snapshot.IsNull ? null : pieces.ReadValue<FleetFacts>(parts.Snapshot),
            Array.ConvertAll(parts.Log, pieces.ReadValue<LogEntry>),
            plan,
            head?.Version ?? 0,
            parts.Trails
        );
        var layout = new FleetLayout
        {
            Plan = storedPlan,
            SnapshotPieces = PieceReader.PiecesOf(parts.Snapshot),
            SnapshotBytes = pieces.JsonBytesOf(parts.Snapshot),
            LogPieces = [.. parts.Log.SelectMany(PieceReader.PiecesOf)],
            LogBytes = parts.Log.Sum(pieces.JsonBytesOf),
        };
        return new LoadedFleet(head, fleet, layout, StoredOutbox.Read(parts.Outbox, plan));
    }

    private sealed record Parts(
        RedisValue Snapshot,
        RedisValue Plan,
        RedisValue Trails,
        RedisValue Outbox,
        RedisValue[] Log
    )
    {
        public IEnumerable<long> Pieces() =>
            Log.Append(Snapshot).SelectMany(PieceReader.PiecesOf).Concat(IndexIn(Plan)?.Pieces() ?? []);
    }
}
