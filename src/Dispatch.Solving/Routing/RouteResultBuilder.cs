using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Routing;

/// <summary>Times a problem's routes with the plain checker, and makes a result of them.</summary>
internal sealed class RouteResultBuilder
{
    private readonly RoutingProblem problem;
    private readonly bool isFromSearch;
    private readonly PlainTravel travel;
    private readonly CheckedRoute[] routes;

    /// <summary>For each route, the number from 1 by which the result calls its vehicle.</summary>
    private readonly int[] vehicleNumbers;

    private readonly Dictionary<(string Job, StopKind Kind), int> visitCounts;
    private readonly Job[] leftOut;

    /// <summary>
    /// Only a solution that <paramref name="isFromSearch"/> gets reasons for its unassigned orders, and may have its
    /// vehicles numbered anew.
    /// </summary>
    public RouteResultBuilder(RoutingProblem problem, List<RouteSketch> sketches, bool isFromSearch)
    {
        this.problem = problem;
        this.isFromSearch = isFromSearch;
        travel = new PlainTravel(problem.Roads);
        routes =
        [
            .. sketches.Where(sketch => sketch.Steps.Length > 0).Select(sketch => RouteCheck.Run(travel, sketch)),
        ];
        vehicleNumbers = NumberVehicles();

        visitCounts = routes.SelectMany(VisitsOf).CountBy(step => (step.Job!.Id, step.Kind)).ToDictionary();
        leftOut = [.. problem.Jobs.Where(job => !job.Stops.Any(kind => visitCounts.ContainsKey((job.Id, kind))))];
    }

    /// <summary>
    /// Where all vehicles are alike, each shift's routes count from 1, whichever vehicles the search used.
    /// </summary>
    private bool RenumbersVehicles => isFromSearch && problem.HasIdenticalVehicles;

    public Result Build(HashSet<string> declaredUnassigned, List<string> readingFaults)
    {
        var reasons = isFromSearch ? ExplainLeftOut() : [];
        PlannedRoute[] planned = [.. routes.Select(ToPlannedRoute)];
        var totals = Totals.Of(planned, leftOut);
        var unservedNodes = leftOut.SelectMany(job => job.Stops.Select(kind => problem.NodeOf(job, kind)).Distinct());

        return new Result(problem.Kind, totals.Cost, [.. readingFaults, .. Violations(declaredUnassigned)])
        {
            Routes = [.. routes.Select(ToResultRoute)],
            Unassigned = [.. unservedNodes.Select(node => NodeLabel.Of(problem, node))],
            Reasons = reasons,
            Plan = problem.IsOwnFormat ? PlanOf(planned, reasons, totals) : null,
        };
    }

    private static IEnumerable<Step> VisitsOf(CheckedRoute route) =>
        route.Sketch.Steps.Where(step => step.Job is not null);

    private static Plan PlanOf(PlannedRoute[] planned, Unassigned[] reasons, PlanTotals totals)
    {
        var firstDeparture = planned.Select(route => route.Departure).DefaultIfEmpty().Min();
        return new Plan("static", 1, firstDeparture, 0)
        {
            Routes = planned,
            Unassigned = reasons,
            Totals = totals,
        };
    }

    private int[] NumberVehicles()
    {
        if (RenumbersVehicles)
        {
            Dictionary<int, int> routesOfShift = [];
            var shifts = routes.Select(route => route.Route.Shift);
            return [.. shifts.Select(shift => routesOfShift[shift] = routesOfShift.GetValueOrDefault(shift) + 1)];
        }

        // A vehicle beyond the problem's last has its number as its id.
        var numbers = problem.Vehicles.Index().ToDictionary(vehicle => vehicle.Item.Id, vehicle => vehicle.Index + 1);
        var ids = routes.Select(route => route.Route.Vehicle);
        return [.. ids.Select(id => numbers.TryGetValue(id, out var number) ? number : int.Parse(id))];
    }

    private IEnumerable<string> Violations(HashSet<string> declaredUnassigned)
    {
        foreach (var (at, route) in routes.Index())
        {
            var vehicle = problem.IsOwnFormat ? Names.Quote(route.Route.Vehicle) : $"{vehicleNumbers[at]}";
            foreach (var violation in route.Violations)
                yield return $"vehicle {vehicle} {violation.Message}";
        }

        foreach (var (visit, times) in visitCounts.Where(count => count.Value > 1))
            yield return $"{Names.Quote(visit.Job)} is visited {times} times";

        // A benchmark must serve every order without a prize. Dispatch's own format may list one as unassigned.
        foreach (var job in leftOut.Where(job => job.Order.Prize is null))
        {
            if (!problem.IsOwnFormat || !declaredUnassigned.Contains(job.Id))
                yield return $"{Names.Quote(job.Id)} is not served";
        }
    }

    private Unassigned[] ExplainLeftOut()
    {
        var distinctVehicles = problem.HasIdenticalVehicles ? problem.Vehicles.Take(1) : problem.Vehicles;
        var duties = new DutyTypes([.. distinctVehicles.SelectMany(problem.Days.DutiesOf)]);
        var needingReasons = leftOut.Where(job => problem.IsOwnFormat || job.Order.Prize is null);
        return [.. needingReasons.Select(job => UnassignedReasons.Diagnose(job, duties, travel).Unassigned)];
    }

    private PlannedRoute ToPlannedRoute(CheckedRoute route, int at) =>
        RenumbersVehicles ? route.Route with { Vehicle = $"{vehicleNumbers[at]}" } : route.Route;

    private ResultRoute ToResultRoute(CheckedRoute route, int at)
    {
        object[] nodes =
        [
            .. route.Sketch.Steps.Select(problem.NodeOf).OfType<string>().Select(node => NodeLabel.Of(problem, node)),
        ];
        return new ResultRoute(vehicleNumbers[at], nodes, route.Route.Departure, route.Route.Cost, route.Route.Shift);
    }
}
