using Dispatch.Contracts;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web;

/// <summary>The page, and what it asks of a fleet beside the public routes.</summary>
internal static class MapRoutes
{
    public static void Map(WebApplication app, WorkerParts parts, WebOptions web)
    {
        PageRoutes.Map(app, web);
        Question[] questions =
        [
            parts.Questions.Define("scene", asked =>
                Scene.Of(asked.Fleet, asked.Replans, Times.ToSeconds(DateTimeOffset.UtcNow))
            ),
            parts.Questions.Define("trails", asked => TrailWatch.TrailsOf(asked.Fleet, TimeProvider.System)),
        ];
        foreach (var question in questions)
        {
            app.MapGet($"/v1/fleets/{{fleet}}/{question.Name}", async http =>
                await http.AnswerAsync(
                    await parts.Questions.AskAsync(question, FleetRoutes.FleetOf(http), [], http.RequestAborted),
                    "application/json"
                )
            );
        }
    }
}
