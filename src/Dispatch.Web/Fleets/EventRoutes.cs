using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Access;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Dispatch.Worker.Messaging;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Fleets;

/// <summary>The answer to events that are safely queued.</summary>
internal sealed record EventsTaken(string[] Ids);

/// <summary>The answer to events that are applied. <paramref name="Version"/> is the last event's fleet's.</summary>
internal sealed record EventsApplied(long Version, EventOutcome[] Outcomes);

/// <summary>The route that takes events, for any number of fleets.</summary>
internal sealed class EventRoutes(WorkerParts parts)
{
    private const int MaxErrors = 200;

    private readonly EventSubmitter submitter = new(parts);

    public void Map(WebApplication app) => app.MapPost("/v1/events", PostAsync).Allow(RouteAccess.AnyFleet);

    private async Task PostAsync(HttpContext http)
    {
        var waits = http.WantsToWait();
        var events = EventSender.AssignIds(Read(await http.ReadBodyAsync()));
        var grant = Authorizer.GrantOf(http);
        foreach (var change in events)
            Authorizer.RequireFleet(grant, change.Fleet);

        var outcomes = waits
            ? await submitter.ApplyAsync(events, http.RequestAborted)
            : await submitter.StoreAsync(events, http.PreferredWait(), http.RequestAborted);
        if (outcomes is not null)
        {
            await http.AnswerAsync(new EventsApplied(outcomes[^1].Version, outcomes));
        }
        else
        {
            var taken = new EventsTaken([.. events.Select(change => change.Id!)]);
            await http.AnswerAsync(taken, StatusCodes.Status202Accepted);
        }
    }

    private static IEnumerable<FleetEvent> Read(byte[] body)
    {
        var events = EventReader.ReadAll(body);
        InputError[] errors = [.. events.SelectMany(ErrorsOf).Take(MaxErrors)];
        if (errors.Length > 0)
            throw new InputException(errors);
        return events.Select(incoming => incoming.Event!);

        // Among several events, an error's path starts with the event's position.
        IEnumerable<InputError> ErrorsOf(IncomingEvent incoming, int position) =>
            incoming.Errors.Select(error => events.Count > 1 ? error.Under($"[{position}]") : error);
    }
}
