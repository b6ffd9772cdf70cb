using System.Text;
using Dispatch.Contracts;
using Dispatch.Pictures;
using Dispatch.Worker;
using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web;

/// <summary>A solve's best solution so far, as <c>solve --plot</c> would draw it.</summary>
internal static class SolvePlotRoute
{
    public static void Map(WebApplication app, WorkerParts parts, SolveDesk desk) =>
        app.MapGet("/v1/solves/{id}/plot", async http =>
        {
            var theme = http.Request.Query["theme"].ToString() switch
            {
                "" or "light" => Theme.Light,
                "dark" => Theme.Dark,
                var other => throw new InputException("theme", Names.Unknown("theme", other, ["light", "dark"])),
            };
            var missing = new HttpProblem(
                404,
                $"There is nothing to draw for {Names.Quote(http.Segment(2))}: it has no solution yet, or its instance is no longer kept."
            );
            var solve = await desk.FindAsync(http.Segment(2)) ?? throw missing;
            var report = await desk.ReportAsync(solve) ?? throw missing;
            var svg = SolutionPlot.Draw(
                await desk.ProblemAsync(solve, http.RequestAborted) ?? throw missing,
                report,
                theme
            ) ?? throw missing;
            http.Response.Headers.ContentSecurityPolicy = "default-src 'none'";
            await http.AnswerAsync(Encoding.UTF8.GetBytes(svg), "image/svg+xml");
        });
}
