using System.Text;
using Dispatch.Contracts.Reading;
using Dispatch.Web.Http;
using Dispatch.Worker;
using Dispatch.Worker.Fleets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Dispatch.Web.Map;

/// <summary>
/// What the page asks of a fleet beside the public routes: its scene, its trails, what it has learnt and a vehicle's
/// past.
/// </summary>
internal static class SceneRoutes
{
    public static void Map(WebApplication app, WorkerParts parts)
    {
        Serve("scene", asked =>
            Scene.Of(asked.Fleet, asked.Replans, Times.ToSeconds(parts.Clock.GetUtcNow())) with
            {
                Streets = SceneStreets.Of(
                    parts.Roads.Map,
                    asked.Fleet.Facts.Travel(),
                    asked.Fleet.Facts.Traffic.Values
                ),
            }
        );
        Serve("trails", asked => TrailWatch.TrailsOf(asked.Fleet, parts.Clock));
        Serve(
            "learnt",
            asked => LearntView.Of(asked.Fleet.Facts, parts.Roads.Map?.Map, asked.Argument is [var hour] ? hour : null),
            HourOf
        );
        Serve(
            "past",
            asked => VehiclePast.Of(asked.Fleet.Facts, Encoding.UTF8.GetString(asked.Argument)),
            http => Encoding.UTF8.GetBytes(http.Query("vehicle"))
        );

        void Serve(string name, Func<QuestionContext, object> answer, Func<HttpContext, byte[]>? argumentOf = null)
        {
            var question = parts.Questions.Define(name, answer);
            app.MapGet($"/v1/fleets/{{fleet}}/{name}", http =>
                AskAsync(http, parts.Questions, question, argumentOf?.Invoke(http) ?? [])
            );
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
