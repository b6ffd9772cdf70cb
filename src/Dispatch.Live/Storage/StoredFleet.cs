using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Storage;

/// <summary>All that a fleet is rebuilt from. Only the trails may be lost without harm.</summary>
internal sealed record StoredFleet(
    FleetFacts? Snapshot,
    IReadOnlyList<LogEntry> Log,
    Plan? Plan,
    long Version,
    byte[]? Trails
);
