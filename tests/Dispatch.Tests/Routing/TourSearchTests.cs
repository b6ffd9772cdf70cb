using Dispatch.Colony;
using Dispatch.Routing;

namespace Dispatch.Tests;

public class TourSearchTests
{
    [Fact]
    public void Flips_match_a_plain_list_and_can_be_undone() => Seeded.ForAll(50, rng =>
    {
        var (count, tour) = (2 + rng.Next(12), new Tour());
        List<int> plain = [.. Enumerable.Range(0, count)];
        tour.Load([.. plain], count);
        for (var flip = 0; flip < 30; flip++)
        {
            var (start, length) = (rng.Next(count), 1 + rng.Next(count));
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
        var costs = new TourCosts(new Roads(travel));
        var (graph, tour) = (new TrailGraph(costs, 8), new Tour());
        foreach (var (slot, city) in cities.Index())
        {
            costs.Place(slot, city.Place);
            graph.Add(slot);
        }
        graph.Settle();
        costs.Survey(graph.Members);
        tour.Load(graph.Members, graph.Slots);
        var descent = new TourDescent(costs, graph, tour) { InTour = [.. cities.Select(_ => true)] };
        var before = costs.Of(tour);
        foreach (var slot in graph.Members) descent.Wake(slot);
        Assert.Equal(before - descent.Run(), costs.Of(tour), tolerance: 1e-6);
        Assert.Equal(Enumerable.Range(0, cities.Length), tour.ToList().Order());
    });

    [Theory]
    [InlineData("auto")]
    [InlineData("elitist")]
    public void Small_tours_are_solved_to_the_optimum_that_brute_force_finds(string algorithm) => Seeded.ForAll(30, rng =>
    {
        var cities = Cities(rng, 1 + rng.Next(7), out var travel);
        var (planner, plain) = (new TourPlanner(new Roads(travel), SearchSettings.Read(algorithm, algorithm == "auto" ? null : new Dictionary<string, string> { ["beta"] = "1" })), new PlainTravel(new Roads(travel)));
        foreach (var city in cities) planner.SetCity(city.Id, city.Place);
        planner.Repair();
        planner.Improve(Budget.OfAnts(400));
        planner.EndRound();
        Assert.Equal(Shortest(cities[..1]), TourCheck.Run(plain, [.. planner.Read(["0"]).Select(id => cities[int.Parse(id)])], 0).Time, tolerance: 1e-6);

        double Shortest(City[] path) => path.Length == cities.Length ? TourCheck.Run(plain, path, 0).Time : cities.Except(path).Min(next => Shortest([.. path, next]));
    });

    private static City[] Cities(Rng rng, int count, out Travel travel)
    {
        var onMatrix = rng.Chance(0.5);
        travel = onMatrix ? new MatrixTravel([.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, count).Select(_ => (double)rng.Next(100)).ToArray())]) : new PlaneTravel();
        return [.. Enumerable.Range(0, count).Select(row => new City($"{row}", onMatrix ? Place.AtRow(row) : Place.OnPlane(rng.Next(30), rng.Next(30))))];
    }
}
