using Dispatch.Live.Storage;

namespace Dispatch.Worker.Store;

/// <summary>
/// The small value that every write to a fleet checks and replaces, so that a worker with a stale copy cannot
/// overwrite the fleet. It is stored under these property names.
/// </summary>
/// <param name="Revision">New with every write.</param>
/// <param name="Version">That of the latest plan.</param>
/// <param name="EventsApplied">How many events the fleet has accepted.</param>
/// <param name="Exists">False for a fleet that was removed, or has never accepted an event.</param>
/// <param name="Searching">The search had not come to rest.</param>
internal sealed record Head(Guid Revision, long Version, long EventsApplied, bool Exists, bool Searching)
{
    /// <summary>The id of the claim under which it was written. Null in format 1.</summary>
    public Guid? Claim { get; init; }

    /// <summary>The number that the fleet's next piece gets. Null in format 1.</summary>
    public long? NextPiece { get; init; }

    /// <summary>
    /// Exactly the bytes that it was read from, since a write compares them. Every worker reads the head first, so
    /// one that knows only format 1 goes no further.
    /// </summary>
    public byte[] ToStored() => StoredFormat.Write(this, Claim is null ? StoredFormat.Whole : StoredFormat.InPieces);
}
