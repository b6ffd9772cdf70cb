using Dispatch.Contracts.Model;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Tests.Routing.Evaluation;

public class TimeOnDutyTests
{
    /// <summary>Both vans are back from a first trip, and could wait at the depot until the window opens.</summary>
    [Fact]
    public void Summaries_and_walks_balance_a_wait_between_trips_alike()
    {
        var depot = Place.OnPlane(0, 0);
        var settings = SearchSettings.Read() with { Balance = new Balance(WorkMeasure.Duration, 0.5) };
        var planner = new RoutePlanner(new RoadConditions(new PlaneTravel()), settings);
        foreach (var id in new[] { "a", "b" })
            planner.SetDuty(Duty.AllOf(new Vehicle(id, depot, depot)).Single() with { Started = 0, Ready = 100 });
        var visit = new Visit(Place.OnPlane(50, 0)) { Windows = [new(900, 1000)] };
        planner.SetJob(new Job(new Order("o") { Delivery = visit }));

        planner.Repair();

        var model = planner.Model;
        var route = model.RoutesInUse.Single(index => model.Routes[index].Count > 0);
        var walker = new RouteEditor(model, owner: 0).Walker;
        var walked = walker.Evaluate(route, [.. model.Sequence(route)], allowedViolation: 0);
        Assert.Equal(850, walker.Departure, tolerance: 1e-3);
        Assert.InRange(walked.Cost, 101, double.MaxValue);
        Assert.Equal(walked.Cost, model.Routes[route].Price.Cost, tolerance: 1e-3);
    }
}
