using Dispatch.Contracts;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Worker;

/// <summary>The page, and what it asks of a fleet beside the public routes.</summary>
internal static class MapRoutes
{
    public static void Map(WorkerParts parts)
    {
        PageRoutes.Map(parts);
        Question[] questions =
        [
            parts.Questions.Define("scene", asked =>
                Scene.Of(asked.Fleet, asked.Replans, Times.ToSeconds(DateTimeOffset.UtcNow))
            ),
            parts.Questions.Define("trails", asked => TrailWatch.TrailsOf(asked.Fleet, TimeProvider.System)),
        ];
        foreach (var question in questions)
        {
            parts.App.MapGet($"/v1/fleets/{{fleet}}/{question.Name}", async http =>
                await http.AnswerAsync(
                    await parts.Questions.AskAsync(question, FleetRoutes.FleetOf(http), [], http.RequestAborted),
                    "application/json"
                )
            );
        }
    }
}
