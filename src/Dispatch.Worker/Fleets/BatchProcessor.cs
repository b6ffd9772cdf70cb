using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Events;
using Dispatch.Worker.Messaging;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Fleets;

/// <summary>
/// Brings every event of a batch to an outcome, whatever the fleet does with it. An event that makes the fleet throw
/// is parked (set aside in the store for an operator), and the others go through.
/// </summary>
internal sealed partial class BatchProcessor(
    string name,
    FleetHolder holder,
    ILease lease,
    FleetServices services,
    CancellationToken stop
)
{
    /// <summary>Returns an outcome for each event, once all that they caused is stored and published.</summary>
    public async Task<EventOutcome[]> ProcessAsync(IncomingEvent[] events, string? trace)
    {
        List<EventOutcome> outcomes = [];
        while (outcomes.Count < events.Length)
        {
            // A removal ends its batch, so that the store sees the fleet gone and forgets its history.
            var start = outcomes.Count;
            var removal = Array.FindIndex(events, start, incoming => incoming.Event is FleetRemoved);
            var end = removal < 0 ? events.Length : removal + 1;
            outcomes.AddRange(await ApplyOrBisectAsync(events[start..end], trace));
        }

        outcomes.ForEach(Report);
        return [.. outcomes];
    }

    /// <summary>Halves a batch that makes the fleet throw until the event at fault is alone, and parks that.</summary>
    private async Task<EventOutcome[]> ApplyOrBisectAsync(IncomingEvent[] batch, string? trace)
    {
        EventOutcome[] outcomes = [];
        var wasOpened = false;

        var fault = await holder.RunAsync(ApplyAsync, retryIfTaken: true);
        if (fault is null)
            return outcomes;

        // Left in the queue, the events of a fleet that cannot be opened would soon hold up every other fleet in it.
        if (!wasOpened)
            return await ParkAsync(batch, fault, "the fleet's stored state cannot be opened", trace);
        if (batch.Length == 1)
            return await ParkAsync(batch, fault, "the worker failed on this event", trace);

        var middle = batch.Length / 2;
        var firstHalf = await ApplyOrBisectAsync(batch[..middle], trace);
        var secondHalf = await ApplyOrBisectAsync(batch[middle..], trace);
        return [.. firstHalf, .. secondHalf];

        async Task ApplyAsync()
        {
            // A copy that is held needs no check first: if it is stale, the store refuses its write.
            var fleet = holder.Held ?? await holder.GetOrClaimAsync();
            wasOpened = true;
            outcomes = await fleet.Durable.TryListAsync()
                ? await fleet.ApplyAsync(batch, trace)
                : await RejectAsync(batch, services.Limits.TooManyFleets, trace);
        }
    }

    private async Task<EventOutcome[]> ParkAsync(IncomingEvent[] batch, Exception fault, string cause, string? trace)
    {
        await holder.RunAsync(() =>
            services.StoreRetry.RunAsync(name, () => services.Parked.AddAsync(name, batch, fault), stop)
        );

        var error = new InputError("", $"{cause}; the event is parked at /v1/fleets/{name}/parked");
        return await RejectAsync(batch, new Rejection(RejectionCode.Internal, [error]), trace);
    }

    /// <summary>The fleet never saw these events, so their ids are not used up.</summary>
    private async Task<EventOutcome[]> RejectAsync(IncomingEvent[] batch, Rejection refusal, string? trace)
    {
        var rejections = Array.ConvertAll(batch, incoming =>
            incoming.Event is null
                ? new EventRejected(name, incoming.Id, RejectionCode.Malformed, incoming.Errors)
                : new EventRejected(name, incoming.Id, refusal.Code, refusal.Errors)
        );
        return await lease.PublishRejectionsAsync(rejections, trace);
    }

    private void Report(EventOutcome outcome)
    {
        services.Metrics.CountEvent(outcome.Outcome, outcome.Code);
        if (outcome.Warnings is [var warning, ..])
        {
            services.Metrics.CountMisdatedEvent();
            LogMisdated(services.Log, name, Names.Printable(outcome.Id ?? ""), warning.ToString());
        }
        if (outcome.Errors is null && !services.Log.IsEnabled(LogLevel.Debug))
            return;

        var id = Names.Printable(outcome.Id ?? "");
        var outcomeName = Names.Of(outcome.Outcome);
        if (outcome.Errors is [var error, ..])
            LogRejected(services.Log, name, id, error.ToString());
        else
            LogApplied(services.Log, name, id, outcomeName, outcome.Version);
    }

    [LoggerMessage(21, LogLevel.Warning, "Fleet {Fleet} rejected event '{Event}': {Error}")]
    private static partial void LogRejected(ILogger log, string fleet, string @event, string error);

    [LoggerMessage(410, LogLevel.Warning, "Fleet {Fleet} took event '{Event}' with a warning: {Warning}")]
    private static partial void LogMisdated(ILogger log, string fleet, string @event, string warning);

    [LoggerMessage(22, LogLevel.Debug, "Fleet {Fleet} took event '{Event}' as {Outcome}, in plan {Version}")]
    private static partial void LogApplied(ILogger log, string fleet, string @event, string outcome, long version);
}
