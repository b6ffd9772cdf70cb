using Dispatch.Worker.Failures;
using Dispatch.Worker.Transport;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Telemetry;

/// <summary>
/// Whether the worker can make events durable just now, so that requests are refused at once and do not wait out an
/// outage. It owns the probes that find that out.
/// </summary>
internal sealed class Readiness(TimeProvider clock, ILogger log) : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly List<HealthProbe> probes = [];

    public Func<bool> StoreAnswers { get; set; } = () => true;

    public Func<bool> BrokerAnswers { get; set; } = () => true;

    /// <summary>Null on the in-memory transport. It is disposed with the probes.</summary>
    public BrokerAlarm? Alarm { get; set; }

    public bool IsStopping { get; set; }

    /// <summary>A store that answers pings may still refuse these fleets' writes.</summary>
    public InFlightCounter FleetsWaitingForStore { get; } = new();

    /// <summary>Why not even stored plans are served. Null when they are.</summary>
    public string? UnservingReason
    {
        get
        {
            if (IsStopping)
                return "The worker is stopping.";
            return StoreAnswers() ? null : "The store is not answering.";
        }
    }

    /// <summary>Why no events are taken. Null when the worker is ready.</summary>
    public string? UnreadyReason
    {
        get
        {
            if (UnservingReason is { } fault)
                return fault;
            if (FleetsWaitingForStore.Count > 0)
                return "The store is not taking writes; its disk or memory may be full.";
            if (Alarm?.Reason is { } shortage)
                return $"RabbitMQ is {shortage}, and takes no messages.";
            if (!BrokerAnswers())
                return "RabbitMQ is not answering.";
            return null;
        }
    }

    /// <summary>Throws unless the store can be read.</summary>
    public void RequireStore()
    {
        if (!StoreAnswers())
            RequireReady();
    }

    /// <summary>Throws unless the worker is ready.</summary>
    public void RequireReady()
    {
        if (UnreadyReason is { } fault)
            throw new RequestFailedException(FailureKind.Unavailable, $"{fault} Try again.");
    }

    /// <summary>Starts a probe that runs until the worker stops. The log calls it by its subject.</summary>
    public HealthProbe StartProbe(string subject, Func<CancellationToken, Task> check)
    {
        var probe = new HealthProbe(subject, check, clock, log, stop.Token);
        probes.Add(probe);
        return probe;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(probes.Select(probe => probe.Running));
        Alarm?.Dispose();
        stop.Dispose();
    }
}
