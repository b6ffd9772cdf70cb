using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Transport;
using MassTransit;

namespace Dispatch.Worker.Clients;

/// <summary>Hears what became of a client's events, on a reply queue like a worker's.</summary>
internal sealed class OutcomeListener(IBusControl bus, TimeProvider clock)
{
    private readonly Receipts receipts = new();
    private readonly List<(PackedEvents Packed, Task<Reply> Reply)> expected = [];

    /// <summary>False if the queue cannot be had, as for a user who may only publish.</summary>
    public async Task<bool> TryStartAsync(CancellationToken cancel)
    {
        try
        {
            var endpoint = QueueEndpoint.Private(receipts.Queue, receipts.ConsumeAsync);
            await new Consumers(bus, clock).ConnectAsync(endpoint, cancel);
            return true;
        }
        catch (Exception) when (!cancel.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>Returns the receipt to send with the events.</summary>
    public string Expect(PackedEvents packed, CancellationToken cancel)
    {
        var (receipt, reply) = receipts.Expect(cancel);
        expected.Add((packed, reply));
        return receipt;
    }

    /// <summary>Waits until all have replied, or none has for a while. Null for an event with no reply.</summary>
    public async Task<EventOutcome?[]> CollectAsync(IReadOnlyList<FleetEvent> events, TimeSpan longestSilence)
    {
        foreach (var (_, reply) in expected)
        {
            if (!await reply.EndsWithinAsync(longestSilence, clock))
                break;
        }

        var outcomes = new EventOutcome?[events.Count];
        foreach (var (packed, reply) in expected.Where(message => message.Reply.IsCompletedSuccessfully))
            packed.CopyOutcomes(await reply, events, outcomes);
        return outcomes;
    }
}
