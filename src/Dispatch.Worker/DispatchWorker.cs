using System.Runtime;
using Dispatch.Live;
using MassTransit;
using Microsoft.Extensions.Logging;
using Serilog.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>The running service: store, bus, fleets and HTTP, started in that order and stopped in reverse.</summary>
internal sealed class DispatchWorker : IAsyncDisposable
{
    private readonly Stack<Func<Task>> shutdown = [];

    private DispatchWorker() { }

    /// <summary>Where it listens, with the real port if 0 was asked for.</summary>
    public Uri Address { get; private set; } = null!;

    public static async Task<DispatchWorker> StartAsync(WorkerOptions options, CancellationToken cancel)
    {
        var worker = new DispatchWorker();
        try
        {
            await worker.StartPartsAsync(options, cancel);
            return worker;
        }
        catch
        {
            await worker.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        while (shutdown.TryPop(out var stop))
            await stop();
    }

    private async Task StartPartsAsync(WorkerOptions options, CancellationToken cancel)
    {
        var broker = options.RabbitMq is null ? null : BrokerAddress.Parse(options.RabbitMq);
        var doorkeeper = new Doorkeeper(options);
        var warmUp = Task.Run(WarmUp.Run, cancel);
        // A search slice holds a pool thread, and must not make a repair wait for the pool to grow.
        ThreadPool.SetMinThreads(options.Threads + 8, 8);
        // A blocking full collection would hold up every fleet at once, for a fifth of a second when there are hundreds.
        GCSettings.LatencyMode = GCLatencyMode.SustainedLowLatency;
        var log = Exporters.CreateLog(options);
        var loggers = Owned(new SerilogLoggerFactory(log, dispose: true));
        LogContext.ConfigureCurrentLogContext(loggers);
        var ownLog = loggers.CreateLogger<DispatchWorker>();
        var roads = WorkerRoads.Connect(options, ownLog) is { } server ? Owned(server) : null;

        var redis = await OpenStoreAsync(options, ownLog);
        var store = new FleetStore(redis, TimeSpan.FromDays(options.HistoryDays), isEmbedded: options.Redis is null);
        var readiness = new Readiness(ownLog);
        var services = new FleetServices(
            store,
            new ParkedEvents(redis),
            new SemaphoreSlim(options.Threads),
            new FleetOptions(Threads: options.Threads, RoadServer: roads),
            options.Limits,
            options.IdleLife,
            readiness,
            Owned(new WorkerMetrics()),
            loggers.CreateLogger<FleetHost>()
        );
        var fleets = new FleetRegistry(services);
        var messaging = new WorkerMessaging(broker, options, services, fleets, redis, loggers);
        var app = WebHost.Create(options, log, doorkeeper, readiness);
        shutdown.Push(() => app.DisposeAsync().AsTask());
        var parts = new WorkerParts
        {
            Options = options,
            App = app,
            Loggers = loggers,
            Redis = redis,
            Store = store,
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
        WorkerFeatures.AddTo(parts);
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

        await WebHost.ListenAsync(app, options.Urls, cancel);
        shutdown.Push(() => WebHost.StopAsync(app));
        parts.OnStopping.ForEach(shutdown.Push);
        shutdown.Push(() => Task.FromResult(readiness.IsStopping = true));
        Address = new Uri(app.Urls.First());
        log.Information(
            "Listening on {Urls:l}; RabbitMQ: {Broker:l}; Redis: {Store:l}",
            string.Join(", ", app.Urls),
            broker?.ToString() ?? "embedded",
            options.Redis is null
                ? $"embedded, in {Path.GetFullPath(options.Data)}"
                : string.Join(", ", redis.GetEndPoints().Select(RedisConnection.Describe))
        );
    }

    private async Task<ConnectionMultiplexer> OpenStoreAsync(WorkerOptions options, ILogger log)
    {
        var embedded = options.Redis is null ? Owned(EmbeddedStore.Start(options.Data, new ErrorsOnly(log))) : null;
        var redis = await RedisConnection.OpenAsync(embedded?.Configuration ?? RedisConnection.Parse(options.Redis!));
        shutdown.Push(() => redis.CloseAsync(allowCommandsToComplete: false));
        await (
            embedded is null ? RedisConnection.WarnUnlessDurableAsync(redis, log) : EmbeddedStore.CheckpointAsync(redis)
        );
        return redis;
    }

    private T Owned<T>(T part)
        where T : IDisposable
    {
        shutdown.Push(() => Task.Run(part.Dispose));
        return part;
    }
}
