using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Transport;

namespace Dispatch.Web.Fleets;

/// <summary>Sends the events of an HTTP request to their fleets, on whichever workers hold those.</summary>
internal sealed class EventSubmitter(WorkerParts parts)
{
    /// <summary>Returns once the events would survive a crash.</summary>
    public Task StoreAsync(FleetEvent[] events, CancellationToken cancel) =>
        // Without a durable broker, an event is safe only once its fleet has stored it.
        SendAsync(events, awaitsReplies: !parts.Events.IsDurable, cancel);

    /// <summary>Returns once the events are applied, with their outcomes in the same order.</summary>
    public Task<EventOutcome[]> ApplyAsync(FleetEvent[] events, CancellationToken cancel) =>
        SendAsync(events, awaitsReplies: true, cancel);

    private async Task<EventOutcome[]> SendAsync(FleetEvent[] events, bool awaitsReplies, CancellationToken cancel)
    {
        var packeds = Pack(events);
        parts.Readiness.RequireReady();

        using var deadline = new Deadline(Receipts.ReplyTimeout, parts.Clock, cancel);
        List<(PackedEvents Parcel, Task<Reply> Reply)> pending = [];
        foreach (var packed in packeds)
        {
            var expected = awaitsReplies ? parts.Receipts.Expect(deadline.Token) : default;
            var sending = parts.Events.SendAsync(packed, expected.Receipt, deadline.Token);
            await sending.WaitAsync(Buses.BrokerTimeout, parts.Clock, deadline.Token);
            if (awaitsReplies)
                pending.Add((packed, expected.Reply));
        }

        var outcomes = new EventOutcome[events.Length];
        foreach (var (packed, reply) in pending)
        {
            // A worker with lower limits may have refused the whole message with one outcome.
            var answered = Json.Read<EventOutcome[]>((await reply).Unwrap());
            foreach (var (index, position) in packed.Positions.Index())
                outcomes[position] = answered[Math.Min(index, answered.Length - 1)] with { Id = events[position].Id };
        }
        return outcomes;
    }

    private List<PackedEvents> Pack(FleetEvent[] events)
    {
        // Written out again, with its id, an event can be longer than it came.
        List<PackedEvents> packeds = [.. EventSender.Pack(events)];
        if (packeds.Exists(packed => packed.Body.Length > parts.Options.Limits.MessageBytes))
            throw HttpProblem.TooLarge(parts.Options.Limits);
        return packeds;
    }
}
