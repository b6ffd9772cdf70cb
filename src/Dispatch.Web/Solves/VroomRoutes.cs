using System.Text;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Solving;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Dispatch.Web;

/// <summary>The outcome of each event that a request became, and the plan's version after them.</summary>
internal sealed record FleetSeeded(long Version, EventOutcome[] Outcomes, string[] Notes);

/// <summary>Answers as VROOM's HTTP server does, and starts a live fleet from the same request.</summary>
internal static partial class VroomRoutes
{
    public static void Map(WebApplication app, WorkerParts parts, SolveSlots slots)
    {
        // The fleets' client gives up early and fetches shapes later, and an answer has no later.
        var log = parts.Loggers.CreateLogger(typeof(VroomRoutes));
        var roads = parts.Options.Osrm is { } address
            ? new OsrmClient(address, isLive: false, warning => LogRoads(log, warning))
            : null;
        if (roads is not null)
            app.Lifetime.ApplicationStopped.Register(roads.Dispose);

        app.MapPost("/vroom", async http =>
            {
                var (answer, status) = await SolveAsync(http, app, parts, slots, roads);
                await http.AnswerAsync(Encoding.UTF8.GetBytes(answer.ToJson()), "application/json", status);
            })
            .Allow(RouteAccess.ChangesNothing, RouteAccess.AnyFleet);

        app.MapPost("/v1/fleets/{fleet}/vroom", async http =>
        {
            var fleet = FleetRoutes.FleetOf(http);
            var problem = VroomProblem
                .Read(TextFile.Decode(await http.BodyAsync()), new ReadOptions { IsLive = true, RoadServer = roads })
                .Routing;
            var seed = FleetSeed.Of(problem, fleet);
            var outcomes = await EventRoutes.SendAsync(
                parts,
                EventSender.Stamp(seed.Events),
                wait: true,
                http.RequestAborted
            );
            await http.AnswerAsync(new FleetSeeded(outcomes[^1].Version, outcomes, [.. problem.Notes, .. seed.Notes]));
        });
    }

    private static async Task<(VroomAnswer Answer, int Status)> SolveAsync(
        HttpContext http,
        WebApplication app,
        WorkerParts parts,
        SolveSlots slots,
        OsrmClient? roads
    )
    {
        try
        {
            var text = TextFile.Decode(await http.BodyAsync());
            // A worker that is told to stop answers with the best plan so far.
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(
                http.RequestAborted,
                app.Lifetime.ApplicationStopping
            );
            var answer = await slots.RunAsync(
                options => VroomSolver.Answer(text, options, roads, slots.Limits.MostSeconds),
                stop.Token
            );
            return (
                answer,
                answer.Code switch
                {
                    VroomCode.Done => 200,
                    VroomCode.Input => 400,
                    _ => 500,
                }
            );
        }
        catch (BadHttpRequestException bad) when (bad.StatusCode == 413)
        {
            return (
                new VroomAnswer(VroomCode.TooLarge) { Error = Responses.TooLarge(parts.Options.Limits).Message },
                413
            );
        }
        catch (RequestFailedException busy)
        {
            return (new VroomAnswer(VroomCode.Internal) { Error = busy.Message }, HttpProblem.StatusOf(busy.Kind));
        }
    }

    [LoggerMessage(90, LogLevel.Warning, "{Warning}")]
    private static partial void LogRoads(ILogger log, string warning);
}
