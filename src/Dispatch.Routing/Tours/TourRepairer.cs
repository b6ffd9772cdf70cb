using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Makes a tour valid after a change: it puts cities in, and gives up those that no open road reaches.
/// </summary>
internal sealed class TourRepairer(TourCosts costs, TrailGraph graph, TourDescent descent)
{
    private readonly Tour tour = descent.Tour;

    /// <summary>Makes these cities the tour.</summary>
    public void Load(List<int> cities)
    {
        tour.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);
        descent.InTour = new bool[graph.Slots];
        foreach (var city in cities)
            descent.InTour[city] = true;
    }

    /// <summary>A nearest-neighbour tour of all the cities, on open roads where it can.</summary>
    public List<int> BuildAfresh() => new TourBuilder(costs, graph).Build(graph.Members[0], NearestReachable);

    /// <summary>Inserts a city where it adds least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(List<int> cities, int city)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var at = 0; at < cities.Count; at++)
        {
            var detour = Detour(cities[at == 0 ? ^1 : at - 1], city, cities[at]);
            if (detour < least)
            {
                best = at;
                least = detour;
            }
        }
        cities.Insert(best, city);
    }

    /// <summary>
    /// Lets local search work forbidden legs out of the tour. Where it cannot, cities move to
    /// <paramref name="dropped"/>.
    /// </summary>
    public void DropUnreachable(List<int> dropped)
    {
        while (EndsOfForbiddenLegs() is { Count: > 0 } blocked)
        {
            blocked.ForEach(descent.Wake);
            if (descent.Run() > 0)
                continue;

            // Counting takes a pass over the tour, so it only breaks ties.
            var longestDetour = blocked.Max(DetourTo);
            var worst = blocked.Where(city => DetourTo(city) == longestDetour).MaxBy(CountCutOffFrom);
            dropped.Add(worst);
            Load(tour.ToList().FindAll(city => city != worst));
        }
        tour.Commit();
    }

    private int NearestReachable(int from, UnvisitedCities unvisited)
    {
        foreach (var edge in graph.Row(from))
        {
            if (unvisited.Contains(edge.To) && !costs.IsForbidden(from, edge.To))
                return edge.To;
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Detour(int from, int city, int to) => costs.Of(from, city) + costs.Of(city, to) - costs.Of(from, to);

    private double DetourTo(int city) => Detour(tour.Previous(city), city, tour.Next(city));

    private int CountCutOffFrom(int city) =>
        tour.ToList().Count(other => costs.IsForbidden(city, other) || costs.IsForbidden(other, city));

    private List<int> EndsOfForbiddenLegs()
    {
        List<int> ends = [];
        foreach (var city in tour.Cities)
        {
            if (costs.IsForbidden(city, tour.Next(city)))
                ends.AddRange(city, tour.Next(city));
        }
        return ends;
    }
}
