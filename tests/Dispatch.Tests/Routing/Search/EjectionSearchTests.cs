using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Problems;
using Dispatch.Routing.Search;
using Dispatch.Routing.TravelTimes;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Support.RoutingCase;

namespace Dispatch.Tests.Routing.Search;

/// <summary>Days that are made from routes with no minute to spare, so that it is known how few vans will do.</summary>
public class EjectionSearchTests
{
    private const int PlantedRoutes = 8;
    private const int StopsInARoute = 10;
    private const int Ants = 15_000;

    private static readonly Place Depot = Place.OnPlane(50, 50);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fleet_first_needs_no_more_vans_than_the_day_was_made_from(bool hasShipments)
    {
        var day = PlantedDay(PlantedRoutes, hasShipments, vans: 30);

        Assert.True(day.Solve(Ants).Routes.Count > PlantedRoutes);
        AssertServesAll(day with { Objective = Objective.FleetFirst }, PlantedRoutes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_fleet_that_is_just_large_enough_serves_every_order(bool hasShipments) =>
        AssertServesAll(PlantedDay(PlantedRoutes, hasShipments, vans: PlantedRoutes), PlantedRoutes);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_attempt_uses_an_idle_van_unless_it_is_for_fewer_routes(bool mayOpenRoutes)
    {
        var day = PlantedDay(routes: 1, hasShipments: false, vans: 2) with { Objective = Objective.FleetFirst };
        var model = day.Start().Model;
        var ant = new FocusedAnt(model, owner: 0, new Rng(1));
        var prices = new AbsencePrices(model);
        prices.Reset([], mayOpenRoutes);
        ant.Prices = prices;

        var orders = model.Graph.Members.ToArray();
        ant.Editor.Begin();
        Assert.All(orders, order => Assert.True(ant.Editor.RemoveOrder(order)));
        ant.Waiting.AddRange(orders);
        ant.Run(orders[0], tolerance: 0);

        Assert.Equal(mayOpenRoutes, model.IsPlaced(orders[0]));
    }

    [Fact]
    public void High_fixed_costs_save_as_many_vans_as_fleet_first()
    {
        var day = PlantedDay(PlantedRoutes, hasShipments: false, vans: 30);
        var costs = Costs.Default with { Fixed = 10_000 };

        AssertServesAll(
            day with
            {
                Vehicles = [.. day.Vehicles.Select(van => van with { Costs = costs })],
            },
            PlantedRoutes
        );
    }

    [Fact]
    public void An_order_that_no_van_can_reach_does_not_keep_routes_from_being_eliminated()
    {
        var day = PlantedDay(PlantedRoutes, hasShipments: false, vans: 30);
        var remote = new Job(
            new Order("remote") { Delivery = new Visit(Place.OnPlane(1e4, 0)) { Windows = [new(0, 9)] } }
        );
        var plan = (day with { Jobs = [.. day.Jobs, remote], Objective = Objective.FleetFirst }).Solve(Ants);

        Assert.Equal([remote], plan.Unplaced);
        Assert.InRange(plan.Routes.Count, 1, PlantedRoutes);
    }

    [Fact]
    public void Threads_eliminate_routes_together()
    {
        const int Routes = 3 * PlantedRoutes;
        var day = PlantedDay(Routes, hasShipments: true, vans: 100) with
        {
            Objective = Objective.FleetFirst,
            Settings = SearchSettings.Read() with { Threads = 3 },
        };
        var plan = day.Solve(3 * Ants);

        Assert.Empty(plan.Unplaced);
        Assert.InRange(plan.Routes.Count, 1, Routes + 1);
    }

    [Fact]
    public void Long_rounds_keep_every_rule_and_never_end_worse_than_they_began() => Seeded.ForAll(25, rng =>
        {
            var world = new RandomWorld(rng);
            var problem = new RoutingCase(
                new RoadConditions(world.Travel) { SpeedProfile = world.Sometimes ? world.Profile() : [] },
                Many(4 + rng.Next(6), number => world.Vehicle($"v{number}")),
                Many(10 + rng.Next(10), number => new Job(world.Order($"o{number}", world.Start)))
            )
            {
                Objective = rng.Pick(Enum.GetValues<Objective>()),
            };

            Assert.True((problem.Solve(ants: 3000).Score - problem.Solve(ants: 0).Score).IsBelow(1e-6));
        });

    private static void AssertServesAll(RoutingCase day, int mostVans)
    {
        var plan = day.Solve(Ants);

        Assert.Empty(plan.Unplaced);
        Assert.InRange(plan.Routes.Count, 1, mostVans);
    }

    private static RoutingCase PlantedDay(int routes, bool hasShipments, int vans)
    {
        var rng = new Rng(1);
        var orders = Many(routes, _ => PlantedVisits(rng))
            .SelectMany(visits => visits.Chunk(hasShipments ? 2 : 1))
            .Select(
                (visits, number) =>
                    new Order($"o{number}") { Pickup = hasShipments ? visits[0] : null, Delivery = visits[^1] }
            );
        return new RoutingCase(
            new RoadConditions(new PlaneTravel()),
            Many(vans, number => new Vehicle($"v{number}", Depot, Depot)),
            [.. orders.Select(order => new Job(order))]
        );
    }

    /// <summary>A random walk, with a narrow window around each arrival.</summary>
    private static Visit[] PlantedVisits(Rng rng)
    {
        const double Service = 30;
        const double Window = 30;
        var place = Depot;
        double time = 0;
        return Many(StopsInARoute, _ =>
        {
            var next = Place.OnPlane(rng.Next(100), rng.Next(100));
            var arrival = time + Geometry.Distance(place, next);
            var opens = Math.Max(0, arrival - Window * rng.NextDouble());
            place = next;
            time = arrival + Service;
            return new Visit(next) { Service = Service, Windows = [new(opens, opens + Window)] };
        });
    }
}
