using Dispatch.Contracts;
using MassTransit;
using Microsoft.Extensions.Logging;

namespace Dispatch.Worker;

/// <summary>Consumes the event queue. A delivery is acknowledged when this returns, which is only once its events are stored.</summary>
internal sealed partial class EventIntake(FleetRegistry fleets, Outbox outbox, Receipts receipts, ILogger log)
{
    /// <summary>Stands in for the fleet of a message that names none.</summary>
    public const string NoFleet = "_";

    public async Task ConsumeAsync(ConsumeContext<RawMessage> delivery)
    {
        var key = Resequencer.Header(delivery, EventSender.FleetHeader) ?? delivery.RoutingKey() ?? "";
        var events = Read(delivery.ReceiveContext.Body.GetBytes());
        var isRouted = Names.IsFleet(key);
        List<IncomingEvent> own = events.FindAll(incoming => isRouted && (incoming.Fleet ?? key) == key);
        var stored = await Resequencer.InOrder(delivery, () => own.Count > 0 ? fleets.Of(key).ApplyAsync(own) : Task.FromResult<EventOutcome[]>([]));
        var outcomes = await stored;

        // A misrouted event never reached its fleet, so its id is not used up and it can be sent again.
        foreach (var stray in events.Where(incoming => !isRouted || (incoming.Fleet ?? key) != key))
        {
            InputError[] errors = stray.Fleet is null ? stray.Errors : [new("fleet", $"is {Names.Quote(stray.Fleet)}, but the routing key is {Names.Quote(key)}; they must be the same"), .. stray.Errors];
            LogMisrouted(log, Names.Quote(key), errors[0]);
            await outbox.PublishAsync([Outgoing.Of(new EventRejected(stray.Fleet ?? NoFleet, stray.Id, RejectionCode.Malformed, errors))]);
        }
        if (Resequencer.Header(delivery, EventSender.ReceiptHeader) is { } receipt) receipts.Deliver(receipt, outcomes);
    }

    private static List<IncomingEvent> Read(byte[] body)
    {
        try
        {
            return EventReader.ReadAll(body);
        }
        catch (Exception error)
        {
            // Whatever went wrong, this delivery must take its turn, or all later ones would wait for it.
            return [new IncomingEvent(null, null, null, null, error is InputException bad ? [.. bad.Errors] : [new InputError("", "the message could not be read")])];
        }
    }

    [LoggerMessage(1, LogLevel.Warning, "Rejected a message with routing key {Key}: {Error}")]
    private static partial void LogMisrouted(ILogger log, string key, InputError error);
}
