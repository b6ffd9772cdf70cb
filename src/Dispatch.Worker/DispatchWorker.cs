using System.Runtime;
using Dispatch.Live;
using MassTransit;
using Microsoft.Extensions.Logging;
using Serilog.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>
/// The worker's core: the store, the bus and the fleets. Its host calls <see cref="OpenAsync"/>, adds its features,
/// calls <see cref="StartAsync"/>, starts its own parts, and calls <see cref="PrepareToStop"/>. The two share one
/// <see cref="ShutdownStack"/>, so that everything stops in the reverse of that order.
/// </summary>
internal sealed class DispatchWorker(WorkerOptions options, ShutdownStack shutdown)
{
    private readonly BrokerAddress? broker = options.RabbitMq is null ? null : BrokerAddress.Parse(options.RabbitMq);
    private Task warmUp = null!;
    private FleetServices services = null!;
    private FleetRegistry fleets = null!;
    private WorkerMessaging messaging = null!;
    private WorkerParts parts = null!;

    /// <summary>Opens the store and puts the core together. No message is taken yet.</summary>
    public async Task<WorkerParts> OpenAsync(CancellationToken cancel)
    {
        warmUp = Task.Run(WarmUp.Run, cancel);
        // A search slice holds a pool thread, and must not make a repair wait for the pool to grow.
        ThreadPool.SetMinThreads(options.Threads + 8, 8);
        // A blocking full collection would hold up every fleet at once, for a fifth of a second when there are hundreds.
        GCSettings.LatencyMode = GCLatencyMode.SustainedLowLatency;
        var log = WorkerLog.Create(options);
        var loggers = shutdown.Own(new SerilogLoggerFactory(log, dispose: true));
        LogContext.ConfigureCurrentLogContext(loggers);
        var ownLog = loggers.CreateLogger<DispatchWorker>();
        var roads = WorkerRoads.Connect(options, ownLog) is { } server ? shutdown.Own(server) : null;

        var redis = await OpenStoreAsync(ownLog);
        var store = new FleetStore(redis, TimeSpan.FromDays(options.HistoryDays), isEmbedded: options.Redis is null);
        var readiness = new Readiness(ownLog);
        services = new FleetServices(
            store,
            new ParkedEvents(redis),
            new SemaphoreSlim(options.Threads),
            new FleetOptions(Threads: options.Threads, RoadServer: roads),
            options.Limits,
            options.IdleLife,
            readiness,
            shutdown.Own(new WorkerMetrics()),
            loggers.CreateLogger<FleetHost>()
        );
        fleets = new FleetRegistry(services);
        messaging = new WorkerMessaging(broker, options, services, fleets, redis, loggers);
        parts = new WorkerParts
        {
            Options = options,
            Clock = TimeProvider.System,
            Log = log,
            Loggers = loggers,
            Redis = redis,
            Store = store,
            Parked = services.Parked,
            Broker = broker,
            Bus = messaging.Bus,
            Events = messaging.Sender,
            Receipts = messaging.Receipts,
            Questions = messaging.Questions,
            Streams = messaging.Streams,
            Readiness = readiness,
            Cores = services.Cores,
            IsRepairing = () => services.Repairs.Count > 0,
            RoadServer = roads,
        };
        return parts;
    }

    /// <summary>Starts the bus, and with it the fleets.</summary>
    public async Task StartAsync(CancellationToken cancel)
    {
        var readiness = parts.Readiness;
        var redis = parts.Redis;
        services.Metrics.Observe(fleets, readiness);

        await warmUp;
        shutdown.Push(async () =>
        {
            await readiness.DisposeAsync();
            // Searches end first, while their plans can still be published. Deliveries in hand are then stored and acknowledged.
            await fleets.StopSearchingAsync();
            await Buses.StopAsync(messaging.Bus);
            await fleets.DisposeAsync();
        });
        await messaging.StartAsync(parts.Endpoints, cancel);
        var answersPings = readiness.Watch("The store", stop =>
            redis.GetDatabase().PingAsync().WaitAsync(Readiness.ProbeLimit, stop)
        );
        readiness.StoreAnswers = () => redis.IsConnected && answersPings();
    }

    /// <summary>Adds the first steps of stopping, which run while the host, the bus and the store still work.</summary>
    public void PrepareToStop()
    {
        parts.OnStopping.ForEach(shutdown.Push);
        shutdown.Push(() => Task.FromResult(parts.Readiness.IsStopping = true));
    }

    /// <summary>Where the store is, for the log. It holds no password.</summary>
    public string DescribeStore() =>
        options.Redis is null
            ? $"embedded, in {Path.GetFullPath(options.Data)}"
            : string.Join(", ", parts.Redis.GetEndPoints().Select(RedisConnection.Describe));

    private async Task<ConnectionMultiplexer> OpenStoreAsync(ILogger log)
    {
        var embedded = options.Redis is null
            ? shutdown.Own(EmbeddedStore.Start(options.Data, new ErrorsOnly(log)))
            : null;
        var redis = await RedisConnection.OpenAsync(embedded?.Configuration ?? RedisConnection.Parse(options.Redis!));
        shutdown.Push(() => redis.CloseAsync(allowCommandsToComplete: false));
        await (
            embedded is null ? RedisConnection.WarnUnlessDurableAsync(redis, log) : EmbeddedStore.CheckpointAsync(redis)
        );
        return redis;
    }
}
