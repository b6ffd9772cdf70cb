using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>A classic ant: it starts at a random city and builds a whole tour, edge by edge.</summary>
internal sealed class ElitistTourAnt : IClassicAnt
{
    private readonly TourCosts costs;
    private readonly TrailGraph graph;
    private readonly Tour best, own = new();
    private readonly TourDescent? descent;
    private readonly Rng rng;
    private readonly TourBuilder builder;

    public ElitistTourAnt(TourCosts costs, TrailGraph graph, Tour best, bool localSearch, Rng rng)
    {
        (this.costs, this.graph, this.best, this.rng) = (costs, graph, best, rng);
        builder = new TourBuilder(costs);
        descent = localSearch ? new TourDescent(costs, graph, own) : null;
    }

    public double BestCost { get; set; }

    public bool[] InTour { set => descent?.InTour = value; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Build(ElitistColony colony, List<(int From, int To)> edges)
    {
        var cities = builder.Build(best.Cities, best.Cities[rng.Next(best.Count)], graph.Slots, (from, open) => colony.Choose(from, open));
        own.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);
        foreach (var city in cities) descent?.Wake(city);
        descent?.Run();
        var cost = List(own, edges);
        if (cost >= BestCost - costs.Noise) return cost;
        best.Load(CollectionsMarshal.AsSpan(own.ToList()), graph.Slots);
        return BestCost = cost;
    }

    public double Best(List<(int From, int To)> edges) => List(best, edges);

    private double List(Tour tour, List<(int From, int To)> edges)
    {
        foreach (var city in tour.Cities) edges.Add((city, tour.Next(city)));
        return costs.Of(tour);
    }
}
