using System.Collections.Immutable;

namespace Dispatch.Worker.Store;

/// <summary>
/// What the store holds of a fleet, as far as its next write needs to know. The sizes are those of the JSON.
/// </summary>
internal sealed record FleetLayout
{
    public StoredPlan Plan { get; init; } = StoredPlan.None;

    public long[] SnapshotPieces { get; init; } = [];

    public long SnapshotBytes { get; init; }

    public ImmutableList<long> LogPieces { get; init; } = [];

    public long LogBytes { get; init; }

    public IEnumerable<long> Pieces() => Plan.Index().Pieces().Concat(SnapshotPieces).Concat(LogPieces);
}
