using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

internal static class RouteSolver
{
    public static StaticSearch Start(RoutingProblem problem, SearchSettings settings, Objective objective)
    {
        var planner = new RoutePlanner(problem.Roads, settings, objective);
        foreach (var duty in problem.Vehicles.SelectMany(Duty.AllOf))
            planner.SetDuty(duty);
        foreach (var job in problem.Jobs)
            planner.SetJob(job);
        foreach (var route in problem.GivenRoutes)
            planner.Seed(new DutyKey(route.Vehicle, 0), route.Stops);
        planner.Repair();
        return new StaticSearch(new RouteSearch(planner), planner.Size, solution =>
            Check(problem, planner.Show(solution), [.. planner.Unplaced.Select(job => job.Id)], [], explain: true)
        )
        {
            Divide = count => Districts.OfRoutes(problem, planner, count),
        };
    }

    public static Result Verify(RoutingProblem problem, Solution solution)
    {
        var jobs = problem
            .Jobs.SelectMany(job =>
                job.Stops.Select(kind => (Node: problem.NodeOf(job, kind), Step: Step.Serving(job, kind)))
            )
            .ToLookup(stop => stop.Node, stop => stop.Step);
        List<string> faults = [];
        List<RouteSketch> sketches = [];
        foreach (var route in solution.Routes.Where(route => route.Stops.Length > 0))
        {
            var known = problem.Vehicles.ElementAtOrDefault(route.Vehicle - 1);
            if (known is null)
                faults.Add($"there is no vehicle {route.Vehicle}; the instance has {problem.Vehicles.Length}");
            // A route beyond a uniform fleet can still be priced.
            if (
                (
                    known
                    ?? (
                        problem.HasUniformFleet && problem.Vehicles.Length > 0
                            ? problem.Vehicles[0] with
                            {
                                Id = route.Vehicle.ToString(),
                            }
                            : null
                    )
                )
                is not { } vehicle
            )
                continue;
            if (route.Shift >= vehicle.ShiftsOrAlways().Length)
            {
                faults.Add($"vehicle {route.Vehicle} has no shift {route.Shift}");
                continue;
            }
            var duty = Duty.Fresh(vehicle, route.Shift);
            if (sketches.Exists(sketch => sketch.Duty.Key == duty.Key))
                faults.Add($"vehicle {route.Vehicle} has more than one route");
            sketches.Add(new RouteSketch(duty, route.Departure, Steps(route, duty, jobs, problem.Roads, faults)));
        }
        return Check(problem, sketches, [.. solution.Unassigned], faults, explain: false);
    }

    private static Step[] Steps(
        StatedRoute route,
        Duty duty,
        ILookup<string, Step> jobs,
        Roads roads,
        List<string> faults
    )
    {
        List<Step> steps = [];
        foreach (var stop in route.Stops)
        {
            if (stop.Kind == StopKind.Reload)
                steps.Add(new Step(StopKind.Reload, duty.Vehicle.Start));
            else if (stop.Kind == StopKind.Break && Array.Find(duty.Breaks, pause => pause.Id == stop.Id) is { } pause)
            {
                var isMeasured =
                    stop.Place is not null && !new TravelFit(roads.Travel, null).Measured("", stop.Place).Any();
                steps.Add(
                    new Step(
                        StopKind.Break,
                        isMeasured ? stop.Place!
                            : steps.Count > 0 ? steps[^1].Place
                            : duty.From,
                        Break: pause
                    )
                );
            }
            // A shipment's id stands for its pickup the first time, and for its delivery after that.
            else if (
                stop.Kind != StopKind.Break
                && jobs[stop.Id ?? ""].Where(step => step.Kind == (stop.Kind ?? step.Kind)).ToList() is [_, ..] named
            )
                steps.Add(named.FirstOrDefault(step => !steps.Contains(step), named[^1]));
            else
                faults.Add(
                    $"vehicle {route.Vehicle} visits {Names.Quote(stop.Id ?? "")}, which is no stop of the instance"
                );
        }
        return [.. steps];
    }

    /// <summary>A benchmark must serve every order without a prize. Dispatch's own format may list one as unassigned.</summary>
    private static Result Check(
        RoutingProblem problem,
        List<RouteSketch> sketches,
        HashSet<string> declaredUnassigned,
        List<string> faults,
        bool explain
    )
    {
        var travel = new PlainTravel(problem.Roads);
        CheckedRoute[] routes =
        [
            .. sketches.Where(sketch => sketch.Steps.Length > 0).Select(sketch => RouteCheck.Run(travel, sketch)),
        ];
        var visits = routes
            .SelectMany(route => route.Sketch.Steps)
            .Where(step => step.Job is not null)
            .CountBy(step => (step.Job!.Id, step.Kind))
            .ToDictionary();
        Job[] leftOut = [.. problem.Jobs.Where(job => !job.Stops.Any(kind => visits.ContainsKey((job.Id, kind))))];
        var numbers = problem.Vehicles.Index().ToDictionary(vehicle => vehicle.Item.Id, vehicle => vehicle.Index + 1);
        int Number(CheckedRoute route, int rank) =>
            explain && problem.HasUniformFleet ? rank + 1
            : numbers.TryGetValue(route.Route.Vehicle, out var number) ? number
            : int.Parse(route.Route.Vehicle);

        faults.AddRange(
            routes.SelectMany(
                (route, rank) =>
                    route.Violations.Select(violation =>
                        $"vehicle {(problem.IsOwnFormat ? Names.Quote(route.Route.Vehicle) : Number(route, rank))} {violation.Message}"
                    )
            )
        );
        faults.AddRange(
            visits
                .Where(visit => visit.Value > 1)
                .Select(visit => $"{Names.Quote(visit.Key.Id)} is visited {visit.Value} times")
        );
        faults.AddRange(
            leftOut
                .Where(job => job.Order.Prize is null && !(problem.IsOwnFormat && declaredUnassigned.Contains(job.Id)))
                .Select(job => $"{Names.Quote(job.Id)} is not served")
        );

        Duty[] duties = [.. problem.Vehicles.Take(problem.HasUniformFleet ? 1 : int.MaxValue).SelectMany(Duty.AllOf)];
        Unassigned[] reasons = explain
            ?
            [
                .. leftOut
                    .Where(job => problem.IsOwnFormat || job.Order.Prize is null)
                    .Select(job => Reasons.Explain(job, duties, travel)),
            ]
            : [];
        PlannedRoute[] planned =
        [
            .. routes.Select(
                (route, rank) =>
                    explain && problem.HasUniformFleet ? route.Route with { Vehicle = $"{rank + 1}" } : route.Route
            ),
        ];
        var totals = Totals.Of(planned, leftOut);
        return new Result(problem.Kind, totals.Cost, [.. faults])
        {
            Routes =
            [
                .. routes.Select(
                    (route, rank) =>
                        new ResultRoute(
                            Number(route, rank),
                            Nodes(route),
                            route.Route.Departure,
                            route.Route.Cost,
                            route.Route.Shift
                        )
                ),
            ],
            Unassigned =
            [
                .. leftOut
                    .SelectMany(job => job.Stops.Select(kind => problem.NodeOf(job, kind)).Distinct())
                    .Select(node => Solver.Show(problem, node)),
            ],
            Reasons = reasons,
            Plan = problem.IsOwnFormat
                ? new Plan("static", 1, planned.Select(route => route.Departure).DefaultIfEmpty().Min(), 0)
                {
                    Routes = planned,
                    Unassigned = reasons,
                    Totals = totals,
                }
                : null,
        };

        object[] Nodes(CheckedRoute route) =>
            [
                .. route
                    .Sketch.Steps.Where(step => step.Job is not null)
                    .Select(step => Solver.Show(problem, problem.NodeOf(step.Job!, step.Kind))),
            ];
    }
}
