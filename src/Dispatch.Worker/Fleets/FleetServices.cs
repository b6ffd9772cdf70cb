using Dispatch.Live;
using Dispatch.Roads.Osrm;
using Dispatch.Worker.Configuration;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;
using Dispatch.Worker.Telemetry;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// What all the fleets of a worker share. A fleet holds one of <paramref name="Cores"/> for each slice of search, and
/// they are handed out in turn. It leaves memory when it has been idle for <paramref name="IdleLife"/>.
/// </summary>
internal sealed record FleetServices(
    FleetStore Store,
    ParkedEvents Parked,
    BacklogStore Backlogs,
    SemaphoreSlim Cores,
    FleetOptions Options,
    Limits Limits,
    TimeSpan IdleLife,
    Readiness Readiness,
    WorkerMetrics Metrics,
    TimeProvider Clock,
    ILogger Log
)
{
    public IRoadServer? RoadServer { get; init; }

    public RoadPatience RoadPatience { get; init; } = new(Clock);

    public StoreRetry StoreRetry { get; } = new(Readiness, Clock, Log);

    public Receipts Receipts { get; } = new();

    public FleetThreads Threads { get; } = new(Options.Threads);

    /// <summary>The work that others stand aside for. Once it has overrun, they no longer do.</summary>
    public Holds CoreHolds { get; } = new();

    /// <summary>Batches that are being applied, stored or published.</summary>
    public InFlightCounter Batches { get; } = new();

    /// <summary>Of those, the ones that are being applied.</summary>
    public InFlightCounter Repairs { get; } = new();

    /// <summary>Slices of search that are running.</summary>
    public InFlightCounter Searches { get; } = new();

    /// <summary>A batch never waits for a core, but the searches leave one free for it.</summary>
    public int SpareCores => Options.Threads - Batches.Count - Searches.Count;

    /// <summary>Counts work as under way, until the result is disposed or the work has overrun.</summary>
    public IDisposable Hold(InFlightCounter counter) => CoreHolds.Begin(counter.Enter().Dispose);
}
