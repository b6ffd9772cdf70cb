using System.Text;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;

namespace Dispatch.Formats.Results;

/// <summary>Writes a result for people, for programs, or in the benchmark sets' own solution formats.</summary>
internal static class ResultWriter
{
    /// <summary>Whether the format can hold this problem's solutions.</summary>
    public static bool Fits(ResultFormat format, StaticProblem problem) =>
        format switch
        {
            ResultFormat.Sol => problem is RoutingProblem { IsOwnFormat: false } or SchedulingProblem,
            ResultFormat.Tour => !problem.IsOwnFormat && problem is (TourProblem or SchedulingProblem { Kind: "sop" }),
            ResultFormat.Csv => problem is TravelProblem or SchedulingProblem,
            ResultFormat.Xlsx => problem is TravelProblem,
            ResultFormat.Geojson => GeoJsonWriter.Fits(problem),
            ResultFormat.Vroom => false,
            _ => true,
        };

    /// <summary>Throws if the format cannot hold this problem's solutions, so that no search is wasted.</summary>
    public static void EnsureFits(ResultFormat format, StaticProblem problem)
    {
        if (!Fits(format, problem))
            throw new InputException("--format", WhyUnfit(format, problem));
    }

    /// <summary>The format must be one that <see cref="Fits"/> the problem.</summary>
    public static string Write(Result result, ResultFormat format, StaticProblem problem) =>
        format switch
        {
            ResultFormat.Json => Json.ToText(result) + "\n",
            ResultFormat.Sol when problem is SchedulingProblem scheduling => SchedulingWriter.Sol(result, scheduling),
            ResultFormat.Sol => CvrplibSol(result, (RoutingProblem)problem),
            ResultFormat.Tour => TsplibTour(result),
            ResultFormat.Csv when problem is SchedulingProblem => SchedulingWriter.Csv(result),
            ResultFormat.Csv => StopListWriter.Write(result, (TravelProblem)problem),
            ResultFormat.Xlsx => Convert.ToBase64String(StopWorkbookWriter.Write(result, (TravelProblem)problem)),
            ResultFormat.Geojson => GeoJsonWriter.Write(result, (TravelProblem)problem),
            _ => PlainTextWriter.Write(result, problem),
        };

    private static string WhyUnfit(ResultFormat format, StaticProblem problem)
    {
        if (format == ResultFormat.Vroom)
            return "VROOM's answer comes from dispatch solve or request, or from a worker's POST /vroom";
        if (format == ResultFormat.Geojson && problem is TravelProblem)
            return "geojson needs coordinates for every place; --plot draws a matrix without them";

        string[] fitting = [.. Enum.GetValues<ResultFormat>().Where(other => Fits(other, problem)).Select(Names.Of)];
        return $"{Names.Of(format)} cannot hold a solution of this {problem.Kind} file; "
            + $"use {string.Join(", ", fitting[..^1])} or {fitting[^1]}";
    }

    /// <summary>A line for each vehicle up to the last that is used, and then the cost.</summary>
    private static string CvrplibSol(Result result, RoutingProblem problem)
    {
        var routes = result.Routes!.ToDictionary(route => route.Vehicle);
        var lastVehicle = routes.Keys.DefaultIfEmpty().Max();

        var text = new StringBuilder();
        for (var vehicle = 1; vehicle <= lastVehicle; vehicle++)
        {
            text.Append($"Route #{vehicle}:");
            foreach (var node in routes.GetValueOrDefault(vehicle)?.Stops ?? [])
                text.Append($" {(long)node - problem.SolOffset}");
            text.Append('\n');
        }
        return text.Append($"Cost {AmountText.Of(result.Cost)}\n").ToString();
    }

    private static string TsplibTour(Result result)
    {
        string[] lines =
        [
            "NAME : dispatch",
            $"COMMENT : Length {AmountText.Of(result.Cost)}",
            "TYPE : TOUR",
            $"DIMENSION : {result.Tour!.Length}",
            "TOUR_SECTION",
            .. result.Tour.Select(node => $"{node}"),
            "-1",
            "EOF",
        ];
        return string.Join('\n', lines) + "\n";
    }
}
