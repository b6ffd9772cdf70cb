using Dispatch.Contracts;
using Dispatch.Live;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Events;
using Serilog.Extensions.Logging;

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
        while (shutdown.TryPop(out var stop)) await stop();
    }

    private static Serilog.Core.Logger CreateLog(LogEventLevel level) => new LoggerConfiguration()
        .MinimumLevel.Is(level)
        .MinimumLevel.Override("Microsoft", (LogEventLevel)Math.Max((int)level, (int)LogEventLevel.Warning))
        .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
        .MinimumLevel.Override("MassTransit", LogEventLevel.Error)
        .WriteTo.Console(standardErrorFromLevel: LogEventLevel.Verbose)
        .CreateLogger();

    private async Task StartPartsAsync(WorkerOptions options, CancellationToken cancel)
    {
        var broker = options.RabbitMq is null ? null : BrokerAddress.Parse(options.RabbitMq);
        var warmUp = Task.Run(WarmUp.Run, cancel);
        // A search slice holds a pool thread, and must not make a repair wait for the pool to grow.
        ThreadPool.SetMinThreads(options.Threads + 8, 8);
        var log = CreateLog(options.LogLevel);
        var loggers = new SerilogLoggerFactory(log, dispose: true);
        shutdown.Push(() => Task.Run(loggers.Dispose, CancellationToken.None));

        var embedded = options.Redis is null ? EmbeddedStore.Start(options.Data) : null;
        if (embedded is not null) shutdown.Push(() => Task.Run(embedded.Dispose, CancellationToken.None));
        var redis = await RedisConnection.OpenAsync(embedded?.Configuration ?? RedisConnection.Parse(options.Redis!));
        shutdown.Push(() => redis.CloseAsync());
        if (embedded is not null) await EmbeddedStore.CheckpointAsync(redis);
        var store = new FleetStore(redis, TimeSpan.FromDays(options.HistoryDays));

        LogContext.ConfigureCurrentLogContext(loggers);
        var (broadcast, receipts) = (new Broadcast(), new Receipts());
        EventIntake? intake = null;
        var bus = Buses.ForWorker(broker, delivery => intake!.ConsumeAsync(delivery));
        var outbox = new Outbox(broker is null ? null : bus, broadcast);
        var services = new FleetServices(store, outbox, new SemaphoreSlim(options.Threads), options.Threads, loggers.CreateLogger<FleetHost>());
        var fleets = new FleetRegistry(services);
        intake = new EventIntake(fleets, outbox, receipts, loggers.CreateLogger<EventIntake>());
        var app = CreateApp(options, log);
        shutdown.Push(() => app.DisposeAsync().AsTask());
        var parts = new WorkerParts
        {
            Options = options,
            App = app,
            Loggers = loggers,
            Redis = redis,
            Store = store,
            Broker = broker,
            Bus = bus,
            Events = new EventSender(bus, isEmbedded: broker is null),
            Questions = new Questions(store, fleets),
            Cores = services.Cores,
            BeforeBatch = services.BeforeBatch,
        };
        WorkerFeatures.AddTo(parts);
        await warmUp;
        await Buses.StartAsync(bus, broker, cancel);
        shutdown.Push(async () =>
        {
            // Searches end first, while their plans can still be published. Deliveries in hand are then stored and acknowledged.
            await fleets.StopSearchingAsync();
            await Buses.StopAsync(bus);
            await fleets.DisposeAsync();
        });
        foreach (var name in await store.FleetNamesAsync()) fleets.Of(name);

        foreach (var (queue, configure) in parts.Endpoints) await Buses.ConnectAsync(bus, queue, configure, cancel);
        EventRoutes.Map(app, parts.Events, receipts);
        StreamRoute.Map(app, store, broadcast);
        HealthRoutes.Map(app, () => redis.IsConnected && bus.CheckHealth().Status == BusHealthStatus.Healthy);
        await ListenAsync(app, options.Urls, cancel);
        shutdown.Push(() => app.StopAsync(CancellationToken.None));
        parts.OnStopping.ForEach(shutdown.Push);
        Address = new Uri(app.Urls.First());
        log.Information("Listening on {Urls:l}; RabbitMQ: {Broker:l}; Redis: {Store:l}", string.Join(", ", app.Urls), broker?.ToString() ?? "embedded",
            embedded is null ? string.Join(", ", redis.GetEndPoints().Select(RedisConnection.Describe)) : $"embedded, in {Path.GetFullPath(options.Data)}");
    }

    private static WebApplication CreateApp(WorkerOptions options, Serilog.ILogger log)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(options.Urls).ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = Responses.LargestBody);
        builder.Services.AddRoutingCore().AddSerilog(log).AddSingleton<IHostLifetime, OwnedLifetime>();
        var app = builder.Build();
        app.Use(Responses.AsProblems);
        app.UseRouting();
        return app;
    }

    private static async Task ListenAsync(WebApplication app, string urls, CancellationToken cancel)
    {
        try
        {
            await app.StartAsync(cancel);
        }
        catch (Exception error) when (error is IOException or FormatException or InvalidOperationException or ArgumentException or System.Net.Sockets.SocketException)
        {
            throw new InputException("--urls", $"cannot listen on {Names.Quote(urls)}: {Names.Printable(error.Message)}");
        }
    }

    /// <summary>The command that owns the worker handles signals, so the web host must not.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
