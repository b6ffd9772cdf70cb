using Dispatch.Contracts.Events;

namespace Dispatch.Worker.Store;

/// <summary>An event that waits for its fleet, with all that any worker needs to answer for it.</summary>
/// <param name="Incoming">The event as it was read, malformed or not.</param>
/// <param name="Origin">The message that it came in.</param>
/// <param name="Index">Its place in that message, from 0.</param>
internal sealed record BacklogEntry(IncomingEvent Incoming, EventOrigin Origin, int Index)
{
    /// <summary>Its place in the backlog, from 1. A fleet never uses one twice. Null unless it is stored.</summary>
    public long? Position { get; init; }
}

/// <summary>A message of events, as one worker received it.</summary>
/// <param name="Id">New with every delivery.</param>
/// <param name="Events">How many events it held for the fleet.</param>
/// <param name="SentAt">In Unix milliseconds, if that is known.</param>
/// <param name="Trace">The W3C trace context.</param>
/// <param name="Receipt">Under which its sender waits for the outcomes.</param>
internal sealed record EventOrigin(Guid Id, int Events, long? SentAt, string? Trace, string? Receipt);

/// <summary>
/// The small value that every append to a backlog checks and replaces, so that only one worker can add to it.
/// </summary>
/// <param name="Writer">Whose backlog it is.</param>
/// <param name="Position">That of the last event that was added.</param>
internal sealed record BacklogTail(Guid Writer, long Position);
