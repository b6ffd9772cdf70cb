using System.Text.Json;
using System.Threading.Channels;
using Dispatch.Contracts;

namespace Dispatch.Worker;

/// <summary>A connection to a running worker, through its broker or its HTTP address.</summary>
internal interface IWorkerClient : IAsyncDisposable
{
    /// <summary>What the followed fleet publishes, in order, less its <c>route.updated</c> messages.</summary>
    ChannelReader<FleetMessage> Messages { get; }

    /// <summary>Returns once the events would survive a crash. Throws <see cref="UnreachableException"/> otherwise.</summary>
    Task SendAsync(IReadOnlyList<FleetEvent> events, CancellationToken cancel);
}

/// <summary>Reads the messages that a client follows, and no others.</summary>
internal static class FleetMessageReader
{
    public static FleetMessage? Read(ReadOnlySpan<byte> json)
    {
        // A fleet writes the type first.
        var reader = new Utf8JsonReader(json);
        return (reader.Read() && reader.Read() && reader.Read() ? reader.GetString() : null) switch
        {
            "plan.updated" => Json.Read<Plan>(json),
            "order.closed" => Json.Read<OrderClosed>(json),
            "event.rejected" => Json.Read<EventRejected>(json),
            _ => null,
        };
    }
}
