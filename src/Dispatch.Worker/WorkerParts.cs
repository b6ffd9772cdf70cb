using MassTransit;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace Dispatch.Worker;

/// <summary>What a feature is handed while the worker is put together. The store is open; the bus and HTTP start once all features are added.</summary>
internal sealed record WorkerParts
{
    public required WorkerOptions Options { get; init; }
    public required TimeProvider Clock { get; init; }
    public required Serilog.ILogger Log { get; init; }
    public required ILoggerFactory Loggers { get; init; }
    public required IConnectionMultiplexer Redis { get; init; }
    public required FleetStore Store { get; init; }
    public required ParkedEvents Parked { get; init; }

    /// <summary>Null on the in-memory transport.</summary>
    public required BrokerAddress? Broker { get; init; }
    public required IBus Bus { get; init; }
    public required EventSender Events { get; init; }
    public required Receipts Receipts { get; init; }
    public required Questions Questions { get; init; }
    public required Broadcast Streams { get; init; }
    public required Readiness Readiness { get; init; }

    /// <summary>One for each thread that may search. Hold one for a slice of about 20 ms and then queue again, so that all get their turn.</summary>
    public required SemaphoreSlim Cores { get; init; }

    /// <summary>Some fleet is applying events. Work that can wait should stand aside.</summary>
    public required Func<bool> IsRepairing { get; init; }

    /// <summary>Null if the worker has none.</summary>
    public required OsrmClient? RoadServer { get; init; }

    /// <summary>Queues to consume once the bus runs. With a broker, the configurator is an <see cref="IRabbitMqReceiveEndpointConfigurator"/>.</summary>
    public List<(string Queue, Action<IReceiveEndpointConfigurator> Configure)> Endpoints { get; } = [];

    /// <summary>Run when the worker is told to stop, while HTTP, the bus and the store still work.</summary>
    public List<Func<Task>> OnStopping { get; } = [];
}
