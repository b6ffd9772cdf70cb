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
    /// <summary>
    /// Returns once the events would survive a crash. With a <paramref name="longestWait"/>, it also returns their
    /// outcomes if those come within it.
    /// </summary>
    public async Task<EventOutcome[]?> StoreAsync(FleetEvent[] events, TimeSpan? longestWait, CancellationToken cancel)
    {
        // Without a durable broker, an event is safe only once its fleet has stored it.
        if (!parts.Events.IsDurable)
        {
            var outcomes = await ApplyAsync(events, cancel);
            return longestWait is null ? null : outcomes;
        }

        using var deadline = new Deadline(Receipts.ReplyTimeout, parts.Clock, cancel);
        var pending = await SendAsync(events, wantsReplies: longestWait is not null, deadline.Token);
        if (longestWait is not { } limit)
            return null;

        var replies = Task.WhenAll(pending.Select(message => message.Reply));
        await replies.EndsWithinAsync(limit, parts.Clock);
        return replies.IsCompletedSuccessfully ? await OutcomesAsync(events, pending) : null;
    }

    /// <summary>Returns once the events are applied, with their outcomes in the same order.</summary>
    public async Task<EventOutcome[]> ApplyAsync(FleetEvent[] events, CancellationToken cancel)
    {
        using var deadline = new Deadline(Receipts.ReplyTimeout, parts.Clock, cancel);
        return await OutcomesAsync(events, await SendAsync(events, wantsReplies: true, deadline.Token));
    }

    private static async Task<EventOutcome[]> OutcomesAsync(FleetEvent[] events, List<Pending> pending)
    {
        var outcomes = new EventOutcome[events.Length];
        foreach (var (packed, reply) in pending)
            packed.CopyOutcomes(await reply, events, outcomes);
        return outcomes;
    }

    private async Task<List<Pending>> SendAsync(FleetEvent[] events, bool wantsReplies, CancellationToken giveUp)
    {
        var messages = Pack(events);
        parts.Readiness.RequireReady();

        List<Pending> pending = [];
        foreach (var packed in messages)
        {
            var expected = wantsReplies ? parts.Receipts.Expect(giveUp) : default;
            var sending = parts.Events.SendAsync(packed, expected.Receipt, giveUp);
            await sending.WaitAsync(Buses.BrokerTimeout, parts.Clock, giveUp);
            if (wantsReplies)
                pending.Add(new Pending(packed, expected.Reply));
        }
        return pending;
    }

    private List<PackedEvents> Pack(FleetEvent[] events)
    {
        // Written out again, with its id, an event can be longer than it came.
        List<PackedEvents> packeds = [.. EventSender.Pack(events)];
        if (packeds.Exists(packed => packed.Body.Length > parts.Options.Limits.MessageBytes))
            throw HttpProblem.TooLarge(parts.Options.Limits);
        return packeds;
    }

    /// <summary>A message that is sent, and its reply to come.</summary>
    private sealed record Pending(PackedEvents Packed, Task<Reply> Reply);
}
