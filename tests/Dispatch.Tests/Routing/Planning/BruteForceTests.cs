using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.RoutingCase;

namespace Dispatch.Tests.Routing.Planning;

/// <summary>
/// The search against every plan that the plain checker accepts, under any rules and on any roads, some of which break
/// the triangle inequality.
/// </summary>
public class BruteForceTests
{
    private const int Orders = 3;

    [Fact]
    public void No_plan_of_a_few_orders_serves_more_or_costs_less() => Seeded.ForAll(60, rng =>
        {
            var day = AnyDay(rng, hasTraffic: false);

            var plan = day.Solve(ants: 500);

            var (leftOut, cost) = BestPlan(day);
            Assert.Equal(leftOut, plan.Unplaced.Count);
            Assert.Equal(cost, plan.Routes.Sum(route => route.Route.Cost), tolerance: 0.01);
        });

    [Fact]
    public void An_order_that_can_be_served_alone_is_served_whatever_the_traffic() => Seeded.ForAll(300, rng =>
        {
            var day = AnyDay(rng, hasTraffic: true);
            var alone = day with { Jobs = day.Jobs[..1] };

            Assert.Equal(BestPlan(alone).LeftOut, alone.Solve(ants: 0).Unplaced.Count);
        });

    /// <summary>Without what only steers the search, and what it decides beside the order of stops.</summary>
    private static RoutingCase AnyDay(Rng rng, bool hasTraffic)
    {
        var world = new RandomWorld(rng, richness: rng.Pick([0.3, 0.6]));
        var roads = new RoadConditions(world.Travel);
        if (hasTraffic)
            roads = roads with { SpeedProfile = world.Profile(), Traffic = [world.Traffic("jam", world.Start)] };

        return new RoutingCase(roads, Many(2, AnyVehicle), Many(Orders, AnyJob));

        Vehicle AnyVehicle(int number)
        {
            var vehicle = world.Vehicle($"v{number}");
            return vehicle with
            {
                Costs = vehicle.Costs with { PerDutyHour = 0 },
                Breaks = [],
                Reload = null,
                Shifts = [.. vehicle.Shifts.Take(1)],
            };
        }

        Job AnyJob(int number)
        {
            var order = world.Order($"o{number}", world.Start);
            return new Job(
                order with
                {
                    Priority = 0,
                    Prize = null,
                    Pickup = order.Pickup is { } pickup ? pickup with { UrgencyPerHour = 0 } : null,
                    Delivery = order.Delivery is { } delivery ? delivery with { UrgencyPerHour = 0 } : null,
                }
            );
        }
    }

    /// <summary>A set of jobs has a bit for each.</summary>
    private static (int LeftOut, double Cost) BestPlan(RoutingCase day)
    {
        var travel = new PlainTravel(day.Roads);
        var sets = Enumerable.Range(0, 1 << day.Jobs.Length).ToList();
        var costs = Array.ConvertAll(day.Vehicles, van => sets.ConvertAll(set => Cheapest(Duty.ForShift(van, 0), set)));

        var plans =
            from first in sets
            from second in sets
            let cost = costs[0][first] + costs[1][second]
            where (first & second) == 0 && double.IsFinite(cost)
            select (day.Jobs.Length - int.PopCount(first | second), cost);
        return plans.Min();

        double Cheapest(Duty duty, int set)
        {
            Job[] jobs = [.. day.Jobs.Where((_, at) => (set >> at & 1) == 1)];
            var routes = Sequences(jobs)
                .Select(steps => RouteCheck.RunEarliest(travel, new RouteSketch(duty, null, steps)));
            return routes.Min(route => route.Violations.Count == 0 ? route.Route.Cost : double.PositiveInfinity);
        }
    }

    /// <summary>Every order of the jobs' stops in which each pickup comes before its delivery.</summary>
    private static IEnumerable<Step[]> Sequences(Job[] jobs)
    {
        if (jobs is not [var job, .. var others])
        {
            return
            [
                [],
            ];
        }

        var added = Array.ConvertAll(job.Stops, kind => Step.Serving(job, kind));
        return from steps in Sequences(others)
            from first in Enumerable.Range(0, steps.Length + 1)
            from second in Enumerable.Range(first, job.IsShipment ? steps.Length + 1 - first : 1)
            select (Step[])[.. steps[..first], added[0], .. steps[first..second], .. added[1..], .. steps[second..]];
    }
}
