using Microsoft.AspNetCore.Builder;

namespace Dispatch.Worker;

internal static class HealthRoutes
{
    public static void Map(WebApplication app, Func<bool> isReady)
    {
        app.MapGet("/health/live", http => http.AnswerAsync(new Health("live")));
        app.MapGet("/health/ready", http => isReady() ? http.AnswerAsync(new Health("ready")) : throw new HttpProblem(503, "The store or the broker is not connected."));
    }

    private sealed record Health(string Status);
}
