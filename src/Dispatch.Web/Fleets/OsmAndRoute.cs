using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Access;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Fleets;

/// <summary>The answer to a tracking app. A message with no position has no fixes.</summary>
internal sealed record FixesTaken(int Fixes);

/// <summary>The route that takes fixes from tracking apps, one to a request.</summary>
internal sealed class OsmAndRoute(WorkerParts parts)
{
    private readonly EventSubmitter submitter = new(parts);

    public void Map(WebApplication app) =>
        app.MapMethods("/v1/fleets/{fleet}/osmand", [HttpMethods.Get, HttpMethods.Post], TakeAsync)
            .Allow(RouteAccess.FromTrackingApp);

    /// <summary>
    /// An app sends a fix again until it gets 200, and holds back all later ones meanwhile. So one that the fleet
    /// rejects is still answered with 200, unless the caller asks to wait.
    /// </summary>
    private async Task TakeAsync(HttpContext http)
    {
        var fleet = http.FleetName();
        var waits = http.WantsToWait();
        if (OsmAndReader.Read(http.Request.Query, await http.ReadBodyAsync()) is not { } fix)
        {
            await http.AnswerAsync(new FixesTaken(0));
            return;
        }

        // It has no id, since a repeated fix does no harm, and ids of fixes would crowd out those that matter.
        FleetEvent[] events = [fix with { Fleet = fleet }];
        if (!waits)
            await submitter.StoreAsync(events, longestWait: null, http.RequestAborted);
        else if (await submitter.ApplyAsync(events, http.RequestAborted) is [{ Outcome: Outcome.Rejected } outcome])
            throw new InputException(outcome.Errors!);
        await http.AnswerAsync(new FixesTaken(1));
    }
}
