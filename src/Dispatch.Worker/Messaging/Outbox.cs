using System.Text.Json;
using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

/// <summary>A message with its JSON, written once for the store, the broker and the streams.</summary>
internal sealed record Outgoing(FleetMessage Message, ReadOnlyMemory<byte> Json)
{
    private const int PlanBytesForAStop = 280;

    public static Outgoing Of(FleetMessage message)
    {
        // Written in one piece, a large plan would leave megabytes of pooled buffers with every thread that ever wrote one.
        using var json = new MemoryStream(message is Plan { Routes: { } routes } ? PlanBytesForAStop * routes.Sum(route => route.Stops.Length + 1) : 0);
        JsonSerializer.Serialize(json, message, message.GetType(), Contracts.Json.Options);
        return new Outgoing(message, json.GetBuffer().AsMemory(0, (int)json.Length));
    }
}

/// <summary>Publishes a fleet's messages to its streams and, if there is one, to the broker.</summary>
internal sealed class Outbox(IBus? broker, Broadcast streams)
{
    private static readonly Uri Exchange = new($"exchange:{Buses.PlanExchange}?type=topic");
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public Task PublishAsync(IReadOnlyList<Outgoing> messages)
    {
        ToStreams(messages);
        return ToBrokerAsync(messages);
    }

    public void ToStreams(IReadOnlyList<Outgoing> messages)
    {
        foreach (var outgoing in messages) streams.Publish(outgoing);
    }

    /// <summary>Kinds of message go out in turn. Those of one kind go together, as they concern different vehicles, orders or events.</summary>
    public async Task ToBrokerAsync(IReadOnlyList<Outgoing> messages)
    {
        if (broker is null || messages.Count == 0) return;
        using var patience = new CancellationTokenSource(Patience);
        var endpoint = await broker.GetSendEndpoint(Exchange);
        foreach (var kind in messages.GroupBy(outgoing => $"{outgoing.Message.Fleet}.{outgoing.Message.Topic}"))
            await Task.WhenAll(kind.Select(outgoing => endpoint.Send(new RawMessage { Body = outgoing.Json.ToArray() }, message => message.SetRoutingKey(kind.Key), patience.Token)));
    }
}
