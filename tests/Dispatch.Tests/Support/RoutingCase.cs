using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Model;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Tests.Support;

/// <summary>What a search found: its score, the routes that have stops, and the jobs left out.</summary>
internal sealed record CheckedPlan(Score Score, List<CheckedRoute> Routes, List<Job> Unplaced);

/// <summary>A static problem for the route planner, whose every result goes through the plain checker.</summary>
internal sealed record RoutingCase(RoadConditions Roads, Vehicle[] Vehicles, Job[] Jobs)
{
    public Objective Objective { get; init; } = Objective.Cost;

    public SearchSettings Settings { get; init; } = SearchSettings.Read();

    public static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    public CheckedPlan Solve(int ants)
    {
        var planner = Start();
        planner.Improve(Budget.OfAnts(ants));
        planner.EndRound();
        return Check(planner);
    }

    /// <summary>A planner that has made its first plan.</summary>
    public RoutePlanner Start()
    {
        var planner = new RoutePlanner(Roads, Settings, Objective);
        foreach (var duty in Vehicles.SelectMany(Duty.AllOf))
            planner.SetDuty(duty);
        Array.ForEach(Jobs, planner.SetJob);

        planner.Repair();
        return planner;
    }

    public CheckedPlan Check(RoutePlanner planner)
    {
        var travel = new PlainTravel(Roads);
        var routes = planner.TakeChangedRoutes().ConvertAll(sketch => RouteCheck.Run(travel, sketch));
        Assert.Empty(routes.SelectMany(route => route.Violations));

        var steps = routes.SelectMany(route => route.Sketch.Steps).Where(step => step.Job is not null);
        var placed = steps.Select(step => (step.Job!.Id, step.Kind));
        Assert.Equal(StopsOf(Jobs).Order(), placed.Concat(StopsOf(planner.Unplaced)).Order());

        var totals = Totals.Of([.. routes.Select(route => route.Route)], planner.Unplaced);
        Assert.Equal(totals.Cost, planner.Score.Cost, tolerance: 0.01);

        var used = routes.FindAll(route => route.Sketch.Steps.Length > 0);
        return new CheckedPlan(planner.Score, used, [.. planner.Unplaced]);
    }

    private static IEnumerable<(string Id, StopKind Kind)> StopsOf(IEnumerable<Job> jobs) =>
        jobs.SelectMany(job => job.Stops.Select(kind => (job.Id, kind)));
}
