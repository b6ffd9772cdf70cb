using MassTransit;

namespace Dispatch.Worker;

/// <summary>
/// Builds the MassTransit buses, and holds the broker's topology. They are built by hand and not from a service
/// container, which is where MassTransit's usage telemetry lives, so none is ever sent.
/// </summary>
internal static class Buses
{
    public const string EventExchange = "dispatch.events", PlanExchange = "dispatch.plans", EventQueue = "dispatch.events.0";

    /// <summary>Deliveries in hand at once, and so the largest batch.</summary>
    private const int Prefetch = 1000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>With no broker, the same consumer runs on the in-memory transport.</summary>
    public static IBusControl ForWorker(BrokerAddress? broker, MessageHandler<RawMessage> consume)
    {
        if (broker is not null) return OnBroker(broker, bus => bus.ReceiveEndpoint(EventQueue, queue =>
        {
            DeclareEventQueue(queue);
            Consume(queue, consume);
        }));
        return Bus.Factory.CreateUsingInMemory(bus =>
        {
            UseRawJson(bus);
            bus.ReceiveEndpoint(EventQueue, queue => Consume(queue, consume));
        });
    }

    /// <summary>Hears what one fleet publishes, on a queue that goes when the client does.</summary>
    public static IBusControl ForClient(BrokerAddress broker, string? fleet, MessageHandler<RawMessage> consume) => OnBroker(broker, bus =>
    {
        if (fleet is null) return;
        bus.ReceiveEndpoint($"dispatch.client.{Guid.NewGuid():N}", queue =>
        {
            (queue.Durable, queue.AutoDelete, queue.Exclusive) = (false, true, true);
            queue.Bind(PlanExchange, binding => (binding.ExchangeType, binding.RoutingKey) = ("topic", $"{fleet}.*"));
            Consume(queue, consume);
        });
    });

    /// <summary>Declares the worker's queue without consuming from it, so that events sent before the first worker starts are kept.</summary>
    public static async Task DeclareEventQueueAsync(BrokerAddress broker, CancellationToken cancel)
    {
        var bus = OnBroker(broker, bus =>
        {
            bus.DeployTopologyOnly = true;
            bus.ReceiveEndpoint(EventQueue, DeclareEventQueue);
        });
        await StartAsync(bus, broker, cancel);
        await StopAsync(bus);
    }

    public static async Task StartAsync(IBusControl bus, BrokerAddress? broker, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(Patience);
        try
        {
            await bus.StartAsync(patience.Token);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested && broker is not null)
        {
            var cause = error is OperationCanceledException ? "" : $": {error.GetBaseException().Message}";
            throw new UnreachableException($"RabbitMQ at {broker} could not be reached{cause}", error);
        }
    }

    /// <summary>Starts to consume a queue on a running bus.</summary>
    public static async Task<HostReceiveEndpointHandle> ConnectAsync(IBus bus, string queue, Action<IReceiveEndpointConfigurator> configure, CancellationToken cancel)
    {
        var endpoint = bus.ConnectReceiveEndpoint(queue, configure);
        await endpoint.Ready.WaitAsync(Patience, cancel);
        return endpoint;
    }

    /// <summary>Deliveries that are still unstored when patience ends stay unacknowledged, and the broker keeps them.</summary>
    public static async Task StopAsync(IBusControl bus) => await Task.WhenAny(bus.StopAsync(CancellationToken.None), Task.Delay(Patience / 2));

    public static IBusControl OnBroker(BrokerAddress broker, Action<IRabbitMqBusFactoryConfigurator> configure) => Bus.Factory.CreateUsingRabbitMq(bus =>
    {
        broker.Configure(bus);
        UseRawJson(bus);
        configure(bus);
    });

    private static void UseRawJson(IBusFactoryConfigurator bus)
    {
        bus.ClearSerialization();
        bus.AddSerializer(new RawJson());
        bus.AddDeserializer(new RawJson(), isDefault: true);
    }

    private static void DeclareEventQueue(IRabbitMqReceiveEndpointConfigurator queue)
    {
        queue.ConfigureConsumeTopology = false;
        queue.SetQuorumQueue();
        queue.SingleActiveConsumer = true;
        // From RabbitMQ 4.0 a message is dropped after 20 deliveries unless the queue says otherwise, and each restart is one.
        queue.SetQueueArgument("x-delivery-limit", int.MaxValue);
        queue.Bind(EventExchange, binding => binding.ExchangeType = "fanout");
        // Declares the plans' exchange for subscribers that come before the first plan. Nothing is ever published with this key.
        queue.Bind(PlanExchange, binding => (binding.ExchangeType, binding.RoutingKey) = ("topic", "none"));
    }

    private static void Consume(IReceiveEndpointConfigurator queue, MessageHandler<RawMessage> consume)
    {
        (queue.ConfigureConsumeTopology, queue.PublishFaults, queue.PrefetchCount, queue.ConcurrentMessageLimit) = (false, false, Prefetch, Prefetch);
        queue.RethrowFaultedMessages();
        queue.Handler(consume);
    }
}
