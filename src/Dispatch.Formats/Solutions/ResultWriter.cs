using System.Text;
using Dispatch.Contracts;

namespace Dispatch.Formats;

internal enum ResultFormat
{
    Text,
    Json,
    Sol,
    Tour,
    Csv,
    Geojson,
    Vroom,
}

/// <summary>Writes a result for people, for programs, or in the benchmark sets' own solution formats.</summary>
internal static class ResultWriter
{
    /// <summary>Throws if the format cannot hold this problem's solutions, so that no search is wasted.</summary>
    public static void EnsureFits(ResultFormat format, StaticProblem problem)
    {
        if (Fits(format, problem))
            return;
        if (format == ResultFormat.Vroom)
            throw new InputException(
                "--format",
                "VROOM's answer comes from dispatch solve, or from a worker's POST /vroom"
            );
        if (format == ResultFormat.Geojson && problem is TourProblem or RoutingProblem)
            throw new InputException(
                "--format",
                "geojson needs coordinates for every place; --plot draws a matrix without them"
            );
        string[] fitting = [.. Enum.GetValues<ResultFormat>().Where(other => Fits(other, problem)).Select(Names.Of)];
        throw new InputException(
            "--format",
            $"{Names.Of(format)} cannot hold a solution of this {problem.Kind} file; use {string.Join(", ", fitting[..^1])} or {fitting[^1]}"
        );
    }

    public static string Write(Result result, ResultFormat format, StaticProblem problem) =>
        format switch
        {
            ResultFormat.Json => Json.ToText(result) + "\n",
            ResultFormat.Sol when problem is SchedulingProblem scheduling => SchedulingWriter.Sol(result, scheduling),
            ResultFormat.Csv when problem is SchedulingProblem => SchedulingWriter.Csv(result),
            ResultFormat.Sol => Sol(result, (RoutingProblem)problem),
            ResultFormat.Tour =>
                $"NAME : dispatch\nCOMMENT : Length {Amount(result.Cost)}\nTYPE : TOUR\nDIMENSION : {result.Tour!.Length}\n"
                    + $"TOUR_SECTION\n{string.Concat(result.Tour.Select(node => $"{node}\n"))}-1\nEOF\n",
            ResultFormat.Csv => StopList.Write(result, (TravelProblem)problem),
            ResultFormat.Geojson => GeoJsonWriter.Write(result, (TravelProblem)problem),
            _ => Text(result, problem),
        };

    public static bool Fits(ResultFormat format, StaticProblem problem) =>
        format switch
        {
            ResultFormat.Sol => problem is RoutingProblem { IsOwnFormat: false } or SchedulingProblem,
            ResultFormat.Tour => problem
                is TourProblem { IsOwnFormat: false }
                    or SchedulingProblem { Kind: "sop", IsOwnFormat: false },
            ResultFormat.Csv => problem is TourProblem or RoutingProblem or SchedulingProblem,
            ResultFormat.Geojson => GeoJsonWriter.Fits(problem),
            ResultFormat.Vroom => false,
            _ => true,
        };

    private static string Amount(double value) => value.ToString("0.######");

    private static string Sol(Result result, RoutingProblem problem)
    {
        var text = new StringBuilder();
        var routes = result.Routes!.ToDictionary(route => route.Vehicle);
        for (var vehicle = 1; vehicle <= routes.Keys.DefaultIfEmpty().Max(); vehicle++)
            text.Append($"Route #{vehicle}:")
                .AppendJoin(
                    "",
                    (routes.GetValueOrDefault(vehicle)?.Stops ?? []).Select(node =>
                        $" {(long)node - problem.SolOffset}"
                    )
                )
                .Append('\n');
        return text.Append($"Cost {Amount(result.Cost)}\n").ToString();
    }

    private static string Text(Result result, StaticProblem problem)
    {
        var verdict =
            !result.Feasible ? "infeasible"
            : result.Optimal == true ? "optimal"
            : "feasible";
        List<string> lines = [$"{result.Problem}: {verdict}, {Summary(result)}"];
        if (result.Algorithm is not null)
            lines.Add($"{result.Algorithm}: {result.Iterations} iterations in {result.Seconds:0.00} s");
        if (result.Note is not null)
            lines.Add(result.Note);
        if (result.StatedCost is { } stated && Math.Abs(stated - result.Cost) > 0.011)
            lines.Add(
                $"The file states a cost of {Amount(stated)}. It may "
                    + $"{(problem is SchedulingProblem ? "be for another --objective or --index" : "be scaled, or need another --rounding")}."
            );
        lines.AddRange(result.Violations.Select(violation => $"Violation: {violation}"));
        if (result.Algorithm is not null)
            lines.AddRange(Solution(result, problem));
        foreach (var (at, other) in (result.Alternatives ?? []).Index())
            lines.AddRange([
                "",
                $"Alternative {at + 1}: {Summary(other)}, {100 * other.Difference:0}% different",
                .. Solution(other, problem),
            ]);
        return string.Concat(lines.Select(line => Names.Printable(line) + "\n"));
    }

    private static string Summary(Result result) =>
        $"cost {Amount(result.Cost)}{(result.Routes is { Length: var count } ? $", {count} route{(count == 1 ? "" : "s")}" : "")}";

    private static List<string> Solution(Result result, StaticProblem problem)
    {
        if (problem is SchedulingProblem scheduling)
            return [.. SchedulingWriter.Text(result, scheduling)];
        List<string> lines = [];
        if (result.Tour is not null)
            lines.Add($"Tour: {string.Join(' ', result.Tour)}");
        if (result.Path is not null)
            lines.Add($"Path: {string.Join(' ', result.Path)}");
        lines.AddRange(
            result.Plan?.Routes is { } planned
                ? planned.Zip(result.Routes!, (route, numbered) =>
                    $"{Departure(route, numbered, (RoutingProblem)problem)}: {string.Join(", ", route.Stops.Select(Describe))}"
                )
                : result.Routes?.Select(route => $"Vehicle {route.Vehicle}: {string.Join(' ', route.Stops)}") ?? []
        );
        lines.AddRange(
            result.Reasons.Select(order => $"Unassigned: {order.Order} ({Names.Of(order.Reason)}: {order.Detail})")
        );
        return lines;
    }

    private static string Departure(PlannedRoute route, ResultRoute numbered, RoutingProblem problem) =>
        problem.Clock is not { } clock
            ? $"{route.Vehicle} leaves {Times.Format(route.Departure)}"
            : $"{(problem.HasUniformFleet ? "Vehicle " : "")}{StopList.DriverOf(numbered, problem)}, {clock.Format(route.Departure)} to {clock.Format(route.End)}"
                + (problem.Roads.Travel is GeoTravel ? $", {route.Distance / 1000:0.0} km" : "");

    private static string Describe(PlannedStop stop) =>
        stop.Kind == StopKind.Delivery ? stop.Order! : $"{Names.Of(stop.Kind)} {stop.Order ?? stop.Break}".TrimEnd();
}
