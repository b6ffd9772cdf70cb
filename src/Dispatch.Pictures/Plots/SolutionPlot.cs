using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Scheduling;
using OxyPlot.Axes;

namespace Dispatch.Pictures;

/// <summary>The picture of a solve: the solution in the form that suits its problem, and how the search came to it.</summary>
internal static class SolutionPlot
{
    public static string Draw(StaticProblem problem, Result result, Theme theme)
    {
        var sheet = new SvgSheet(theme, $"Cost {SvgSheet.Amount(result.Cost)}", Summary(result));
        switch (problem)
        {
            case TravelProblem travel:
                sheet.Take(8);
                RouteMap.Draw(sheet, travel, result);
                break;
            case PathProblem graph:
                PathMap.Draw(sheet, graph, result.Path ?? []);
                break;
            case SchedulingProblem { Instance: Qap qap }:
                AssignmentMap.Draw(sheet, qap, result.Placements ?? []);
                break;
            case SchedulingProblem scheduling:
                Gantt.Draw(sheet, scheduling.Instance, result.Schedule ?? []);
                break;
        }
        if (result.Convergence is [_, ..] points)
            DrawConvergence(
                sheet,
                [.. points.Select(point => new Dot(point.Seconds, point.Cost))],
                result.Seconds ?? 0
            );
        return sheet.ToString();
    }

    /// <summary>Of a worker's solve as it stands. Null if it has no solution.</summary>
    public static string? Draw(StaticProblem problem, SolveReport report, Theme theme) =>
        (report.Result ?? report.Best)?.Deserialize<Result>(Json.Options) is { } best
            ? Draw(
                problem,
                best with
                {
                    Seconds = report.Seconds ?? best.Seconds,
                    Iterations = report.Iterations ?? best.Iterations,
                    Convergence =
                    [
                        .. (report.Convergence ?? []).Select(point => new ConvergencePoint(point.Seconds, point.Cost)),
                    ],
                },
                theme
            )
            : null;

    private static string Summary(Result result) =>
        string.Join(
            " · ",
            (
                (string?[])
                    [
                        result.Problem,
                        result.Routes is { } routes ? SvgSheet.Counted(routes.Length, "route") : null,
                        (result.Tour?.Length ?? result.Routes?.Sum(route => route.Stops.Length)) is { } stops
                            ? SvgSheet.Counted(stops, "stop")
                            : null,
                        result.Unassigned.Length > 0 ? $"{result.Unassigned.Length} unassigned" : null,
                        result.Algorithm is null
                            ? null
                            : $"{result.Algorithm}, {result.Iterations:#,0} iterations in {result.Seconds:0.0#} s",
                        result.Optimal == true ? "optimal" : null,
                        result.Feasible ? null : $"infeasible: {result.Violations[0]}",
                    ]
            ).OfType<string>()
        );

    private static void DrawConvergence(SvgSheet sheet, Dot[] curve, double seconds)
    {
        var first = curve[0];
        var last = curve[^1] with { X = Math.Max(seconds, curve[^1].X) };
        sheet.Heading(
            "Best cost, by seconds",
            first.Y == last.Y
                ? "The first solution was never beaten"
                : $"From {SvgSheet.Amount(first.Y)} to {SvgSheet.Amount(last.Y)}"
        );
        var least = curve.Min(point => point.Y);
        var most = curve.Max(point => point.Y);
        var slack = 0.08 * (most > least ? most - least : Math.Max(1, Math.Abs(most)));
        var costs = new LinearAxis { Minimum = least - slack, Maximum = most + slack };
        var roomForCosts = Math.Max(Chart.UsualIndent, 14 + 7 * $"{most + slack:#,0}".Length);
        new Chart(sheet, 140, Chart.Between(first.X, last.X), costs, roomForCosts)
            .Steps([.. curve, last], sheet.Theme.Accent)
            .Draw();
    }
}
