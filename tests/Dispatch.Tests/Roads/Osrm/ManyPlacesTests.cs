using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Formats.Problems;
using Dispatch.Live;
using Dispatch.Live.Facts;
using Dispatch.Live.Storage;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Roads.Osrm;

/// <summary>More places than a road table measures in full, in a square of 20 km beside the stand-in's island.</summary>
public class ManyPlacesTests
{
    private const int Count = LegRequest.MostInCore + 50;

    private static readonly OsrmTravel Travel = new("car");
    private static readonly Place Depot = Place.OnGlobe(59.9, 10.1);
    private static readonly Place Island = Place.OnGlobe(60.0001, 10.1);
    private static readonly Place[] Places = Scatter(Count, new Rng(1));

    /// <summary>It alone serves a few orders far apart, so its legs are estimates at first.</summary>
    private static readonly Vehicle Specialist = Van("specialist") with { Skills = ["rare"], Capacity = [30] };

    private readonly GridRoads server = new();

    [Fact]
    public void A_large_table_measures_near_legs_and_never_estimates_the_others_too_low()
    {
        Place[] places = [Depot, Island, .. Places];
        var table = RoadTable.Measure(server, LegRequest.For(new(), Travel).Adding(places, places.Length, [Depot]));
        Assert.InRange(server.Cells, 1, Count * Count / 3);
        Assert.All(Places, place => Assert.False(table.IsEstimate(Depot, place) || table.IsEstimate(place, Depot)));
        Assert.All(Places, place => Assert.Equal(RoadLeg.Forbidden, table.Leg(place, Island)));
        Assert.All(table.MeasuredLegs().Where((_, at) => at % 97 == 0), leg =>
            Assert.Equal(GridRoads.Leg(leg.From, leg.To), table.Leg(leg.From, leg.To))
        );

        var ratios = table
            .EstimatesAlong(Places)
            .Select(leg => table.Leg(leg.From, leg.To)!.Value.Seconds / GridRoads.Leg(leg.From, leg.To).Seconds)
            .Order()
            .ToList();
        Assert.InRange(ratios[0], 0.999, 1.1);
        Assert.InRange(ratios[ratios.Count / 2], 1, 1.2);
    }

    [Fact]
    public void The_sweep_finds_the_places_that_comparing_all_would()
    {
        Seeded.ForAll(50, rng =>
        {
            var positions = Array.ConvertAll(Scatter((int)rng.Between(1, 60), rng), Vector.Of);
            var from = Vector.Of(Place.OnGlobe(rng.Between(59.7, 60.1), rng.Between(9.9, 10.3)));
            var all = Enumerable.Range(0, positions.Length);
            var plain = all.OrderBy(number => (positions[number] - from).Norm).Take(5);
            Assert.Equal(plain.Order(), new NearestPlaces(positions, all).To(from, 5).Order());
        });
    }

    [Fact]
    public void A_result_has_no_estimated_leg_and_keeps_its_limits_on_the_measured_ones()
    {
        var van = Van("v") with { MaxDuration = 7000 };
        var jobs = Places.Select((place, at) => new Job(OrderAt(place, at)));
        var roads = new RoadConditions(Travel);
        var problem = new RoutingProblem(
            "cvrp",
            roads,
            [.. RoutingProblem.IdenticalVehicles(150, van), Specialist],
            [.. jobs]
        )
        {
            IsOwnFormat = true,
        };

        var measured = RealRoads.MeasureLegs(problem, new RoadSources(server));
        var cellsBefore = server.Cells;
        var result = Solver.Solve(measured, new SolveOptions { Iterations = 0 });

        Assert.True(server.Cells > cellsBefore);
        Assert.Empty(result.Violations);
        AssertMeasured(result.Plan!);
    }

    [Fact]
    public void A_fleet_measures_the_legs_that_it_plans_and_opens_with_them()
    {
        var fleet = new Fleet("f", new FleetOptions(HasRoadServer: true));
        List<LogEntry> log = [];
        Send([
            new FleetConfigured { Clock = ClockKind.Events, Travel = Travel },
            new VehicleAdded(Specialist),
            .. Enumerable.Range(0, 80).Select(number => new VehicleAdded(Van($"v{number}"))),
            .. Places.Select((place, at) => new OrderPlaced(OrderAt(place, at))),
        ]);
        Assert.Equal("the road server has not answered yet", fleet.Plan!.Estimates!.Detail);

        // Places come and go, and rows are used again.
        Send(Enumerable.Range(0, 200).Select(at => new OrderCancelled($"o{at}")));
        Send(Scatter(200, new Rng(2)).Select((place, at) => new OrderPlaced(OrderAt(place, Count + at))));

        while (fleet.Roads.Legs.Wanted() is { } request)
        {
            fleet.Roads.Legs.Tell(request.Ask(server));
            log.Add(fleet.CatchUp(0)!.Log!);
        }
        Assert.Equal((null, 0), (fleet.Plan.Estimates, fleet.Plan.Unassigned.Length));
        AssertMeasured(fleet.Plan);

        var stored = StoredFormat.Write(fleet.Facts.RoadTable!);
        var fromLog = new RoadTable();
        foreach (var entry in StoredFormat.Read<LogEntry[]>(StoredFormat.Write(log)))
            Array.ForEach(entry.Roads ?? [], fromLog.Apply);
        Assert.Equal(stored, StoredFormat.Write(fromLog));

        var snapshot = StoredFormat.Read<FleetFacts>(StoredFormat.Write(fleet.Facts));
        var restored = new Fleet("f", new FleetOptions(), new StoredFleet(snapshot, [], fleet.Plan, 9, null));
        restored.AdvanceTo(0);
        Assert.Equal(Json.ToText(fleet.Plan.Totals), Json.ToText(restored.Plan!.Totals));
        Assert.Null(restored.Plan.Estimates);

        void Send(IEnumerable<FleetEvent> events)
        {
            var accepted = fleet.Accept([.. events.Select(change => IncomingEvent.Of(change with { Fleet = "f" }))], 0);
            if (fleet.Roads.Legs.Wanted() is { } request)
                fleet.Roads.Legs.Tell(request.Ask(server));
            log.Add(fleet.Repair(accepted).Log!);
        }
    }

    private static Place[] Scatter(int count, Rng rng) =>
        [.. Enumerable.Range(0, count).Select(_ => Place.OnGlobe(rng.Between(59.8, 60), rng.Between(10, 10.2)))];

    private static Vehicle Van(string id) => new(id, Depot, Depot) { Capacity = [30] };

    private static Order OrderAt(Place place, int number) =>
        new($"o{number}")
        {
            Delivery = new Visit(place),
            Load = [1],
            Skills = number % 500 == 499 ? ["rare"] : [],
        };

    private static void AssertMeasured(Plan plan) => Assert.All(plan.Routes!, route =>
        {
            var places = IShapeSource.PlacesOf(route, (Depot, Depot));
            var seconds = places.Zip(places.Skip(1), GridRoads.Leg).Sum(leg => leg.Seconds);
            Assert.Equal(seconds, route.End - route.Departure, tolerance: 0.01);
        });
}
