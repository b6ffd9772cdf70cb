using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>A VROOM request in, and VROOM's answer out.</summary>
internal static class VroomSolver
{
    /// <summary>A small request is searched for a number of ants, which takes far less than the usual second.</summary>
    private const int MostTasksOfSmall = 50;
    private const int AntsForATask = 600;
    private const int FullExploration = 5;

    /// <summary>
    /// A request's or a road server's fault is an answer too. A time or a number of ants in <paramref name="options"/> outranks the request's own options,
    /// and no search takes more than <paramref name="mostSeconds"/>.
    /// </summary>
    public static VroomAnswer Answer(
        string text,
        SolveOptions options,
        IRoadServer? server,
        double mostSeconds = double.PositiveInfinity
    ) => VroomAnswer.Catching(() => Solve(text, options, server, mostSeconds));

    private static VroomAnswer Solve(string text, SolveOptions options, IRoadServer? server, double mostSeconds)
    {
        var clock = Stopwatch.StartNew();
        var problem = VroomProblem.Read(text, new ReadOptions { RoadServer = server });
        var request = problem.Request;
        foreach (var location in request.Options.Geometry ? request.Locations : [])
            VroomTravel.OnGlobe(location, RouteGeometry.Reason);
        var loading = clock.ElapsedMilliseconds;

        var bounded = Bounded(
            request,
            options with
            {
                SecondsUsed = options.SecondsUsed + loading / 1000.0,
            },
            mostSeconds
        );
        var timed = request.Options.PlanMode ? Planned(problem) : Solved(problem, bounded);
        var solving = clock.ElapsedMilliseconds;
        VroomRoute[] routes =
        [
            .. timed.Select(route =>
                RouteReport.Of(problem, route.Vehicle, route.Calls, route.Starts, request.Options.PlanMode) with
                {
                    Geometry = request.Options.Geometry
                        ? RouteGeometry.Of(route.Calls, route.Vehicle.Profile, server)
                        : null,
                }
            ),
        ];
        return Summed(
            problem,
            routes,
            new VroomTimes(loading, solving - loading, clock.ElapsedMilliseconds - solving),
            hasRoads: server is not null
        );
    }

    private static SolveOptions Bounded(VroomRequest request, SolveOptions options, double mostSeconds)
    {
        var asked = request.Options;
        var tasks = request.Tasks.Count();
        options = options with { Threads = Math.Min(options.Threads, asked.Threads ?? int.MaxValue) };
        if (options.Seconds is not null || options.Iterations is not null)
            return options;
        var effort = (1.0 + (asked.Exploration ?? FullExploration)) / (1 + FullExploration);
        var limit = Math.Min(mostSeconds, asked.Seconds ?? double.PositiveInfinity);
        return tasks <= MostTasksOfSmall && limit >= 1
            ? options with
            {
                Iterations = (long)(effort * AntsForATask * tasks),
            }
            : options with
            {
                Seconds = Math.Min(limit, options.SecondsUsed + effort * Math.Clamp(tasks / 100.0, 1, 10)),
            };
    }

    private static List<TimedRoute> Planned(VroomProblem problem) =>
        [
            .. problem
                .Request.Vehicles.Where(vehicle => vehicle.Steps.Length > 0)
                .Select(vehicle =>
                {
                    var calls = VroomCalls.Of(problem, vehicle, vehicle.Steps);
                    var path = $"{vehicle.Path}.steps";
                    var starts = Timetable.LeastViolating(calls, path)
                        ?? throw new InputException(
                            path,
                            $"infeasible route for vehicle {vehicle.Id}: no times meet its service_at, service_after and service_before"
                        );
                    return new TimedRoute(vehicle, calls, starts);
                }),
        ];

    private static List<TimedRoute> Solved(VroomProblem problem, SolveOptions options)
    {
        GivenSteps.EnsureTheyHold(problem);
        var result = Solver.Solve(problem.Routing, options);
        if (!result.Feasible)
            throw new UnreachableException($"the plan failed its check: {result.Violations[0]}");
        var orders = problem.Request.Orders.ToDictionary(order => order.Id);
        return
        [
            .. result
                .Routes!.Zip(result.Plan!.Routes!)
                .OrderBy(route => route.First.Vehicle)
                .Select(route =>
                {
                    var vehicle = problem.Request.Vehicles[route.First.Vehicle - 1];
                    var calls = VroomCalls.Of(problem, vehicle, Array.ConvertAll(route.Second.Stops, Step));
                    return new TimedRoute(
                        vehicle,
                        calls,
                        Timetable.Tightest(calls)
                            ?? throw new UnreachableException($"the route of vehicle {vehicle.Id} could not be timed")
                    );
                }),
        ];

        VroomStep Step(PlannedStop stop)
        {
            if (stop.Order is null)
                return VroomCalls.Step(VroomStepType.Break, ulong.Parse(stop.Break!));
            var task = orders[stop.Order].Tasks[stop.Kind == StopKind.Pickup ? 0 : ^1];
            return VroomCalls.Step(task.Type, task.Id);
        }
    }

    private static VroomAnswer Summed(VroomProblem problem, VroomRoute[] routes, VroomTimes times, bool hasRoads)
    {
        var request = problem.Request;
        HashSet<(VroomStepType, ulong?)> served =
        [
            .. routes.SelectMany(route => route.Steps).Select(step => (step.Type, step.Id)),
        ];
        VroomUnassigned[] unassigned =
        [
            .. request
                .Tasks.Where(task => !served.Contains((task.Type, task.Id)))
                .Select(task => new VroomUnassigned(
                    task.Id,
                    task.Type,
                    task.Description,
                    task.Location.Coordinates,
                    task.Location.Index
                )),
        ];
        var totals = new VroomTotals(
            routes.Sum(route => route.Cost),
            routes.Sum(route => route.Setup),
            routes.Sum(route => route.Service),
            routes.Sum(route => route.Duration),
            routes.Sum(route => route.WaitingTime),
            routes.Sum(route => route.Priority),
            VroomViolation.Merged(routes.SelectMany(route => route.Violations))
        )
        {
            Delivery = Total(route => route.Delivery!),
            Pickup = Total(route => route.Pickup!),
            Distance = problem.ShowsDistances ? routes.Sum(route => route.Distance) : null,
        };
        string[] notes =
        [
            .. problem.Routing.Notes,
            .. request.Options.Geometry && !hasRoads
                ? ["the geometry is straight lines, since there is no road server"]
                : Array.Empty<string>(),
        ];
        return new VroomAnswer(VroomCode.Done)
        {
            Summary = new VroomSummary(totals)
            {
                Routes = routes.Length,
                Unassigned = unassigned.Length,
                ComputingTimes = times,
            },
            Unassigned = unassigned,
            Routes = routes,
            Notes = notes.Length > 0 ? notes : null,
        };

        double[]? Total(Func<VroomRoute, double[]> amount) =>
            request.Vehicles[0].Capacity.Length is > 0 and var size ? Amounts.Sum(routes.Select(amount), size) : null;
    }

    private sealed record TimedRoute(VroomVehicle Vehicle, VroomCall[] Calls, long[] Starts);
}
