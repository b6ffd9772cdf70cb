using Dispatch.Contracts.Events;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Storage;

/// <summary>What one batch did to the facts. It is stored as JSON, so renaming a property needs a migration.</summary>
/// <param name="Now">The fleet's clock after the batch.</param>
/// <param name="Accepted">How many events were accepted.</param>
/// <param name="Ids">Every event id that the batch used up, those of rejected events too.</param>
/// <param name="Events">The resolved events.</param>
/// <param name="Roads">What the road server then measured.</param>
internal sealed record LogEntry(double Now, int Accepted, string[] Ids, FleetEvent[] Events, RoadPatch[]? Roads = null)
{
    /// <summary>Does to the facts again what the batch did.</summary>
    public void Replay(FleetFacts facts, EventApplier applier)
    {
        foreach (var id in Ids)
            facts.EventIds.Add(id, FleetFacts.RememberedEventIds);
        foreach (var change in Events)
            applier.Apply(change);
        foreach (var patch in Roads ?? [])
            facts.RoadTable!.Apply(patch);

        facts.EventsApplied += Accepted;
        facts.Tick(Now);
    }
}

/// <summary>Gathers a <see cref="LogEntry"/> while a batch is applied.</summary>
internal sealed class LogEntryBuilder
{
    public int Accepted { get; set; }
    public List<string> Ids { get; } = [];
    public List<FleetEvent> Events { get; } = [];
    public RoadPatch[]? Roads { get; set; }

    /// <summary>The batch had no event that was accepted or used up an id.</summary>
    public bool IsEmpty => Accepted == 0 && Ids.Count == 0;

    public LogEntry Build(double now) => new(now, Accepted, [.. Ids], [.. Events], Roads);
}
