using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Telemetry;
using Dispatch.Worker.Transport;
using MassTransit;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// Puts events, questions and signals on their way to a fleet; with no <paramref name="partitioning"/>, on the
/// in-memory transport. Every send returns when the broker has confirmed it.
/// </summary>
internal sealed class EventSender(IBus bus, Partitioning? partitioning, TimeProvider clock)
{
    /// <summary>Within the lowest limit that a worker can be given.</summary>
    private const int LargestBodyBytes = 1 << 20;

    private long sequence;

    /// <summary>
    /// The in-memory transport does not survive a crash, so there an event is safe only once its fleet has stored it.
    /// </summary>
    public bool IsDurable => partitioning is not null;

    /// <summary>Only events pass through the public exchange, where others may be listening.</summary>
    private string PrivateExchange => (partitioning ?? Partitioning.One).Entry;

    /// <summary>Gives each event an id if it has none, so that a redelivery is harmless.</summary>
    public static FleetEvent[] AssignIds(IEnumerable<FleetEvent> events) => [.. events.Select(WithId)];

    /// <summary>Each fleet's events in order, cut into messages of about a megabyte.</summary>
    public static IEnumerable<PackedEvents> Pack(IReadOnlyList<FleetEvent> events)
    {
        foreach (var fleet in events.Index().GroupBy(entry => entry.Item.Fleet))
        {
            List<byte> body = [];
            List<int> positions = [];
            foreach (var (position, change) in fleet)
            {
                var line = Json.ToBytes(change);
                if (body.Count > 0 && body.Count + line.Length >= LargestBodyBytes)
                {
                    yield return new PackedEvents(fleet.Key, [.. body], positions);
                    body = [];
                    positions = [];
                }

                body.AddRange(line);
                body.Add((byte)'\n');
                positions.Add(position);
            }
            yield return new PackedEvents(fleet.Key, [.. body], positions);
        }
    }

    /// <summary>With a <paramref name="receipt"/>, the events' outcomes come back as its reply.</summary>
    public async Task SendAsync(PackedEvents packed, string? receipt, CancellationToken cancel)
    {
        using var span = Tracing.Source.StartActivity($"send {Buses.EventExchange}", ActivityKind.Producer);
        span?.SetTag(Tracing.FleetTag, packed.Fleet);

        Header[] headers =
        [
            new(HeaderNames.Receipt, receipt),
            new(HeaderNames.Trace, Activity.Current?.Id),
            new(HeaderNames.Sent, $"{clock.UnixMilliseconds()}"),
        ];
        await SendAsync(Buses.EventExchange, packed.Fleet, packed.Body, headers, cancel);
    }

    public Task AskAsync(string fleet, string question, byte[] argument, string receipt, CancellationToken cancel)
    {
        Header[] headers = [new(HeaderNames.Question, question), new(HeaderNames.Receipt, receipt)];
        return SendAsync(PrivateExchange, fleet, argument, headers, cancel);
    }

    /// <summary>Sends <see cref="Signal.Wake"/>, with the sender's id as its body.</summary>
    public Task WakeAsync(string fleet, Guid worker, CancellationToken cancel)
    {
        Header[] headers = [new(HeaderNames.Signal, nameof(Signal.Wake))];
        return SendAsync(PrivateExchange, fleet, worker.ToByteArray(), headers, cancel);
    }

    /// <summary>Goes through the exchange of the same name that MassTransit binds to each queue it consumes.</summary>
    public Task SignalQueueAsync(Signal signal, string queue, string? receipt, CancellationToken cancel)
    {
        Header[] headers = [new(HeaderNames.Signal, signal.ToString()), new(HeaderNames.Receipt, receipt)];
        return SendAsync(exchange: queue, routingKey: queue, body: [], headers, cancel);
    }

    /// <summary>An empty reply, by which a worker learns that replies reach it.</summary>
    public Task EchoAsync(string receipt, CancellationToken cancel)
    {
        Header[] headers = [new(HeaderNames.Receipt, receipt), new(HeaderNames.Status, Reply.Empty.StatusHeader)];
        return SendAsync($"{Receipts.QueueOf(receipt)}?temporary=true", routingKey: "", body: [], headers, cancel);
    }

    private static FleetEvent WithId(FleetEvent change) =>
        change.Id is null ? change with { Id = Guid.CreateVersion7().ToString("N") } : change;

    private async Task SendAsync(
        string exchange,
        string routingKey,
        byte[] body,
        Header[] headers,
        CancellationToken cancel
    )
    {
        var address = new Uri(IsDurable ? $"exchange:{exchange}" : $"queue:{Partitioning.One.Entry}");
        var endpoint = await bus.GetSendEndpoint(address).WaitAsync(cancel);

        // In memory, a message that was numbered and then not sent would leave a gap that holds up all later ones.
        var cancelSend = IsDurable ? cancel : CancellationToken.None;
        var message = new RawMessage { Body = body };
        await endpoint.Send(message, context => Address(context, routingKey, headers), cancelSend).WaitAsync(cancel);
    }

    private void Address(SendContext context, string routingKey, Header[] headers)
    {
        foreach (var header in headers)
        {
            if (header.Value is not null)
                context.Headers.Set(header.Name, header.Value);
        }

        if (context.TryGetPayload<RabbitMqSendContext>(out var amqp))
        {
            amqp.RoutingKey = routingKey;
            // Otherwise a message that reached no queue would be confirmed too.
            amqp.Mandatory = true;
        }
        else
        {
            context.Headers.Set(HeaderNames.Fleet, routingKey);
            context.Headers.Set(HeaderNames.Sequence, Interlocked.Increment(ref sequence).ToString());
        }
    }

    /// <summary>One with no value is left out.</summary>
    private readonly record struct Header(string Name, string? Value);
}
