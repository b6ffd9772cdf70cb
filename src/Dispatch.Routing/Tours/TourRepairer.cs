using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Makes a tour valid after a change: it puts cities in, and gives up those that no open road reaches.
/// </summary>
internal sealed class TourRepairer(TourCosts costs, TrailGraph graph, TourDescent descent)
{
    /// <summary>Giving up a city with care takes a pass over the tour for each end of a forbidden leg.</summary>
    private const long MostLegsToPrice = 200_000;

    /// <summary>Beyond the ends of the forbidden legs, local search looks at no more cities than this.</summary>
    private const int SpareLooks = 1000;

    private readonly Tour tour = descent.Tour;
    private readonly CityInserter inserter = new(costs, graph);

    /// <summary>Makes these cities the tour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(List<int> cities)
    {
        tour.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);
        var inTour = new bool[graph.Slots];
        foreach (var city in cities)
            inTour[city] = true;
        descent.InTour = inTour;
    }

    /// <summary>A nearest-neighbour tour of all the cities, on open roads where it can.</summary>
    public List<int> BuildAfresh() => new TourBuilder(costs, graph).Build(graph.Members[0], NearestReachable);

    /// <summary>The cities with others added, each where it adds least. The list may be the same one.</summary>
    public List<int> Insert(List<int> cities, List<int> added) => inserter.Insert(cities, added);

    /// <summary>
    /// Lets local search work forbidden legs out of the tour. Where it cannot, cities move to
    /// <paramref name="dropped"/>: one by one while that is affordable, and then many at a time.
    /// </summary>
    public void DropUnreachable(List<int> dropped)
    {
        var legsPriced = 0L;
        while (EndsOfForbiddenLegs() is { Count: > 0 } blocked)
        {
            legsPriced += (long)tour.Count * blocked.Count;
            var lost = legsPriced <= MostLegsToPrice ? OneToDrop(blocked) : ManyToDrop(blocked);
            if (lost.Count == 0)
                continue;

            dropped.AddRange(lost);
            Load([.. tour.ToList().Except(lost)]);
        }
        tour.Commit();
    }

    /// <summary>None if local search has gained instead.</summary>
    private List<int> OneToDrop(List<int> blocked)
    {
        if (TrySearchAround(blocked))
            return [];

        // Counting takes a pass over the tour, so it only breaks ties.
        var longestDetour = blocked.Max(DetourTo);
        return [blocked.Where(city => DetourTo(city) == longestDetour).MaxBy(CountCutOffFrom)];
    }

    /// <summary>None if local search has gained instead. That could do nothing for an isolated city.</summary>
    private List<int> ManyToDrop(List<int> blocked)
    {
        var cutOff = new CutOffCities(costs, graph, tour);
        List<int> lost = [.. blocked.Distinct().Where(cutOff.IsIsolated)];
        if (lost.Count == 0 && !TrySearchAround(blocked))
        {
            var legs = EndsOfForbiddenLegs().Chunk(2);
            lost.AddRange(legs.SelectMany(leg => cutOff.WorseSideOf(leg[0], leg[1])).Distinct());
        }

        // A tour of one city has no leg.
        return lost.Count < tour.Count ? lost : lost[1..];
    }

    private bool TrySearchAround(List<int> blocked)
    {
        blocked.ForEach(descent.Wake);
        return descent.Run(blocked.Count + SpareLooks) > 0;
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

    private double DetourTo(int city) => costs.Detour(tour.Previous(city), city, tour.Next(city));

    private int CountCutOffFrom(int city) => tour.ToList().Count(other => costs.IsForbiddenEitherWay(city, other));

    private List<int> EndsOfForbiddenLegs()
    {
        List<int> ends = [];
        if (costs.IsSurelyOpen(tour))
            return ends;

        foreach (var city in tour.Cities)
        {
            if (costs.IsForbidden(city, tour.Next(city)))
                ends.AddRange(city, tour.Next(city));
        }
        return ends;
    }
}
