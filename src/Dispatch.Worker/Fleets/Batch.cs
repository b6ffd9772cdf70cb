using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Store;

namespace Dispatch.Worker.Fleets;

/// <summary>An event that has yet to be applied. One that was read from the backlog has no delivery.</summary>
internal sealed class WaitingEvent(BacklogEntry entry, ApplyEvents? delivery)
{
    public BacklogEntry Entry => entry;

    public ApplyEvents? Delivery => delivery;

    /// <summary>Its place in the backlog, which it may get even while it is being applied.</summary>
    public long? Position { get; set; } = entry.Position;

    public bool EndsMessage => entry.Index == entry.Origin.Events - 1;
}

/// <summary>The events at the front of a fleet's order, for one step. They go on waiting until it is settled.</summary>
internal sealed class Batch(WaitingEvent[] events)
{
    public WaitingEvent[] Events => events;

    public IncomingEvent[] Incoming { get; } = Array.ConvertAll(events, waiting => waiting.Entry.Incoming);

    /// <summary>The W3C trace context, which the published messages carry on.</summary>
    public string? Trace => events.Select(waiting => waiting.Entry.Origin.Trace).LastOrDefault(id => id is not null);

    /// <summary>The position of the last of them that is in the backlog. Null if none is.</summary>
    public long? BacklogThrough => events.Max(waiting => waiting.Position);

    /// <summary>Null until the batch is settled, which is when what became of it is stored.</summary>
    public EventOutcome[]? Outcomes { get; set; }
}
