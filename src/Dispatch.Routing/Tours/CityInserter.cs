using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>Puts cities into an order of cities, each where it adds least.</summary>
internal sealed class CityInserter(TourCosts costs, TrailGraph graph)
{
    /// <summary>Where there are more places to try than this in all, a city is tried beside its neighbours.</summary>
    private const long MostPlacesToTry = 100_000;

    /// <summary>In a longer tour, a city is tried everywhere only if no place beside a neighbour is open.</summary>
    private const int LongestSearchedWhole = 500;

    /// <summary>A city that has no neighbour in the tour is tried beside this many, spread along it.</summary>
    private const int SampledCities = 128;

    private const int NotInTour = -1;

    // The tour as a linked list, by slot.
    private int[] next = [];
    private int[] previous = [];

    public List<int> Insert(List<int> cities, List<int> added)
    {
        if ((long)cities.Count * added.Count > MostPlacesToTry)
            return InsertBesideNeighbours(cities, added);

        foreach (var city in added)
        {
            var nearby = cities.Count > LongestSearchedWhole ? BestPlaceNearby(cities, city) : null;
            cities.Insert(nearby ?? BestPlace(cities, city), city);
        }
        return cities;
    }

    private int? BestPlaceNearby(List<int> cities, int city)
    {
        List<int> places = [];
        foreach (var edge in graph.Row(city))
        {
            var at = cities.IndexOf(edge.To);
            if (at >= 0)
                places.AddRange(at, (at + 1) % cities.Count);
        }

        places.RemoveAll(at => costs.IsForbidden(Before(at), city) || costs.IsForbidden(city, cities[at]));
        return places.Count > 0 ? places.MinBy(at => costs.Detour(Before(at), city, cities[at])) : null;

        int Before(int at) => cities[at == 0 ? ^1 : at - 1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestPlace(List<int> cities, int city)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var at = 0; at < cities.Count; at++)
        {
            var detour = costs.Detour(cities[at == 0 ? ^1 : at - 1], city, cities[at]);
            if (detour < least)
            {
                best = at;
                least = detour;
            }
        }
        return best;
    }

    /// <summary>Each city brings its neighbours in after it, so that a cluster of new ones stays together.</summary>
    private List<int> InsertBesideNeighbours(List<int> cities, List<int> added)
    {
        Link(cities);
        var sample = CitySample.Of([.. cities], SampledCities);
        HashSet<int> waiting = [.. added];
        Stack<int> due = new(added);
        while (due.TryPop(out var city))
        {
            if (!waiting.Remove(city))
                continue;

            List<int> near = [];
            foreach (var edge in graph.Row(city))
            {
                if (next[edge.To] != NotInTour)
                    near.Add(edge.To);
                else
                    due.Push(edge.To);
            }
            InsertBeside(near.Count > 0 ? near : sample, city);
        }

        List<int> all = [cities[0]];
        while (next[all[^1]] != all[0])
            all.Add(next[all[^1]]);
        return all;
    }

    private void Link(List<int> cities)
    {
        next = new int[graph.Slots];
        previous = new int[graph.Slots];
        Array.Fill(next, NotInTour);
        for (var at = 0; at < cities.Count; at++)
            Join(cities[at == 0 ? ^1 : at - 1], cities[at]);
    }

    private void InsertBeside(List<int> others, int city)
    {
        var legStarts = others.Concat(others.Select(other => previous[other]));
        var before = legStarts.MinBy(from => costs.Detour(from, city, next[from]));
        Join(city, next[before]);
        Join(before, city);
    }

    private void Join(int from, int to)
    {
        next[from] = to;
        previous[to] = from;
    }
}
