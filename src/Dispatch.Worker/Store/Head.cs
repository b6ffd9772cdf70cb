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
internal sealed record Head(Guid Revision, long Version, long EventsApplied, bool Exists, bool Searching);
