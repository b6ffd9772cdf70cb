using Dispatch.Worker.Clocks;
using MassTransit;

namespace Dispatch.Worker.Transport;

/// <summary>
/// Builds, starts and stops MassTransit buses. They are built by hand and not from a service container, which is where
/// MassTransit's usage telemetry lives, so none is ever sent.
/// </summary>
internal static class Buses
{
    /// <summary>Where producers publish events.</summary>
    public const string EventExchange = "dispatch.events";

    /// <summary>Where fleets publish their plans and other messages.</summary>
    public const string PlanExchange = "dispatch.plans";

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    /// <summary>How long the broker may take to connect, to start a consumer or to confirm a message.</summary>
    public static TimeSpan BrokerTimeout { get; } = TimeSpan.FromSeconds(15);

    /// <summary>With no broker, the same consumers run on the in-memory transport.</summary>
    public static IBusControl ForWorker(BrokerAddress? broker) =>
        broker is null ? Bus.Factory.CreateUsingInMemory(UseRawJson) : OnBroker(broker, _ => { });

    public static IBusControl OnBroker(BrokerAddress broker, Action<IRabbitMqBusFactoryConfigurator> configure) =>
        Bus.Factory.CreateUsingRabbitMq(bus =>
        {
            broker.Configure(bus);
            UseRawJson(bus);
            configure(bus);
        });

    public static async Task StartAsync(
        IBusControl bus,
        BrokerAddress? broker,
        TimeProvider clock,
        CancellationToken cancel
    )
    {
        using var deadline = new Deadline(BrokerTimeout, clock, cancel);
        try
        {
            await bus.StartAsync(deadline.Token);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested && broker is not null)
        {
            throw broker.Unreachable(error);
        }
    }

    /// <summary>Deliveries that are not stored within a few seconds stay unacknowledged, and with the broker.</summary>
    public static Task StopAsync(IBusControl bus, TimeProvider clock) =>
        bus.StopAsync(CancellationToken.None).EndsWithinAsync(StopTimeout, clock);

    private static void UseRawJson(IBusFactoryConfigurator bus)
    {
        bus.ClearSerialization();
        bus.AddSerializer(new RawJsonSerializer());
        bus.AddDeserializer(new RawJsonSerializer(), isDefault: true);
    }
}
