using Dispatch.Colony;
using Dispatch.Colony.Trails;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Tours;
using Dispatch.Routing.TravelTimes;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Routing.Tours;

/// <summary>The moves and bounds of the tour search, against plain sums and brute force.</summary>
public class TourSearchTests
{
    [Fact]
    public void Flips_match_a_plain_list_and_can_be_undone() => Seeded.ForAll(50, rng =>
        {
            var count = 2 + rng.Next(12);
            var tour = new Tour();
            List<int> plain = [.. Enumerable.Range(0, count)];
            tour.Load([.. plain], count);
            for (var flip = 0; flip < 30; flip++)
            {
                var start = rng.Next(count);
                var length = 1 + rng.Next(count);
                plain = [.. plain.Skip(start), .. plain.Take(start)];
                tour.Flip(plain[0], plain[length - 1]);
                plain.Reverse(0, length);

                Assert.Equal(plain, tour.ToList(plain[0]));
            }

            tour.UndoTo(0);

            Assert.Equal(Enumerable.Range(0, count), tour.ToList(0));
        });

    [Fact]
    public void Local_search_gains_exactly_what_it_says() => Seeded.ForAll(60, rng =>
        {
            var cities = Cities(rng, 5 + rng.Next(60), out var travel);
            var (costs, graph) = CostsAndGraph(cities, travel, 8);
            var tour = new Tour();
            tour.Load(graph.Members, graph.Slots);
            var guide = new CandidateEdges(costs, graph);
            guide.UseNearest();
            if (costs.IsDirected && rng.Chance(0.5))
            {
                new AssignmentBound(costs, [.. graph.Members], graph.Slots).ChooseCandidates(
                    guide,
                    Budget.OfAnts(1),
                    rng
                );
            }
            else if (!costs.IsDirected && rng.Chance(0.5))
            {
                var edges = new SparseEdges(costs, graph, tour, [.. cities.Select(_ => true)]);
                new HeldKarpBound(edges, [.. graph.Members], graph.Slots).ChooseCandidates(guide, 20, Budget.OfAnts(1));
            }

            var descent = new TourDescent(costs, guide, tour) { InTour = [.. cities.Select(_ => true)] };
            var before = costs.Of(tour);
            foreach (var slot in graph.Members)
                descent.Wake(slot);

            Assert.Equal(before - descent.Run(), costs.Of(tour), tolerance: 1e-6);
            Assert.Equal(Enumerable.Range(0, cities.Length), tour.ToList().Order());
        });

    [Theory]
    [InlineData("auto")]
    [InlineData("elitist")]
    public void Small_tours_are_solved_to_the_optimum_that_brute_force_finds(string algorithm) =>
        Seeded.ForAll(30, rng =>
        {
            var cities = Cities(rng, 1 + rng.Next(7), out var travel);
            var parameters = algorithm == "auto" ? null : new Dictionary<string, string> { ["beta"] = "1" };
            var planner = new TourPlanner(new RoadConditions(travel), SearchSettings.Read(algorithm, parameters));
            var plain = new PlainTravel(new RoadConditions(travel));
            foreach (var city in cities)
                planner.SetCity(city.Id, city.Place);

            planner.Repair();
            planner.Improve(Budget.OfAnts(400));
            planner.EndRound();
            City[] found = [.. planner.Read(["0"]).Select(id => cities[int.Parse(id)])];

            Assert.Equal(Shortest(cities[..1]), TourCheck.Run(plain, found, 0).Time, tolerance: 1e-6);

            double Shortest(City[] path) =>
                path.Length == cities.Length
                    ? TourCheck.Run(plain, path, 0).Time
                    : cities.Except(path).Min(next => Shortest([.. path, next]));
        });

    [Fact]
    public void A_child_is_one_tour_that_is_shorter_by_exactly_its_gain() => Seeded.ForAll(40, rng =>
        {
            // Three tight clusters, so that some loops have no neighbour outside.
            var count = 8 + rng.Next(60);
            City[] cities =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(city => new City($"{city}", Place.OnPlane(city % 3 * 1000 + rng.Next(30), rng.Next(30)))),
            ];
            var (costs, graph) = CostsAndGraph(cities, new PlaneTravel(), neighbours: 4);
            var tour = AnyTour();
            var other = AnyTour();
            var cycles = new AlternatingCycles(count, rng);
            var assembly = new EdgeAssembly(costs, graph, count);
            for (var generation = 0; generation < 20; generation++)
            {
                cycles.Find(tour, other, 5);
                if (cycles.Count == 0)
                    break;
                var cycle = cycles[rng.Next(cycles.Count)].ToArray();

                Assert.All(cycle.Index(), city =>
                    Assert.True(
                        (city.Index % 2 == 0 ? tour : other).HasEdge(city.Item, cycle[(city.Index + 1) % cycle.Length])
                    )
                );

                var gain = assembly.Breed(tour, cycle);
                foreach (var (a, b, sign) in assembly.Changes)
                    tour.Apply(a, b, sign);

                tour.RebuildOrder(gain);

                Assert.Equal(Enumerable.Range(0, count), tour.Order.Order());
                Assert.Equal(Length(costs, tour.Order), tour.Cost, tolerance: 1e-6);
            }

            PopulationTour AnyTour()
            {
                int[] order = [.. Enumerable.Range(0, count).OrderBy(city => (city % 3, rng.NextDouble()))];
                return new PopulationTour(order, Length(costs, order));
            }
        });

    [Fact]
    public void What_is_gained_in_a_window_is_gained_by_the_whole_tour() => Seeded.ForAll(60, rng =>
        {
            var cities = Cities(rng, 40 + rng.Next(60), out var travel);
            var (costs, graph) = CostsAndGraph(cities, travel, 5);
            var whole = new Tour();
            whole.Load([.. Enumerable.Range(0, cities.Length)], graph.Slots);
            var window = new TourRegion(graph, whole);
            var guide = new CandidateEdges(costs, graph);
            guide.UseNearest();
            window.Open(rng.Next(cities.Length), 20, [.. cities.Select(_ => true)]);
            var descent = new TourDescent(costs, guide, window.ShortTour)
            {
                InTour = window.InRegion,
                FixedNeighbours = window.FixedNeighbours,
            };
            foreach (var city in window.ShortTour.Cities)
                descent.Wake(city);

            var gain = descent.Run();
            var order = window.Expand([.. window.ShortTour.ToList()]).ToArray();

            Assert.Equal(Enumerable.Range(0, cities.Length), order.Order());
            Assert.Equal(costs.Of(whole) - gain, Length(costs, order), tolerance: 1e-6);
        });

    [Fact]
    public void Assignment_tolls_leave_no_arc_below_zero_and_sum_to_the_cheapest_assignment() =>
        Seeded.ForAll(30, rng =>
        {
            const int Count = 6;
            var matrix = new MatrixTravel([
                .. Enumerable
                    .Range(0, Count)
                    .Select(_ => Enumerable.Range(0, Count).Select(_ => (double)rng.Next(20)).ToArray()),
            ]);
            City[] cities = [.. Enumerable.Range(0, Count).Select(row => new City($"{row}", Place.AtRow(row)))];
            var (costs, graph) = CostsAndGraph(cities, matrix, neighbours: 5);
            var guide = new CandidateEdges(costs, graph);
            guide.UseNearest();
            var bound = new AssignmentBound(costs, [.. graph.Members], graph.Slots);
            var order = bound.ChooseCandidates(guide, Budget.OfAnts(1), rng)!;

            Assert.All(order, from => Assert.All(order.Except([from]), to => Assert.True(guide.Cost(from, to) >= 0)));

            var reducedLength = order.Index().Sum(leg => guide.Cost(leg.Item, order[(leg.Index + 1) % Count]));

            Assert.Equal(Cheapest(0, order), Length(costs, order) - reducedLength);

            double Cheapest(int from, int[] free) =>
                free.Length == 0
                    ? 0
                    : free.Min(to =>
                        to == from
                            ? double.PositiveInfinity
                            : costs.Of(from, to) + Cheapest(from + 1, [.. free.Except([to])])
                    );
        });

    [Theory]
    [InlineData(12, 3000)]
    [InlineData(46, 3000)]
    public void A_grid_is_toured_along_its_lines_by_a_population_and_in_windows(int side, int ants)
    {
        City[] grid =
        [
            .. Enumerable
                .Range(0, side * side)
                .Select(city => new City($"{city}", Place.OnPlane(city % side, city / side))),
        ];
        var result = Solver.Solve(
            new TourProblem("tsp", new RoadConditions(new PlaneTravel()), grid),
            new SolveOptions { Iterations = ants }
        );

        Assert.True(result.Feasible);
        Assert.InRange(result.Cost, grid.Length, 1.002 * grid.Length);
        Assert.Equal(result.Cost, result.Convergence[^1].Cost, tolerance: 1e-6);
    }

    private static double Length(TourCosts costs, int[] order) =>
        order.Index().Sum(leg => costs.Of(leg.Item, order[(leg.Index + 1) % order.Length]));

    private static (TourCosts Costs, TrailGraph Graph) CostsAndGraph(City[] cities, Travel travel, int neighbours)
    {
        var costs = new TourCosts(new RoadConditions(travel));
        var graph = new TrailGraph(costs, neighbours);
        foreach (var (slot, city) in cities.Index())
        {
            costs.SetPlace(slot, city.Place);
            graph.Add(slot);
        }

        graph.ConnectAdded();
        costs.Refresh(graph.Members, added: []);
        return (costs, graph);
    }

    private static City[] Cities(Rng rng, int count, out Travel travel)
    {
        var onMatrix = rng.Chance(0.5);
        travel = onMatrix
            ? new MatrixTravel([
                .. Enumerable
                    .Range(0, count)
                    .Select(_ => Enumerable.Range(0, count).Select(_ => (double)rng.Next(100)).ToArray()),
            ])
            : new PlaneTravel();
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(row => new City(
                    $"{row}",
                    onMatrix ? Place.AtRow(row) : Place.OnPlane(rng.Next(30), rng.Next(30))
                )),
        ];
    }
}
