using Dispatch.Contracts.Plans;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Fleets;

/// <summary>The answer to a request that drops a fleet's parked events.</summary>
internal sealed record ParkedRemoved(long Removed);

/// <summary>Lets an operator see, drop or retry the events that made a fleet throw.</summary>
internal sealed class ParkedRoutes(WorkerParts parts)
{
    private const string Root = "/v1/fleets/{fleet}/parked";

    private readonly EventSubmitter submitter = new(parts);

    public void Map(WebApplication app)
    {
        app.MapGet(Root, ListAsync);
        app.MapDelete(Root, DropAsync);
        app.MapPost($"{Root}/retry", RetryAsync);
    }

    private async Task ListAsync(HttpContext http) =>
        await http.AnswerAsync(await parts.Parked.ListAsync(http.FleetName()));

    private async Task DropAsync(HttpContext http)
    {
        var fleet = http.FleetName();
        var parked = await parts.Parked.ListAsync(fleet);
        var removed = await parts.Parked.RemoveAsync(fleet, parked.Select(entry => entry.Event.Id!));
        await http.AnswerAsync(new ParkedRemoved(removed));
    }

    private async Task RetryAsync(HttpContext http)
    {
        var fleet = http.FleetName();
        var parked = await parts.Parked.ListAsync(fleet);
        var outcomes = await submitter.ApplyAsync([.. parked.Select(entry => entry.Event)], http.RequestAborted);

        // An event that made the fleet throw again stays parked.
        var settled = outcomes.Where(outcome => outcome.Code != RejectionCode.Internal);
        await parts.Parked.RemoveAsync(fleet, settled.Select(outcome => outcome.Id).OfType<string>());
        await http.AnswerAsync(new EventsApplied(outcomes.LastOrDefault()?.Version ?? 0, outcomes));
    }
}
