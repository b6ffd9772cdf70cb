using System.Collections.Concurrent;
using System.Text.Json;
using Dispatch.Worker.Transport;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Dispatch.Testing;

/// <summary>
/// Receives all that fleets publish, on a durable queue and through any restart of the broker. It records a rejected
/// event or a plan that goes back as a fault.
/// </summary>
internal sealed class PlanMonitor(ServerPair servers) : IAsyncDisposable
{
    private const string Queue = "monitor";

    private readonly HashSet<string> messageIds = [];
    private readonly ConcurrentDictionary<string, PlanSummary> latest = [];
    private IConnection? connection;
    private IChannel? channel;

    public ConcurrentQueue<string> Faults { get; } = [];

    public ConcurrentDictionary<(string Fleet, string Order), bool> Closed { get; } = [];

    public long EventsApplied(string fleet) => latest.GetValueOrDefault(fleet).Events;

    public async Task ListenAsync()
    {
        if (channel?.IsOpen == true)
            return;
        connection?.Dispose();
        connection = await servers.ConnectAsync();
        channel = await connection.CreateChannelAsync();
        await channel.QueueDeclareAsync(
            Queue,
            durable: true,
            exclusive: false,
            autoDelete: false,
            Partitioning.QueueArguments
        );
        await channel.QueueBindAsync(Queue, Buses.PlanExchange, "#");
        await channel.BasicQosAsync(0, 500, global: false);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            // The broker's own redeliveries to this queue are not the worker's doing.
            lock (messageIds)
            {
                if (messageIds.Add(delivery.BasicProperties.MessageId!))
                    Check(JsonElement.Parse(delivery.Body.Span));
            }
            await consumer.Channel.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await channel.BasicConsumeAsync(Queue, autoAck: false, consumer);
    }

    public async ValueTask DisposeAsync()
    {
        if (channel?.IsOpen == true)
            await channel.QueueDeleteAsync(Queue);
        connection?.Dispose();
    }

    private void Check(JsonElement message)
    {
        var type = message.GetProperty("type").GetString();
        var fleet = message.GetProperty("fleet").GetString()!;
        if (type == "event.rejected")
            Faults.Enqueue($"out of order or applied twice: {message}");
        if (type == "order.closed")
            Closed[(fleet, message.GetProperty("order").GetString()!)] = true;
        if (type != "plan.updated")
            return;

        var before = latest.GetValueOrDefault(fleet);
        var now = new PlanSummary(
            message.GetProperty("version").GetInt64(),
            message.GetProperty("eventsApplied").GetInt64(),
            message.GetProperty("totals").GetRawText()
        );
        latest[fleet] = now;

        var wentBack = now.Version < before.Version || now.Events < before.Events;
        var reusedVersion = now.Version == before.Version && now != before;
        if (wentBack || reusedVersion)
            Faults.Enqueue($"{fleet} published {now} after {before}");
    }

    private readonly record struct PlanSummary(long Version, long Events, string Totals);
}
