using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.RoutingCase;

namespace Dispatch.Tests.Routing.Search;

/// <summary>Rounds that are long enough for ants to cross plans that cannot be driven.</summary>
public class PenaltyScheduleTests
{
    private const int Orders = 200;
    private const int Ants = 400 * Orders;

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    public void A_round_crosses_broken_plans_and_ends_on_a_sound_and_better_one(bool hasWindows, int threads)
    {
        var day = FullVans(hasWindows) with { Settings = SearchSettings.Read() with { Threads = threads } };
        var planner = day.Start();
        var firstCost = planner.Score.Cost;
        var budget = Budget.OfAnts(Ants);

        budget.ShouldPause = () => budget.AntsSpent > 0 && planner.Model.Routes.Any(route => route.Price.Violation > 0);
        planner.Improve(budget);
        Assert.False(budget.IsSpent);
        Assert.Equal((0, 0, 0), planner.Best.Shortfall);

        budget.ShouldPause = null;
        planner.Improve(budget);
        planner.EndRound();
        var plan = day.Check(planner);
        Assert.Empty(plan.Unplaced);
        Assert.InRange(plan.Score.Cost, 0, 0.99 * firstCost);
    }

    [Fact]
    public void A_round_that_is_cut_short_on_a_broken_plan_ends_on_a_sound_one()
    {
        var day = FullVans(hasWindows: true);
        var planner = day.Start();
        var budget = Budget.OfAnts(Ants);
        budget.ShouldPause = () => planner.Model.Routes.Any(route => route.Price.Violation > 0);
        planner.Improve(budget);
        Assert.False(budget.IsSpent);

        planner.EndRound();
        planner.Improve(Budget.OfAnts(Orders));
        planner.EndRound();

        Assert.Empty(day.Check(planner).Unplaced);
    }

    [Fact]
    public void A_short_round_of_a_live_fleet_overloads_routes_after_its_first_batch_and_mends_them()
    {
        var day = FullVans(hasWindows: false);
        var planner = day.Start();

        // As a live fleet has them: they carry a load of nothing, and have not all slid to the same moment.
        foreach (var (at, van) in day.Vehicles.Index())
            planner.SetDuty(Duty.ForShift(van, shift: 0, now: at % 30) with { Load = [0] });
        planner.Repair();
        var budget = Budget.OfAnts(30 * Orders);
        budget.ShouldPause = () => planner.Model.Routes.Any(route => route.Price.Violation > 0);
        planner.Improve(budget);

        Assert.False(budget.IsSpent);
        Assert.InRange(budget.AntsSpent, 3 * Orders, 20 * Orders);

        budget.ShouldPause = null;
        planner.Improve(budget);
        Assert.Equal(0, planner.Score.Violation);
    }

    [Fact]
    public void Vans_whose_shifts_start_apart_are_mixed()
    {
        var day = FullVans(hasWindows: true);
        var planner = day.Start();
        Assert.False(planner.Model.HasMixedVehicles);

        planner.SetDuty(Duty.ForShift(day.Vehicles[0] with { Shifts = [new(20, Window.EndOfTime)] }, shift: 0));

        Assert.True(planner.Model.HasMixedVehicles);
    }

    private static RoutingCase FullVans(bool hasWindows)
    {
        var rng = new Rng(1);
        var depot = Place.OnPlane(50, 50);
        var vans = Many(60, number => new Vehicle($"v{number}", depot, depot) { Capacity = [40] });
        return new RoutingCase(new RoadConditions(new PlaneTravel()), vans, Many(Orders, AnyJob));

        Job AnyJob(int number)
        {
            var opens = rng.Between(100, 500);
            var place = Place.OnPlane(rng.Between(0, 100), rng.Between(0, 100));
            var visit = new Visit(place) { Service = 10, Windows = hasWindows ? [new(opens, opens + 60)] : [] };
            return new Job(new Order($"o{number}") { Load = [1 + rng.Next(9)], Delivery = visit });
        }
    }
}
