using System.Threading.Channels;
using Dispatch.Contracts;
using Dispatch.Contracts.Solves;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Solves;
using Dispatch.Worker.Transport;
using MassTransit;

namespace Dispatch.Worker.Clients;

/// <summary>Asks for a solve through the broker, and hears its reports on a queue of its own.</summary>
internal sealed class BrokerSolveClient : ISolveClient
{
    private static readonly TimeSpan BetweenHealthChecks = TimeSpan.FromSeconds(1);

    /// <summary>The reply queue outlasts any outage that the client itself waits out.</summary>
    private static readonly TimeSpan UnusedQueueLife = 3 * ISolveClient.SilenceLimit;

    private static readonly TimeProvider Clock = TimeProvider.System;

    private readonly Channel<SolveReport> reports = Channel.CreateUnbounded<SolveReport>();
    private readonly string replyQueue = $"dispatch.client.{Guid.NewGuid():N}";
    private readonly BrokerAddress broker;
    private readonly IBusControl bus;
    private bool hasHeardFromWorker;

    public BrokerSolveClient(BrokerAddress broker)
    {
        this.broker = broker;
        bus = Buses.OnBroker(broker, configurator => configurator.ReceiveEndpoint(replyQueue, ConfigureReplyQueue));
    }

    public async Task SendAsync(SolveRequest request, CancellationToken cancel)
    {
        await Topology.RequireReachableAsync(broker, Clock, cancel);
        await Buses.StartAsync(bus, broker, Clock, cancel);
        await PublishAsync(request, cancel);
    }

    public async Task<SolveReport> NextAsync()
    {
        var next = reports.Reader.ReadAsync().AsTask();
        var silence = TimeSpan.Zero;
        while (!await next.EndsWithinAsync(BetweenHealthChecks, Clock))
        {
            // Once a worker has taken the request, it may wait in the queue for any time.
            var isMerelyWaiting = hasHeardFromWorker && bus.CheckHealth().Status == BusHealthStatus.Healthy;
            silence = isMerelyWaiting ? TimeSpan.Zero : silence + BetweenHealthChecks;
            if (silence < ISolveClient.SilenceLimit)
                continue;

            throw new UnreachableException(
                hasHeardFromWorker
                    ? $"RabbitMQ at {broker} is no longer answering"
                    : $"no worker took the request from RabbitMQ at {broker}"
            );
        }

        hasHeardFromWorker = true;
        return await next;
    }

    public Task CancelAsync(string id) => PublishAsync(new SolveCancellation(id), CancellationToken.None);

    public async ValueTask DisposeAsync() => await Buses.StopAsync(bus, Clock);

    /// <summary>The queue is not exclusive, so that an answer that comes during a reconnection is kept.</summary>
    private void ConfigureReplyQueue(IRabbitMqReceiveEndpointConfigurator queue)
    {
        queue.ConfigureConsumeTopology = false;
        queue.AutoDelete = true;
        queue.QueueExpiration = UnusedQueueLife;
        queue.ConcurrentMessageLimit = 1;
        queue.Handler<RawMessage>(ConsumeAsync);
    }

    private Task ConsumeAsync(ConsumeContext<RawMessage> delivery) =>
        reports.Writer.WriteAsync(Json.Read<SolveReport>(delivery.BodyBytes())).AsTask();

    private async Task PublishAsync(SolveOrder order, CancellationToken cancel)
    {
        try
        {
            var exchange = await bus.GetSendEndpoint(new Uri($"exchange:{BrokerSolveTransport.RequestQueue}"));
            var message = new RawMessage { Body = order.ToBytes() };
            await exchange.Send(message, Address, cancel).WaitAsync(ISolveClient.SilenceLimit, Clock, cancel);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            throw new UnreachableException($"RabbitMQ at {broker} did not confirm the request", error);
        }
    }

    private void Address(SendContext<RawMessage> context)
    {
        // A request that no worker takes in time must not run later, with nobody waiting.
        context.TimeToLive = ISolveClient.SilenceLimit;
        context.GetPayload<RabbitMqSendContext>().BasicProperties.ReplyTo = replyQueue;
    }
}
