using System.Threading.Channels;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Transport;
using MassTransit;

namespace Dispatch.Worker.Clients;

/// <summary>Sends events to workers through their broker, and may follow what one fleet publishes there.</summary>
internal sealed class BrokerClient : IWorkerClient
{
    private static readonly TimeSpan ConfirmTimeout = TimeSpan.FromSeconds(20);
    private static readonly TimeProvider Clock = TimeProvider.System;

    private readonly Channel<FleetMessage> messages = Channel.CreateUnbounded<FleetMessage>();
    private readonly BrokerAddress broker;
    private readonly IBusControl bus;
    private readonly EventSender sender;

    private BrokerClient(BrokerAddress broker, string? followedFleet)
    {
        this.broker = broker;
        bus = Buses.OnBroker(broker, configurator =>
        {
            if (followedFleet is null)
                return;

            var endpoint = QueueEndpoint.Following(followedFleet, $"dispatch.client.{Guid.NewGuid():N}", ConsumeAsync);
            configurator.ReceiveEndpoint(endpoint.Queue, endpoint.Configure);
        });
        // Events go to the public exchange, so the workers' number of partitions does not matter.
        sender = new EventSender(bus, Partitioning.One, Clock);
    }

    public ChannelReader<FleetMessage> Messages => messages.Reader;

    public static async Task<BrokerClient> ConnectAsync(BrokerAddress broker, string? follow, CancellationToken cancel)
    {
        await Topology.UseAsync(broker, topology => topology.EnsureEventQueueAsync(), Clock, cancel);
        var client = new BrokerClient(broker, follow);
        await Buses.StartAsync(client.bus, broker, Clock, cancel);
        return client;
    }

    public async Task SendAsync(IReadOnlyList<FleetEvent> events, CancellationToken cancel)
    {
        foreach (var packed in EventSender.Pack(events))
            await SendAsync(packed, receipt: null, cancel);
    }

    public async Task<EventOutcome?[]> ApplyAsync(
        IReadOnlyList<FleetEvent> events,
        TimeSpan? longestWait,
        CancellationToken cancel
    )
    {
        var needsAll = longestWait is null;
        var listener = new OutcomeListener(bus, Clock);
        var isListening = await listener.TryStartAsync(cancel);
        if (!isListening && needsAll)
            throw new UnreachableException($"RabbitMQ at {broker} gave no queue for the outcomes, so nothing was sent");

        foreach (var packed in EventSender.Pack(events))
            await SendAsync(packed, isListening ? listener.Expect(packed, cancel) : null, cancel);

        var outcomes = await listener.CollectAsync(events, longestWait ?? Receipts.ReplyTimeout);
        cancel.ThrowIfCancellationRequested();
        if (needsAll && outcomes.Contains(null))
            throw new UnreachableException($"RabbitMQ at {broker} has the events, but no worker has answered for all");
        return outcomes;
    }

    public async ValueTask DisposeAsync() => await Buses.StopAsync(bus, Clock);

    private async Task SendAsync(PackedEvents packed, string? receipt, CancellationToken cancel)
    {
        try
        {
            await sender.SendAsync(packed, receipt, cancel).WaitAsync(ConfirmTimeout, Clock, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            throw new UnreachableException($"RabbitMQ at {broker} did not confirm the events", error);
        }
    }

    private Task ConsumeAsync(ConsumeContext<RawMessage> delivery)
    {
        if (FleetMessageReader.Read(delivery.DecompressedBody()) is { } message)
            messages.Writer.TryWrite(message);
        return Task.CompletedTask;
    }
}
