using System.Collections.Concurrent;
using System.Text;
using Dispatch.Contracts.Events;
using Dispatch.Live;
using Dispatch.Tests.Support;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Fleets;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;
using Dispatch.Worker.Telemetry;
using Microsoft.Extensions.Logging;

namespace Dispatch.Tests.Worker.Fleets;

/// <summary>A worker's fleets on one search thread, with a lease and roads that a test controls.</summary>
internal sealed class TestWorker : IAsyncDisposable, ILogger
{
    private readonly ConcurrentQueue<string> lines = [];

    public TestWorker(IKeyStore keys, TimeProvider? clock = null, HeldRoads? roads = null, Limits? limits = null)
    {
        clock ??= TimeProvider.System;
        Roads = roads ?? new HeldRoads();
        Services = new FleetServices(
            new FleetStore(keys, TimeSpan.FromDays(1)),
            new ParkedEvents(keys, clock),
            new BacklogStore(keys),
            new SemaphoreSlim(1),
            new FleetOptions(HasRoadServer: true),
            limits ?? new Limits(),
            IdleLife: TimeSpan.FromHours(1),
            new Readiness(clock, this),
            new WorkerMetrics(),
            clock,
            this
        )
        {
            RoadServer = Roads,
            RoadPatience = new EndlessPatience(),
        };
        Fleets = new FleetRegistry(Services);
    }

    public FleetServices Services { get; }

    public FleetRegistry Fleets { get; }

    public HeldRoads Roads { get; }

    public TestLease Lease { get; } = new();

    public string Log => string.Join('\n', lines);

    public static byte[] Body(string fleet, IEnumerable<string> events) =>
        Encoding.UTF8.GetBytes(string.Join('\n', events.Select(json => TestFleet.Wire(json, fleet))));

    /// <summary>Delivers the events as one message. It is done when the broker would be acknowledged.</summary>
    public ApplyEvents Deliver(string[] events, string fleet = "f", string? receipt = null, ILease? lease = null)
    {
        var delivery = new ApplyEvents([.. EventReader.ReadAll(Body(fleet, events))], trace: null)
        {
            Receipt = receipt,
        };
        _ = Fleets.PostAsync(fleet, lease ?? Lease, delivery);
        return delivery;
    }

    public async ValueTask DisposeAsync()
    {
        var stopping = Fleets.DisposeAsync();
        Roads.Release();
        await stopping;
        Services.Metrics.Dispose();
        Lease.Dispose();
    }

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => lines.Enqueue(formatter(state, exception));

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;
}
