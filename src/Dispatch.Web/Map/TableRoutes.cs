using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Roads;
using Dispatch.Web.Access;
using Dispatch.Web.Http;
using Dispatch.Worker.Solves;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Map;

/// <summary>
/// What the solve view asks beside the public routes: how a file is read, its scene, and a result as a fleet.
/// </summary>
internal sealed class TableRoutes(SolveCoordinator solves, Streets? map)
{
    /// <summary>Where the id is in /v1/solves/{id}/events.</summary>
    private const int IdSegment = 2;

    /// <summary>The page puts the user's choice in its place.</summary>
    private const string FleetName = "unnamed";

    public void Map(WebApplication app)
    {
        app.MapPost("/v1/solves/reading", ReadAsync).Allow(RouteAccess.ChangesNothing);
        app.MapGet("/v1/solves/{id}/scene", GetSceneAsync);
        app.MapGet("/v1/solves/{id}/events", GetEventsAsync);
    }

    private async Task ReadAsync(HttpContext http)
    {
        if (SolveReader.Read(await http.ReadBodyAsync()) is not SolveRequest request)
            throw new InputException("type", "expected solve.requested");
        await http.AnswerAsync(await solves.InspectAsync(request, http.RequestAborted));
    }

    private async Task GetSceneAsync(HttpContext http)
    {
        var solve = await solves.FindAsync(http.PathSegment(IdSegment));
        var problem = solve is null ? null : await solves.ProblemAsync(solve, http.RequestAborted);
        if (problem is not RoutingProblem { Clock: not null } table)
            throw HttpProblem.NotFound("The worker has no table of that solve. Plan it again.");

        var streets = SceneStreets.Of(map, table.Roads.Travel, allTraffic: []);
        await http.AnswerAsync(Scene.Of(table) with { Streets = streets });
    }

    private async Task GetEventsAsync(HttpContext http) =>
        await http.AnswerAsync(
            await EventsOfAsync(http.PathSegment(IdSegment), http.RequestAborted)
                ?? throw HttpProblem.NotFound("The worker has no routes of that solve. Plan them again.")
        );

    private async Task<FleetEvent[]?> EventsOfAsync(string id, CancellationToken cancel)
    {
        if (await solves.FindAsync(id) is not { } solve)
            return null;

        var report = await solves.ReportAsync(solve);
        var plan = report?.Result?.Deserialize<Result>(Json.Options)?.Plan;
        return plan is not null && await solves.ProblemAsync(solve, cancel) is RoutingProblem problem
            ? ResultFleet.EventsOf(problem, plan, FleetName)
            : null;
    }
}
