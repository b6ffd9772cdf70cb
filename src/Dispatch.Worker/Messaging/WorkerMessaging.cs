using MassTransit;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>Puts a worker's bus together: what it sends, the queues that it consumes, and the watch on the broker.</summary>
internal sealed class WorkerMessaging
{
    private readonly BrokerAddress? broker;
    private readonly Partitioning partitioning;
    private readonly Consumers consumers;
    private readonly Takeover takeover;
    private readonly EventIntake intake;
    private readonly Readiness readiness;
    private readonly ILogger log;
    private readonly bool mayRepartition;

    public WorkerMessaging(
        BrokerAddress? broker,
        WorkerOptions options,
        FleetServices services,
        FleetRegistry fleets,
        IConnectionMultiplexer redis,
        ILoggerFactory loggers
    )
    {
        this.broker = broker;
        readiness = services.Readiness;
        mayRepartition = options.Repartition;
        log = loggers.CreateLogger<EventIntake>();
        // With no broker there is one worker, and nothing to spread.
        partitioning = broker is null ? Partitioning.One : new Partitioning(options.Partitions);
        Bus = Buses.ForWorker(broker);
        consumers = new Consumers(Bus);
        Sender = new EventSender(Bus, broker is null ? null : partitioning);
        Streams = new Broadcast(broker is null ? null : consumers);
        Questions = new Questions(services, fleets, Sender, Receipts);
        takeover = new Takeover(redis, services.Store, Sender, Receipts, log);
        intake = new EventIntake(services, fleets, Questions, Receipts, takeover, new SoleLease(Streams), log);
    }

    public IBusControl Bus { get; }

    public EventSender Sender { get; }

    public Receipts Receipts { get; } = new();

    public Broadcast Streams { get; }

    public Questions Questions { get; }

    public async Task StartAsync(
        IEnumerable<(string Queue, Action<IReceiveEndpointConfigurator> Configure)> otherEndpoints,
        CancellationToken cancel
    )
    {
        // A plain connection says at once, and exactly, why it failed.
        if (broker is not null)
            await Topology.UseAsync(broker, Task.FromResult, cancel);
        await Buses.StartAsync(Bus, broker, cancel);
        try
        {
            if (broker is not null)
            {
                await consumers.ConnectAsync(
                    Receipts.Queue,
                    queue => Buses.ConsumePrivately(queue, Receipts.ConsumeAsync),
                    cancel
                );
                await new PartitionChange(broker, Sender, Receipts, ConsumeAsync, log).RunAsync(
                    partitioning,
                    mayRepartition,
                    cancel
                );
            }
            await Task.WhenAll(partitioning.Queues.Select(ConsumeAsync));
            foreach (var (queue, configure) in otherEndpoints)
                await consumers.ConnectAsync(queue, configure, cancel);
        }
        catch (Exception error) when (error is MassTransitException or TimeoutException && broker is not null)
        {
            throw broker.Unreachable(error);
        }
        if (broker is null)
        {
            await takeover.WakeAllAsync(cancel);
            return;
        }
        var takesTicks = readiness.Watch(
            "The connection to RabbitMQ",
            new BrokerWatch(broker, partitioning, consumers, Sender, Receipts).CheckAsync
        );
        readiness.BrokerAnswers = () => takesTicks() && consumers.AreConnected;
        readiness.Watch("Taking up fleets", takeover.WakeIfDueAsync);

        Task<IAsyncDisposable> ConsumeAsync(string name)
        {
            var priority = Random.Shared.Next(1, short.MaxValue);
            var partition =
                partitioning.Count > 1 && partitioning.Queues.Contains(name) ? new Partition(partitioning, name) : null;
            return consumers.ConnectAsync(
                name,
                queue => Buses.ConsumeEvents(queue, priority, delivery => intake.ConsumeAsync(delivery, partition)),
                cancel
            );
        }
    }
}
