using System.Threading.Channels;
using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

internal sealed class BrokerClient : IWorkerClient
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private readonly Channel<FleetMessage> messages = Channel.CreateUnbounded<FleetMessage>();
    private readonly BrokerAddress broker;
    private readonly IBusControl bus;

    private BrokerClient(BrokerAddress broker, string? follow)
    {
        this.broker = broker;
        bus = Buses.ForClient(broker, follow, delivery =>
        {
            if (FleetMessageReader.Read(delivery.ReceiveContext.Body.GetBytes()) is { } message)
                messages.Writer.TryWrite(message);
            return Task.CompletedTask;
        });
    }

    public ChannelReader<FleetMessage> Messages => messages.Reader;

    public static async Task<BrokerClient> ConnectAsync(BrokerAddress broker, string? follow, CancellationToken cancel)
    {
        await Topology.KeepEventsAsync(broker, cancel);
        var client = new BrokerClient(broker, follow);
        await Buses.StartAsync(client.bus, broker, cancel);
        return client;
    }

    public async Task SendAsync(IReadOnlyList<FleetEvent> events, CancellationToken cancel)
    {
        foreach (var parcel in EventSender.Pack(events))
        {
            try
            {
                await new EventSender(bus, Partitioning.One)
                    .SendAsync(parcel, receipt: null, cancel)
                    .WaitAsync(Patience, cancel);
            }
            catch (Exception error) when (!cancel.IsCancellationRequested)
            {
                throw new UnreachableException($"RabbitMQ at {broker} did not confirm the events", error);
            }
        }
    }

    public async ValueTask DisposeAsync() => await Buses.StopAsync(bus);
}
