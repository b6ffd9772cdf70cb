using Dispatch.Contracts.Reading;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Dispatch.Worker.Fleets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Map;

/// <summary>
/// What the page asks of a fleet beside the public routes: its scene, its trails and what it has learnt.
/// </summary>
internal static class SceneRoutes
{
    public static void Map(WebApplication app, WorkerParts parts)
    {
        Serve("scene", asked =>
            Scene.Of(asked.Fleet, asked.Replans, Times.ToSeconds(parts.Clock.GetUtcNow())) with
            {
                Streets = SceneStreets.Of(parts.Roads.Map, asked.Fleet.Facts),
            }
        );
        Serve("trails", asked => TrailWatch.TrailsOf(asked.Fleet, parts.Clock));

        var learnt = parts.Questions.Define("learnt", asked =>
            LearntView.Of(asked.Fleet.Facts, parts.Roads.Map?.Map, asked.Argument is [var hour] ? hour : null)
        );
        app.MapGet("/v1/fleets/{fleet}/learnt", http => AskAsync(http, parts.Questions, learnt, HourOf(http)));

        void Serve(string name, Func<QuestionContext, object> answer)
        {
            var question = parts.Questions.Define(name, answer);
            app.MapGet($"/v1/fleets/{{fleet}}/{name}", http => AskAsync(http, parts.Questions, question, []));
        }
    }

    /// <summary>Empty if the query names none.</summary>
    private static byte[] HourOf(HttpContext http)
    {
        if (!http.Request.Query.TryGetValue("hour", out var text))
            return [];
        return byte.TryParse(text, out var hour) && hour < TimeSpan.HoursPerDay
            ? [hour]
            : throw new InputException("hour", "expected a whole number from 0 to 23");
    }

    private static async Task AskAsync(
        HttpContext http,
        QuestionRouter questions,
        Question question,
        byte[] argument
    ) =>
        await http.AnswerJsonAsync(await questions.AskAsync(question, http.FleetName(), argument, http.RequestAborted));
}
