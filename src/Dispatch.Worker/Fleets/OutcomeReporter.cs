using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Events;
using Dispatch.Worker.Clocks;
using Dispatch.Worker.Failures;
using Dispatch.Worker.Messaging;
using Dispatch.Worker.Store;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker.Fleets;

/// <summary>Tells the metrics, the log and each message's sender what became of one fleet's events.</summary>
internal sealed partial class OutcomeReporter(string fleet, ILease lease, FleetServices services)
{
    /// <summary>Those so far of the message that is being applied, which may take several batches.</summary>
    private readonly List<EventOutcome> outcomes = [];
    private Guid message;

    /// <summary>Call it for each settled batch in order, once all that it caused is published.</summary>
    public void Report(Batch batch)
    {
        foreach (var (waiting, outcome) in batch.Events.Zip(batch.Outcomes!))
        {
            var origin = waiting.Entry.Origin;
            if (origin.Id != message)
                outcomes.Clear();
            message = origin.Id;
            outcomes.Add(outcome);

            Record(outcome, origin);
            if (waiting.EndsMessage)
                Answer(waiting.Delivery, origin);
        }
    }

    /// <summary>A delivery that is still in hand is answered by its consumer, and then acknowledged.</summary>
    private void Answer(ApplyEvents? delivery, EventOrigin origin)
    {
        var isInHand = delivery?.Complete([.. outcomes]) == true;
        if (isInHand || origin.Receipt is not { } receipt)
            return;

        const string Incomplete = "The events are applied, but some by a worker that has gone with their outcomes.";
        var reply =
            outcomes.Count == origin.Events
                ? Reply.Of(outcomes)
                : Reply.Refusing(new RequestFailedException(FailureKind.Unavailable, Incomplete));

        // The fleet does not wait for the broker. A reply that is lost with the lease leaves its sender to time out.
        if (!services.Receipts.TryDeliver(receipt, reply))
            _ = lease.ReplyAsync(receipt, reply);
    }

    private void Record(EventOutcome outcome, EventOrigin origin)
    {
        services.Metrics.CountEvent(outcome.Outcome, outcome.Code);
        if (origin.SentAt is { } sentAt)
        {
            // Another worker's clock may have said when it was sent.
            var milliseconds = Math.Max(0, services.Clock.UnixMilliseconds() - sentAt);
            services.Metrics.RecordLag(eventCount: 1, TimeSpan.FromMilliseconds(milliseconds));
        }

        if (outcome.Warnings is [{ Path: not Upserts.WarningPath } warning, ..])
        {
            services.Metrics.CountMisdatedEvent();
            LogMisdated(services.Log, fleet, Names.Printable(outcome.Id ?? ""), warning.ToString());
        }
        if (outcome.Errors is null && !services.Log.IsEnabled(LogLevel.Debug))
            return;

        var id = Names.Printable(outcome.Id ?? "");
        var outcomeName = Names.Of(outcome.Outcome);
        if (outcome.Errors is [var error, ..])
            LogRejected(services.Log, fleet, id, error.ToString());
        else
            LogApplied(services.Log, fleet, id, outcomeName, outcome.Version);
    }

    [LoggerMessage(21, LogLevel.Warning, "Fleet {Fleet} rejected event '{Event}': {Error}")]
    private static partial void LogRejected(ILogger log, string fleet, string @event, string error);

    [LoggerMessage(410, LogLevel.Warning, "Fleet {Fleet} took event '{Event}' with a warning: {Warning}")]
    private static partial void LogMisdated(ILogger log, string fleet, string @event, string warning);

    [LoggerMessage(22, LogLevel.Debug, "Fleet {Fleet} took event '{Event}' as {Outcome}, in plan {Version}")]
    private static partial void LogApplied(ILogger log, string fleet, string @event, string outcome, long version);
}
