using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Pictures.Drawing;
using Dispatch.Scheduling.Problems;
using OxyPlot.Axes;

namespace Dispatch.Pictures.Plots;

/// <summary>
/// The picture of a solve: the solution in the form that suits its problem, and how the search came to it.
/// </summary>
internal static class SolutionPlot
{
    private const double ConvergenceHeight = 140;
    private const double DigitWidth = 7;

    public static string Draw(StaticProblem problem, Result result, Theme theme)
    {
        var sheet = new SvgSheet(theme, $"Cost {Captions.Number(result.Cost)}", Summary(result));
        DrawSolution(sheet, problem, result);
        if (result.Convergence is [_, ..] points)
        {
            Point2D[] curve = [.. points.Select(point => new Point2D(point.Seconds, point.Cost))];
            DrawConvergence(sheet, curve, result.Seconds ?? 0);
        }
        return sheet.ToString();
    }

    /// <summary>Draws a worker's solve as it stands. Null if it has no solution.</summary>
    public static string? Draw(StaticProblem problem, SolveReport report, Theme theme)
    {
        var best = (report.Result ?? report.Best)?.Deserialize<Result>(Json.Options);
        if (best is null)
            return null;

        var convergence = (report.Convergence ?? []).Select(point => new ConvergencePoint(point.Seconds, point.Cost));
        var result = best with
        {
            Seconds = report.Seconds ?? best.Seconds,
            Iterations = report.Iterations ?? best.Iterations,
            Convergence = [.. convergence],
        };
        return Draw(problem, result, theme);
    }

    private static string Summary(Result result)
    {
        List<string> parts = [result.Problem];
        if (result.Routes is not null)
            parts.Add(Captions.Count(result.Routes.Length, "route"));
        if ((result.Tour?.Length ?? result.Routes?.Sum(route => route.Stops.Length)) is { } stops)
            parts.Add(Captions.Count(stops, "stop"));
        if (result.Unassigned.Length > 0)
            parts.Add($"{result.Unassigned.Length} unassigned");
        if (result.Algorithm is not null)
            parts.Add($"{result.Algorithm}, {result.Iterations:#,0} iterations in {result.Seconds:0.0#} s");
        if (result.Optimal == true)
            parts.Add("optimal");
        if (!result.Feasible)
            parts.Add($"infeasible: {result.Violations[0]}");
        return string.Join(" · ", parts);
    }

    private static void DrawSolution(SvgSheet sheet, StaticProblem problem, Result result)
    {
        switch (problem)
        {
            case TravelProblem travel:
                sheet.TakeStrip(height: 8);
                RouteMap.Draw(sheet, travel, result);
                break;
            case PathProblem graph:
                PathMap.Draw(sheet, graph, result.Path ?? []);
                break;
            case SchedulingProblem { Instance: Qap qap }:
                AssignmentMap.Draw(sheet, qap, result.Placements ?? []);
                break;
            case SchedulingProblem scheduling:
                GanttChart.Draw(sheet, scheduling.Instance, result.Schedule ?? []);
                break;
        }
    }

    /// <summary>The best cost against time, carried on to the end of the search.</summary>
    private static void DrawConvergence(SvgSheet sheet, Point2D[] curve, double seconds)
    {
        var first = curve[0];
        var last = curve[^1] with { X = Math.Max(seconds, curve[^1].X) };
        var note =
            first.Y == last.Y
                ? "The first solution was never beaten"
                : $"From {Captions.Number(first.Y)} to {Captions.Number(last.Y)}";
        sheet.Heading("Best cost, by seconds", note);

        var min = curve.Min(point => point.Y);
        var max = curve.Max(point => point.Y);
        var slack = Chart.AxisSlack * (max > min ? max - min : Math.Max(1, Math.Abs(max)));
        var costAxis = new LinearAxis { Minimum = min - slack, Maximum = max + slack };
        var longestLabel = $"{costAxis.Maximum:#,0}";
        var indent = Math.Max(Chart.DefaultIndent, Chart.IndentPadding + DigitWidth * longestLabel.Length);

        var chart = new Chart(sheet, ConvergenceHeight, Chart.Between(first.X, last.X), costAxis, indent);
        chart.AddSteps([.. curve, last], sheet.Theme.Accent).Draw();
    }
}
