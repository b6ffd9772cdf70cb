using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// Some of one fleet's events as the body of one message, in JSON Lines, so that one confirmation covers many.
/// <paramref name="Positions"/> says where each stood in the list that was packed.
/// </summary>
internal sealed record PackedEvents(string Fleet, byte[] Body, List<int> Positions)
{
    /// <summary>Puts the outcomes in this message's reply where their events stand in the list.</summary>
    public void CopyOutcomes(Reply reply, IReadOnlyList<FleetEvent> events, EventOutcome?[] outcomes)
    {
        // A worker with lower limits may have refused the whole message with one outcome.
        var answered = Json.Read<EventOutcome[]>(reply.Unwrap());
        foreach (var (index, position) in Positions.Index())
            outcomes[position] = answered[Math.Min(index, answered.Length - 1)] with { Id = events[position].Id };
    }
}
