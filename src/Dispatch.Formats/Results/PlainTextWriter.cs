using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;

namespace Dispatch.Formats.Results;

/// <summary>Writes a result for people: a verdict, any remarks, and then the solution and its alternatives.</summary>
internal static class PlainTextWriter
{
    private const double MetresPerKm = 1000;

    /// <summary>Solution files often round their cost to two decimals.</summary>
    private const double StatedCostTolerance = 0.011;

    public static string Write(Result result, StaticProblem problem)
    {
        var wasSolved = result.Algorithm is not null;
        List<string> lines = [$"{result.Problem}: {Verdict(result)}, {Summary(result)}"];
        if (wasSolved)
            lines.Add($"{result.Algorithm}: {result.Iterations} iterations in {result.Seconds:0.00} s");
        if (result.Note is not null)
            lines.Add(result.Note);
        if (result.StatedCost is { } stated && Math.Abs(stated - result.Cost) > StatedCostTolerance)
            lines.Add(StatedCostRemark(stated, problem));
        lines.AddRange(result.Violations.Select(violation => $"Violation: {violation}"));

        // Whoever verifies a solution has it already.
        if (wasSolved)
            lines.AddRange(SolutionLines(result, problem));
        foreach (var (at, alternative) in (result.Alternatives ?? []).Index())
        {
            lines.Add("");
            lines.Add($"Alternative {at + 1}: {Summary(alternative)}, {100 * alternative.Difference:0}% different");
            lines.AddRange(SolutionLines(alternative, problem));
        }
        return string.Concat(lines.Select(line => Names.Printable(line) + "\n"));
    }

    private static string Verdict(Result result) =>
        result switch
        {
            { Feasible: false } => "infeasible",
            { Optimal: true } => "optimal",
            _ => "feasible",
        };

    private static string Summary(Result result)
    {
        var cost = $"cost {AmountText.Of(result.Cost)}";
        return result.Routes?.Length switch
        {
            null => cost,
            1 => $"{cost}, 1 route",
            var count => $"{cost}, {count} routes",
        };
    }

    private static string StatedCostRemark(double stated, StaticProblem problem)
    {
        var guess =
            problem is SchedulingProblem
                ? "be for another --objective or --index"
                : "be scaled, or need another --rounding";
        return $"The file states a cost of {AmountText.Of(stated)}. It may {guess}.";
    }

    private static IEnumerable<string> SolutionLines(Result result, StaticProblem problem)
    {
        if (problem is SchedulingProblem scheduling)
            return SchedulingWriter.Lines(result, scheduling);

        List<string> lines = [];
        if (result.Tour is not null)
            lines.Add($"Tour: {string.Join(' ', result.Tour)}");
        if (result.Path is not null)
            lines.Add($"Path: {string.Join(' ', result.Path)}");
        lines.AddRange(RouteLines(result, problem));
        foreach (var unassigned in result.Reasons)
            lines.Add($"Unassigned: {unassigned.Order} ({Names.Of(unassigned.Reason)}: {unassigned.Detail})");
        return lines;
    }

    private static IEnumerable<string> RouteLines(Result result, StaticProblem problem)
    {
        if (result.Plan?.Routes is { } planned)
        {
            return planned.Zip(result.Routes!, (route, listed) =>
                TimedRouteLine(route, listed, (RoutingProblem)problem)
            );
        }
        return result.Routes?.Select(route => $"Vehicle {route.Vehicle}: {string.Join(' ', route.Stops)}") ?? [];
    }

    private static string TimedRouteLine(PlannedRoute route, ResultRoute listed, RoutingProblem problem)
    {
        var stops = string.Join(", ", route.Stops.Select(Describe));
        if (problem.Clock is not { } clock)
            return $"{route.Vehicle} leaves {Times.Format(route.Departure)}: {stops}";

        var vehicle = (problem.HasIdenticalVehicles ? "Vehicle " : "") + listed.VehicleName(problem);
        var distance = problem.Roads.Travel is GeoTravel ? $", {route.Distance / MetresPerKm:0.0} km" : "";
        return $"{vehicle}, {clock.Format(route.Departure)} to {clock.Format(route.End)}{distance}: {stops}";
    }

    private static string Describe(PlannedStop stop) =>
        stop.Kind == StopKind.Delivery ? stop.Order! : $"{Names.Of(stop.Kind)} {stop.Order ?? stop.Break}".TrimEnd();
}
