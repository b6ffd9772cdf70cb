using MassTransit;

namespace Dispatch.Worker;

/// <summary>Builds the MassTransit buses: by hand and not from a service container, which is where its usage telemetry lives, so none is ever sent.</summary>
internal static class Buses
{
    public const string EventExchange = "dispatch.events";
    public const string PlanExchange = "dispatch.plans";

    /// <summary>Deliveries in hand at once from one queue, and so the largest batch.</summary>
    private const int Prefetch = 1000;

    public static TimeSpan BrokerTimeout => TimeSpan.FromSeconds(15);

    /// <summary>With no broker, the same consumers run on the in-memory transport.</summary>
    public static IBusControl ForWorker(BrokerAddress? broker) =>
        broker is null ? Bus.Factory.CreateUsingInMemory(UseRawJson) : OnBroker(broker, _ => { });

    /// <summary>Hears what one fleet publishes, on a queue that goes when the client does.</summary>
    public static IBusControl ForClient(BrokerAddress broker, string? fleet, MessageHandler<RawMessage> consume) =>
        OnBroker(broker, bus =>
        {
            if (fleet is not null)
                bus.ReceiveEndpoint($"dispatch.client.{Guid.NewGuid():N}", queue => Follow(queue, fleet, consume));
        });

    public static IBusControl OnBroker(BrokerAddress broker, Action<IRabbitMqBusFactoryConfigurator> configure) =>
        Bus.Factory.CreateUsingRabbitMq(bus =>
        {
            broker.Configure(bus);
            UseRawJson(bus);
            configure(bus);
        });

    public static async Task StartAsync(IBusControl bus, BrokerAddress? broker, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(BrokerTimeout);
        try
        {
            await bus.StartAsync(patience.Token);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested && broker is not null)
        {
            throw broker.Unreachable(error);
        }
    }

    /// <summary>Deliveries that are still unstored when patience ends stay unacknowledged, and the broker keeps them.</summary>
    public static async Task StopAsync(IBusControl bus) =>
        await Task.WhenAny(bus.StopAsync(CancellationToken.None), Task.Delay(BrokerTimeout / 3));

    /// <summary>RabbitMQ 4 makes the consumer with the highest priority the active one. Drawn by lot, priorities spread the queues over the workers.</summary>
    public static void ConsumeEvents(
        IReceiveEndpointConfigurator endpoint,
        int priority,
        MessageHandler<RawMessage> consume
    )
    {
        if (endpoint is IRabbitMqReceiveEndpointConfigurator queue)
        {
            foreach (var (name, value) in Partitioning.QueueArguments)
                queue.SetQueueArgument(name, value);
            queue.ConsumerPriority = priority;
        }
        Consume(endpoint, Prefetch, consume);
    }

    /// <summary>A queue of what one fleet publishes.</summary>
    public static void Follow(IReceiveEndpointConfigurator endpoint, string fleet, MessageHandler<RawMessage> consume)
    {
        ((IRabbitMqReceiveEndpointConfigurator)endpoint).Bind(PlanExchange, binding =>
            (binding.ExchangeType, binding.RoutingKey) = ("topic", $"{fleet}.*")
        );
        ConsumePrivately(endpoint, consume);
    }

    /// <summary>A queue that goes with the connection, consumed one message at a time and so in order.</summary>
    public static void ConsumePrivately(IReceiveEndpointConfigurator endpoint, MessageHandler<RawMessage> consume)
    {
        var queue = (IRabbitMqReceiveEndpointConfigurator)endpoint;
        queue.Durable = false;
        queue.AutoDelete = true;
        queue.Exclusive = true;
        Consume(endpoint, 1, consume);
    }

    private static void Consume(IReceiveEndpointConfigurator queue, int atOnce, MessageHandler<RawMessage> consume)
    {
        queue.ConfigureConsumeTopology = false;
        queue.PublishFaults = false;
        queue.PrefetchCount = Prefetch;
        queue.ConcurrentMessageLimit = atOnce;
        queue.RethrowFaultedMessages();
        queue.Handler(consume);
    }

    private static void UseRawJson(IBusFactoryConfigurator bus)
    {
        bus.ClearSerialization();
        bus.AddSerializer(new RawJson());
        bus.AddDeserializer(new RawJson(), isDefault: true);
    }
}
