using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

/// <summary>Puts events on the event exchange, in order. A fleet's events travel together as JSON Lines, so one confirmation covers many.</summary>
internal sealed class EventSender(IBus bus, bool isEmbedded)
{
    public const string ReceiptHeader = "dispatch-receipt", FleetHeader = "dispatch-fleet";
    private const int ParcelBytes = 4 << 20;
    private long sequence;

    /// <summary>The in-memory transport does not survive a crash, so there an event is safe only once its fleet has stored it.</summary>
    public bool IsDurable => !isEmbedded;

    /// <summary>Gives each event an id if it has none, so that a redelivery is harmless.</summary>
    public static FleetEvent[] Stamp(IEnumerable<FleetEvent> events) => [.. events.Select(change => change.Id is null ? change with { Id = Guid.CreateVersion7().ToString("N") } : change)];

    /// <summary>Each fleet's events in order, cut into messages of a few megabytes, with the positions that they had in <paramref name="events"/>.</summary>
    public static IEnumerable<Parcel> Pack(IReadOnlyList<FleetEvent> events)
    {
        foreach (var fleet in events.Index().GroupBy(item => item.Item.Fleet))
        {
            List<byte> body = [];
            List<int> positions = [];
            foreach (var (position, change) in fleet)
            {
                var line = Json.ToBytes(change);
                if (body.Count > 0 && body.Count + line.Length > ParcelBytes)
                {
                    yield return new Parcel(fleet.Key, [.. body], positions);
                    (body, positions) = ([], []);
                }
                body.AddRange(line);
                body.Add((byte)'\n');
                positions.Add(position);
            }
            yield return new Parcel(fleet.Key, [.. body], positions);
        }
    }

    /// <summary>Returns when the broker has confirmed the message.</summary>
    public async Task SendAsync(Parcel parcel, string? receipt, CancellationToken cancel)
    {
        var endpoint = await bus.GetSendEndpoint(new Uri(isEmbedded ? $"queue:{Buses.EventQueue}" : $"exchange:{Buses.EventExchange}"));
        await endpoint.Send(new RawMessage { Body = parcel.Body }, message =>
        {
            if (receipt is not null) message.Headers.Set(ReceiptHeader, receipt);
            if (isEmbedded)
            {
                message.Headers.Set(FleetHeader, parcel.Fleet);
                message.Headers.Set(Resequencer.SequenceHeader, Interlocked.Increment(ref sequence).ToString());
            }
            else
            {
                message.SetRoutingKey(parcel.Fleet);
            }
            // A numbered message that was then not sent would leave a gap that holds up all later ones.
        }, isEmbedded ? CancellationToken.None : cancel);
    }
}

internal sealed record Parcel(string Fleet, byte[] Body, List<int> Positions);
