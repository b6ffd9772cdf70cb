using System.Threading.Channels;
using Dispatch.Contracts;
using MassTransit;

namespace Dispatch.Worker;

internal sealed class BrokerSolveClient : ISolveClient
{
    private readonly Channel<SolveReport> reports = Channel.CreateUnbounded<SolveReport>();
    private readonly string replyQueue = $"dispatch.client.{Guid.NewGuid():N}";
    private readonly BrokerAddress broker;
    private readonly IBusControl bus;
    private bool hasHeard;

    public BrokerSolveClient(BrokerAddress broker) =>
        (this.broker, bus) = (broker, Buses.OnBroker(broker, bus => bus.ReceiveEndpoint(replyQueue, queue =>
                {
                    // Not exclusive, so that an answer that comes during a reconnection is kept.
                    queue.ConfigureConsumeTopology = false;
                    queue.AutoDelete = true;
                    queue.QueueExpiration = 3 * ISolveClient.Patience;
                    queue.ConcurrentMessageLimit = 1;
                    queue.Handler<RawMessage>(delivery =>
                        reports
                            .Writer.WriteAsync(Json.Read<SolveReport>(delivery.ReceiveContext.Body.GetBytes()))
                            .AsTask()
                    );
                })));

    public async Task SendAsync(SolveRequest request, CancellationToken cancel)
    {
        // The bus would go on trying for a while where there is plainly no broker.
        await Topology.UseAsync(broker, Task.FromResult, cancel);
        await Buses.StartAsync(bus, broker, cancel);
        await PublishAsync(request, cancel);
    }

    public async Task<SolveReport> NextAsync()
    {
        var next = reports.Reader.ReadAsync().AsTask();
        for (var silence = TimeSpan.Zero; await Task.WhenAny(next, Task.Delay(ISolveClient.Patience / 20)) != next; )
        {
            // Once a worker has taken the request, it may wait in the queue for any time.
            silence =
                hasHeard && bus.CheckHealth().Status == BusHealthStatus.Healthy
                    ? TimeSpan.Zero
                    : silence + ISolveClient.Patience / 20;
            if (silence >= ISolveClient.Patience)
                throw new UnreachableException(
                    hasHeard
                        ? $"RabbitMQ at {broker} is no longer answering"
                        : $"no worker took the request from RabbitMQ at {broker}"
                );
        }
        hasHeard = true;
        return await next;
    }

    public Task CancelAsync(string id) => PublishAsync(new SolveCancellation(id), CancellationToken.None);

    public async ValueTask DisposeAsync() => await Buses.StopAsync(bus);

    private async Task PublishAsync(SolveOrder order, CancellationToken cancel)
    {
        try
        {
            var exchange = await bus.GetSendEndpoint(new Uri($"exchange:{BrokerSolvePost.RequestQueue}"));
            await exchange
                .Send(
                    new RawMessage { Body = order.ToBytes() },
                    message =>
                    {
                        // A request that no worker takes in time must not run later, with nobody waiting.
                        message.TimeToLive = ISolveClient.Patience;
                        message.GetPayload<RabbitMqSendContext>().BasicProperties.ReplyTo = replyQueue;
                    },
                    cancel
                )
                .WaitAsync(ISolveClient.Patience, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            throw new UnreachableException($"RabbitMQ at {broker} did not confirm the request", error);
        }
    }
}
