using System.Diagnostics;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Vroom;
using Dispatch.Roads.Osrm;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Running;

namespace Dispatch.Solving.Vroom;

/// <summary>A VROOM request in, and VROOM's answer out.</summary>
internal static class VroomSolver
{
    /// <summary>A small request is searched for a number of ants, which takes far less than the usual second.</summary>
    private const int MostTasksOfSmallRequest = 50;

    private const int AntsPerTask = 600;

    /// <summary>VROOM's highest level of exploration, which is also its default.</summary>
    private const int FullExploration = 5;

    /// <summary>
    /// A request's or a road server's fault is an answer too. A time or a number of ants in <paramref name="options"/>
    /// outranks the request's own options, and no search takes more than <paramref name="mostSeconds"/>.
    /// </summary>
    public static VroomAnswer Answer(
        string text,
        SolveOptions options,
        IRoadServer? server,
        double mostSeconds = double.PositiveInfinity
    ) => VroomAnswer.CatchFaults(() => AnswerOrThrow(text, options, server, mostSeconds));

    /// <summary>Checks a request that the caller is to search, and gives the options to do that with.</summary>
    public static SolveOptions Prepare(
        VroomProblem problem,
        SolveOptions options,
        double mostSeconds = double.PositiveInfinity
    )
    {
        var request = problem.Request;
        if (request.Options.Geometry)
            EnsureCoordinates(request);
        if (request.Options.PlanMode)
            return options with { Seconds = null, Iterations = 0 };

        GivenRouteValidator.EnsureFeasible(problem);
        return WithBudget(options, request, mostSeconds);
    }

    /// <summary>The answer for what the caller's search has found.</summary>
    public static VroomAnswer Answer(VroomProblem problem, Result result, IRoadServer? server) =>
        VroomAnswer.CatchFaults(() =>
        {
            var solving = (long)((result.Seconds ?? 0) * TimeSpan.MillisecondsPerSecond);
            return AnswerOf(problem, Schedule(problem, () => result), server, new VroomTimes(0, solving, 0));
        });

    private static VroomAnswer AnswerOrThrow(string text, SolveOptions options, IRoadServer? server, double mostSeconds)
    {
        var clock = Stopwatch.StartNew();
        var problem = VroomProblem.Read(text, new ReadOptions { RoadServer = server });
        var loadedAt = clock.ElapsedMilliseconds;

        var secondsUsed = options.SecondsUsed + loadedAt / (double)TimeSpan.MillisecondsPerSecond;
        var prepared = Prepare(problem, options with { SecondsUsed = secondsUsed }, mostSeconds);
        var scheduled = Schedule(problem, () => Solver.Solve(problem.Routing, prepared));
        return AnswerOf(problem, scheduled, server, new VroomTimes(loadedAt, clock.ElapsedMilliseconds - loadedAt, 0));
    }

    /// <summary>Fails before the search, rather than when the routes are drawn.</summary>
    private static void EnsureCoordinates(VroomRequest request)
    {
        foreach (var location in request.Locations)
            VroomTravel.OnGlobe(location, RouteGeometry.Reason);
    }

    private static SolveOptions WithBudget(SolveOptions options, VroomRequest request, double mostSeconds)
    {
        var asked = request.Options;
        options = options with { Threads = Math.Min(options.Threads, asked.Threads ?? int.MaxValue) };
        if (options.Seconds is not null || options.Iterations is not null)
            return options;

        var tasks = request.Tasks.Count();
        var effort = (1.0 + (asked.Exploration ?? FullExploration)) / (1 + FullExploration);
        var timeLimit = Math.Min(mostSeconds, asked.Seconds ?? double.PositiveInfinity);
        if (tasks <= MostTasksOfSmallRequest && timeLimit >= 1)
            return options with { Iterations = (long)(effort * AntsPerTask * tasks) };

        var seconds = options.SecondsUsed + effort * SolveRun.DefaultSeconds(tasks);
        return options with { Seconds = Math.Min(timeLimit, seconds) };
    }

    /// <summary>In plan mode the request's own routes are timed, and no <paramref name="search"/> is needed.</summary>
    private static ScheduledRoute[] Schedule(VroomProblem problem, Func<Result> search) =>
        problem.Request.Options.PlanMode ? ScheduleGivenRoutes(problem) : ScheduleFoundRoutes(problem, search());

    private static ScheduledRoute[] ScheduleGivenRoutes(VroomProblem problem)
    {
        List<ScheduledRoute> routes = [];
        foreach (var vehicle in problem.Request.Vehicles.Where(vehicle => vehicle.Steps.Length > 0))
        {
            var steps = ScaledRouteBuilder.Build(problem, vehicle, vehicle.Steps);
            var path = $"{vehicle.Path}.steps";
            var starts = LeastViolatingSchedule.Find(steps, path)
                ?? throw new InputException(
                    path,
                    $"infeasible route for vehicle {vehicle.Id}: "
                        + "no times meet its service_at, service_after and service_before"
                );
            routes.Add(new ScheduledRoute(vehicle, steps, starts));
        }
        return [.. routes];
    }

    private static ScheduledRoute[] ScheduleFoundRoutes(VroomProblem problem, Result result)
    {
        if (!result.Feasible)
            throw new UnreachableException($"the plan failed its check: {result.Violations[0]}");

        var orders = problem.Request.Orders.ToDictionary(order => order.Id);
        var vehicleNumbers = result.Routes!.Select(route => route.Vehicle);
        List<ScheduledRoute> routes = [];
        foreach (var (number, planned) in vehicleNumbers.Zip(result.Plan!.Routes!).OrderBy(pair => pair.First))
        {
            var vehicle = problem.Request.Vehicles[number - 1];
            var steps = ScaledRouteBuilder.Build(
                problem,
                vehicle,
                [.. planned.Stops.Select(stop => StepOf(stop, orders))]
            );
            var starts = TightestSchedule.Find(steps)
                ?? throw new UnreachableException($"the route of vehicle {vehicle.Id} could not be timed");
            routes.Add(new ScheduledRoute(vehicle, steps, starts));
        }
        return [.. routes];
    }

    private static VroomStep StepOf(PlannedStop stop, Dictionary<string, VroomOrder> orders)
    {
        if (stop.Order is null)
            return ScaledRouteBuilder.FreeStep(VroomStepType.Break, ulong.Parse(stop.Break!));
        var task = orders[stop.Order].Tasks[stop.Kind == StopKind.Pickup ? 0 : ^1];
        return ScaledRouteBuilder.FreeStep(task.Type, task.Id);
    }

    private static VroomRoute Report(VroomProblem problem, ScheduledRoute route, IRoadServer? server)
    {
        var asked = problem.Request.Options;
        var report = RouteReport.Of(problem, route, mayViolate: asked.PlanMode);
        return asked.Geometry ? report with { Geometry = RouteGeometry.Of(route, server) } : report;
    }

    private static VroomAnswer AnswerOf(
        VroomProblem problem,
        ScheduledRoute[] scheduled,
        IRoadServer? server,
        VroomTimes times
    )
    {
        var routing = Stopwatch.StartNew();
        var routes = Array.ConvertAll(scheduled, route => Report(problem, route, server));
        List<string> notes = [.. problem.Routing.Notes];
        if (problem.Request.Options.Geometry && server is null)
            notes.Add("the geometry is straight lines, since there is no road server");

        var unassigned = UnassignedTasks(problem.Request, routes);
        return new VroomAnswer(VroomCode.Done)
        {
            Summary = new VroomSummary(TotalsOf(problem, routes))
            {
                Routes = routes.Length,
                Unassigned = unassigned.Length,
                ComputingTimes = times with { Routing = routing.ElapsedMilliseconds },
            },
            Unassigned = unassigned,
            Routes = routes,
            Notes = notes.Count > 0 ? [.. notes] : null,
        };
    }

    private static VroomUnassigned[] UnassignedTasks(VroomRequest request, VroomRoute[] routes)
    {
        var served = routes.SelectMany(route => route.Steps).Select(step => (step.Type, step.Id)).ToHashSet();
        return [.. request.Tasks.Where(task => !served.Contains((task.Type, task.Id))).Select(Describe)];

        static VroomUnassigned Describe(VroomTask task) =>
            new(task.Id, task.Type, task.Description, task.Location.Coordinates, task.Location.Index);
    }

    private static VroomTotals TotalsOf(VroomProblem problem, VroomRoute[] routes)
    {
        var loadKinds = problem.Request.Vehicles[0].Capacity.Length;
        return new VroomTotals(
            routes.Sum(route => route.Cost),
            routes.Sum(route => route.Setup),
            routes.Sum(route => route.Service),
            routes.Sum(route => route.Duration),
            routes.Sum(route => route.WaitingTime),
            routes.Sum(route => route.Priority),
            VroomViolation.Merged(routes.SelectMany(route => route.Violations))
        )
        {
            Delivery = loadKinds > 0 ? Amounts.Sum(routes.Select(route => route.Delivery!), loadKinds) : null,
            Pickup = loadKinds > 0 ? Amounts.Sum(routes.Select(route => route.Pickup!), loadKinds) : null,
            Distance = problem.ShowsDistances ? routes.Sum(route => route.Distance) : null,
        };
    }
}
