using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Trails;
using Dispatch.Routing.Tours;

namespace Dispatch.Routing.Classic;

/// <summary>Trails between neighbouring cities, whose visibility is 1/d.</summary>
internal sealed class TourTrails : NeighbourTrails
{
    private const int SampledEdges = 4096;

    /// <summary>Two cities at one place are very visible to each other, not infinitely so.</summary>
    private const double LeastRelativeLength = 1e-3;

    private readonly TourCosts costs;
    private readonly int[] cities;

    public TourTrails(TourCosts costs, TrailGraph graph, int[] cities)
        : base(graph, cities.Length, costs.IsDirected)
    {
        this.costs = costs;
        this.cities = cities;

        var unit = graph.MeanDistance(1);
        var visibility = new float[CellsInALayer];
        foreach (var city in cities)
        {
            var neighbours = Neighbours(city);
            for (var at = 0; at < neighbours.Length; at++)
            {
                var relativeLength = costs.Of(city, neighbours[at]) / unit;
                visibility[city * Width + at] = (float)(1 / Math.Max(relativeLength, LeastRelativeLength));
            }
        }
        SetVisibility(visibility);
    }

    /// <summary>The mean cost in a fixed sample of the edges that exist.</summary>
    public double MeanEdge()
    {
        var rng = new Rng(cities.Length);
        double sum = 0;
        var count = 0;
        for (var sample = 0; sample < SampledEdges; sample++)
        {
            var from = rng.Pick(cities);
            var to = rng.Pick(cities);
            if (from == to || costs.IsForbidden(from, to))
                continue;

            sum += costs.Of(from, to);
            count++;
        }
        return count > 0 ? sum / count : 0;
    }

    protected override void ListCells(int[] items, List<int> cells)
    {
        for (var at = 0; at < items.Length; at++)
            ListEdge(items[at == 0 ? ^1 : at - 1], items[at], cells);
    }
}
