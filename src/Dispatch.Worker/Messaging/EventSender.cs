using System.Diagnostics;
using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

/// <summary>
/// Puts events, questions and signals on their way to a fleet; with no <paramref name="partitioning"/>, on the in-memory transport.
/// A fleet's events travel together as JSON Lines, so one confirmation covers many. Every method returns when the broker has confirmed.
/// </summary>
internal sealed class EventSender(IBus bus, Partitioning? partitioning)
{
    /// <summary>Within the lowest limit that a worker can be given.</summary>
    private const int ParcelBytes = 1 << 20;
    private long sequence;

    // Only events pass through the public exchange, where others may be listening.
    private string Entry => (partitioning ?? Partitioning.One).Entry;

    /// <summary>The in-memory transport does not survive a crash, so there an event is safe only once its fleet has stored it.</summary>
    public bool IsDurable => partitioning is not null;

    /// <summary>Gives each event an id if it has none, so that a redelivery is harmless.</summary>
    public static FleetEvent[] Stamp(IEnumerable<FleetEvent> events) =>
        [
            .. events.Select(change =>
                change.Id is null ? change with { Id = Guid.CreateVersion7().ToString("N") } : change
            ),
        ];

    /// <summary>Each fleet's events in order, cut into messages of about a megabyte, with the positions that they had in <paramref name="events"/>.</summary>
    public static IEnumerable<Parcel> Pack(IReadOnlyList<FleetEvent> events)
    {
        foreach (var fleet in events.Index().GroupBy(item => item.Item.Fleet))
        {
            List<byte> body = [];
            List<int> positions = [];
            foreach (var (position, change) in fleet)
            {
                var line = Json.ToBytes(change);
                if (body.Count > 0 && body.Count + line.Length >= ParcelBytes)
                {
                    yield return new Parcel(fleet.Key, [.. body], positions);
                    body = [];
                    positions = [];
                }
                body.AddRange(line);
                body.Add((byte)'\n');
                positions.Add(position);
            }
            yield return new Parcel(fleet.Key, [.. body], positions);
        }
    }

    public async Task SendAsync(Parcel parcel, string? receipt, CancellationToken cancel)
    {
        using var span = Tracing
            .Source.StartActivity($"send {Buses.EventExchange}", ActivityKind.Producer)
            ?.SetTag("dispatch.fleet", parcel.Fleet);
        await SendAsync(
            Buses.EventExchange,
            parcel.Fleet,
            parcel.Body,
            cancel,
            (MessageHeaders.Receipt, receipt),
            (MessageHeaders.Trace, Activity.Current?.Id),
            (MessageHeaders.Sent, $"{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()}")
        );
    }

    public Task AskAsync(string fleet, string question, byte[] argument, string receipt, CancellationToken cancel) =>
        SendAsync(
            Entry,
            fleet,
            argument,
            cancel,
            (MessageHeaders.Question, question),
            (MessageHeaders.Receipt, receipt)
        );

    public Task WakeAsync(string fleet, Guid worker, CancellationToken cancel) =>
        SendAsync(Entry, fleet, worker.ToByteArray(), cancel, (MessageHeaders.Signal, nameof(Signal.Wake)));

    /// <summary>Goes through the exchange of the same name that MassTransit binds to each queue that it consumes.</summary>
    public Task SignalQueueAsync(Signal signal, string queue, string? receipt, CancellationToken cancel) =>
        SendAsync(
            queue,
            queue,
            [],
            cancel,
            (MessageHeaders.Signal, signal.ToString()),
            (MessageHeaders.Receipt, receipt)
        );

    /// <summary>An empty reply, by which a worker learns that replies reach it.</summary>
    public Task EchoAsync(string receipt, CancellationToken cancel) =>
        SendAsync(
            $"{Receipts.QueueOf(receipt)}?temporary=true",
            "",
            [],
            cancel,
            (MessageHeaders.Receipt, receipt),
            (MessageHeaders.Status, $"{Reply.Of(null).Status}")
        );

    private async Task SendAsync(
        string exchange,
        string key,
        byte[] body,
        CancellationToken cancel,
        params (string Name, string? Value)[] headers
    )
    {
        var endpoint = await bus.GetSendEndpoint(
                new Uri(IsDurable ? $"exchange:{exchange}" : $"queue:{Partitioning.One.Entry}")
            )
            .WaitAsync(cancel);
        await endpoint
            .Send(
                new RawMessage { Body = body },
                message =>
                {
                    foreach (var (name, value) in headers.Where(header => header.Value is not null))
                        message.Headers.Set(name, value);
                    if (message.TryGetPayload<RabbitMqSendContext>(out var amqp))
                    {
                        // A message that reached no queue would be confirmed too.
                        amqp.RoutingKey = key;
                        amqp.Mandatory = true;
                        return;
                    }
                    message.Headers.Set(MessageHeaders.Fleet, key);
                    message.Headers.Set(MessageHeaders.Sequence, Interlocked.Increment(ref sequence).ToString());
                    // A numbered message that was then not sent would leave a gap that holds up all later ones.
                },
                IsDurable ? cancel : CancellationToken.None
            )
            .WaitAsync(cancel);
    }
}

internal sealed record Parcel(string Fleet, byte[] Body, List<int> Positions);
