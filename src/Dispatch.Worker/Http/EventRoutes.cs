using Dispatch.Contracts;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Worker;

internal sealed record EventsTaken(string[] Ids);

/// <summary><paramref name="Version"/> is that of the last event's fleet.</summary>
internal sealed record EventsApplied(long Version, EventOutcome[] Outcomes);

internal static class EventRoutes
{
    private const int MostErrors = 200;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static void Map(WebApplication app, EventSender sender, Receipts receipts) => app.MapPost("/v1/events", async http =>
    {
        var wait = http.Request.Query["wait"].ToString().ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "" or "false" or "0" => false,
            _ => throw new InputException("wait", "expected true or false"),
        };
        var events = EventSender.Stamp(Read(await http.BodyAsync()));
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        patience.CancelAfter(Patience);

        List<(Parcel Parcel, Task<EventOutcome[]> Outcomes)> sent = [];
        foreach (var parcel in EventSender.Pack(events))
        {
            var expected = wait || !sender.IsDurable ? receipts.Expect(patience.Token) : default;
            await sender.SendAsync(parcel, expected.Receipt, patience.Token);
            if (expected.Outcomes is not null) sent.Add((parcel, expected.Outcomes));
        }
        var outcomes = new EventOutcome[events.Length];
        foreach (var (parcel, pending) in sent)
        {
            foreach (var (position, outcome) in parcel.Positions.Zip(await pending)) outcomes[position] = outcome;
        }
        await (wait ? http.AnswerAsync(new EventsApplied(outcomes[^1].Version, outcomes)) : http.AnswerAsync(new EventsTaken([.. events.Select(change => change.Id!)]), 202));
    });

    /// <summary>Among several events, an error's path starts with the event's position.</summary>
    private static IEnumerable<FleetEvent> Read(byte[] body)
    {
        var events = EventReader.ReadAll(body);
        InputError[] errors = [.. events.SelectMany((incoming, at) => incoming.Errors.Select(error => events.Count > 1 ? error.Under($"[{at}]") : error)).Take(MostErrors)];
        return errors.Length == 0 ? events.Select(incoming => incoming.Event!) : throw new InputException(errors);
    }
}
