using Dispatch.Contracts;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web;

internal sealed record EventsTaken(string[] Ids);

/// <summary><paramref name="Version"/> is that of the last event's fleet.</summary>
internal sealed record EventsApplied(long Version, EventOutcome[] Outcomes);

internal static class EventRoutes
{
    private const int MostErrors = 200;

    public static void Map(WebApplication app, WorkerParts parts) =>
        app.MapPost("/v1/events", async http =>
            {
                var wait = http.Request.Query["wait"].ToString().ToLowerInvariant() switch
                {
                    "true" or "1" => true,
                    "" or "false" or "0" => false,
                    _ => throw new InputException("wait", "expected true or false"),
                };
                var events = EventSender.Stamp(Read(await http.BodyAsync()));
                foreach (var fleet in events.Select(change => change.Fleet).Distinct())
                    Doorkeeper.GrantOf(http).Require(fleet);
                var outcomes = await SendAsync(parts, events, wait, http.RequestAborted);
                await (
                    wait
                        ? http.AnswerAsync(new EventsApplied(outcomes[^1].Version, outcomes))
                        : http.AnswerAsync(new EventsTaken([.. events.Select(change => change.Id!)]), 202)
                );
            })
            .Allow(RouteAccess.AnyFleet);

    /// <summary>Returns once the events would survive a crash. With <paramref name="wait"/>, once they are applied, with their outcomes.</summary>
    public static async Task<EventOutcome[]> SendAsync(
        WorkerParts parts,
        FleetEvent[] events,
        bool wait,
        CancellationToken cancel
    )
    {
        List<Parcel> parcels = [.. EventSender.Pack(events)];
        // Written out again, with its id, an event can be longer than it came.
        if (parcels.Exists(parcel => parcel.Body.Length > parts.Options.Limits.MessageBytes))
            throw Responses.TooLarge(parts.Options.Limits);
        parts.Readiness.RequireAll();
        using var deadline = new Deadline(Receipts.ReplyTimeout, parts.Clock, cancel);
        List<(Parcel Parcel, Task<Reply> Reply)> sent = [];
        foreach (var parcel in parcels)
        {
            var expected = wait || !parts.Events.IsDurable ? parts.Receipts.Expect(deadline.Token) : default;
            await parts
                .Events.SendAsync(parcel, expected.Receipt, deadline.Token)
                .WaitAsync(Buses.BrokerTimeout, parts.Clock, deadline.Token);
            if (expected.Reply is not null)
                sent.Add((parcel, expected.Reply));
        }
        var outcomes = new EventOutcome[events.Length];
        foreach (var (parcel, reply) in sent)
        {
            // A worker with lower limits may have refused the whole message with one outcome.
            var answered = Json.Read<EventOutcome[]>((await reply).Open());
            foreach (var (index, position) in parcel.Positions.Index())
                outcomes[position] = answered[Math.Min(index, answered.Length - 1)] with { Id = events[position].Id };
        }
        return outcomes;
    }

    /// <summary>Among several events, an error's path starts with the event's position.</summary>
    private static IEnumerable<FleetEvent> Read(byte[] body)
    {
        var events = EventReader.ReadAll(body);
        InputError[] errors =
        [
            .. events
                .SelectMany(
                    (incoming, at) => incoming.Errors.Select(error => events.Count > 1 ? error.Under($"[{at}]") : error)
                )
                .Take(MostErrors),
        ];
        return errors.Length == 0 ? events.Select(incoming => incoming.Event!) : throw new InputException(errors);
    }
}
