using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>Trails between neighbouring cities, whose visibility is 1/d.</summary>
internal sealed class TourTrails : NeighbourTrails
{
    private const int SampledEdges = 4096;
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
            // Two cities at one place are very visible to each other, not infinitely so.
            for (var at = 0; at < neighbours.Length; at++)
                visibility[city * Width + at] = (float)(1 / Math.Max(costs.Of(city, neighbours[at]) / unit, 1e-3));
        }
        SetVisibility(visibility);
    }

    /// <summary>Of a fixed sample of the edges that exist.</summary>
    public double MeanEdge()
    {
        var rng = new Rng(cities.Length);
        return Enumerable
            .Range(0, SampledEdges)
            .Select(_ => (From: rng.Pick(cities), To: rng.Pick(cities)))
            .Where(edge => edge.From != edge.To && !costs.IsForbidden(edge.From, edge.To))
            .Select(edge => costs.Of(edge.From, edge.To))
            .DefaultIfEmpty()
            .Average();
    }

    protected override void ListCells(int[] items, List<int> cells)
    {
        for (var at = 0; at < items.Length; at++)
            ListEdge(items[at == 0 ? ^1 : at - 1], items[at], cells);
    }
}
