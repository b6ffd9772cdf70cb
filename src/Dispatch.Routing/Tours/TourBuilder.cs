using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Builds a tour of all the cities of a graph, one city after another, as the nearest-neighbour heuristic does.
/// </summary>
internal sealed class TourBuilder(TourCosts costs, TrailGraph graph)
{
    private readonly UnvisitedCities unvisited = new(costs, graph.Slots);
    private readonly List<int> built = [];

    /// <summary>
    /// <paramref name="chooseNext"/> gives the city to follow a city, or -1 for the nearest unvisited one. The list is
    /// reused by the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> Build(int first, Func<int, UnvisitedCities, int> chooseNext)
    {
        var cities = graph.Members;
        unvisited.Reset(cities);
        built.Clear();

        var city = first;
        while (true)
        {
            unvisited.Remove(city);
            built.Add(city);
            if (built.Count == cities.Length)
                return built;

            var chosen = chooseNext(city, unvisited);
            city = chosen >= 0 ? chosen : unvisited.NearestTo(city);
        }
    }
}
