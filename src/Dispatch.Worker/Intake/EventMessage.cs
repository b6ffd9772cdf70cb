using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Worker.Configuration;
using MassTransit;

namespace Dispatch.Worker.Intake;

/// <summary>A message from an event queue, sorted by whether its events can go to a fleet.</summary>
/// <param name="Events">Those for the fleet that the routing key names, which may yet reject them.</param>
/// <param name="Rejections">The rest. They reach no fleet, so their ids are not used up.</param>
internal sealed record EventMessage(IncomingEvent[] Events, EventRejected[] Rejections)
{
    /// <summary>Stands in for the fleet of a message that names none.</summary>
    private const string NoFleet = "_";

    /// <summary>Never throws: the delivery must take its turn, or all later ones would wait for it.</summary>
    public static EventMessage Read(MessageBody body, string routingKey, Limits limits)
    {
        var (all, isTooLarge) = Parse(body, limits);
        var code = isTooLarge ? RejectionCode.Limit : RejectionCode.Malformed;
        var isDeliverable = !isTooLarge && Names.IsFleet(routingKey);

        List<IncomingEvent> events = [];
        List<EventRejected> rejections = [];
        foreach (var incoming in all)
        {
            if (isDeliverable && (incoming.Fleet is null || incoming.Fleet == routingKey))
                events.Add(incoming);
            else
                rejections.Add(Reject(incoming, code, routingKey));
        }
        return new EventMessage([.. events], [.. rejections]);
    }

    /// <summary>A message that cannot be read counts as one event, which has only errors.</summary>
    private static (List<IncomingEvent> Events, bool IsTooLarge) Parse(MessageBody body, Limits limits)
    {
        try
        {
            if (body.Length > limits.MessageBytes)
                return (Unreadable(new InputError("", limits.MessageTooLarge)), IsTooLarge: true);
            return (EventReader.ReadAll(body.GetBytes()), IsTooLarge: false);
        }
        catch (InputException invalid)
        {
            return (Unreadable([.. invalid.Errors]), IsTooLarge: false);
        }
        catch (Exception)
        {
            return (Unreadable(new InputError("", "the message could not be read")), IsTooLarge: false);
        }
    }

    private static List<IncomingEvent> Unreadable(params InputError[] errors) =>
        [new IncomingEvent(null, null, null, null, errors)];

    private static EventRejected Reject(IncomingEvent incoming, RejectionCode code, string routingKey)
    {
        if (incoming.Fleet is not { } fleet)
        {
            var addressee = Names.IsFleet(routingKey) ? routingKey : NoFleet;
            return new EventRejected(addressee, incoming.Id, code, incoming.Errors);
        }

        var misrouted = new InputError(
            "fleet",
            $"is {Names.Quote(fleet)}, but the routing key is {Names.Quote(routingKey)}; they must be the same"
        );
        return new EventRejected(fleet, incoming.Id, code, [misrouted, .. incoming.Errors]);
    }
}
