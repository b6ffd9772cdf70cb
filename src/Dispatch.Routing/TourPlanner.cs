using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Plans one closed tour of cities that come, move and go.</summary>
internal sealed class TourPlanner : IPlanner
{
    private const int FocusedNeighbours = 12, ClassicNeighbours = 30, FewestForAnts = 4, LooksInARepair = 200;
    private readonly Dictionary<string, int> slotOfCity = [];
    private readonly List<string> idOfSlot = [];
    private readonly Stack<int> freeSlots = [];
    private readonly HashSet<int> disturbed = [], retired = [];
    private readonly List<int> waiting = [];
    private readonly Tour tour = new();
    private readonly SearchSettings settings;
    private readonly TourCosts costs;
    private readonly TrailGraph graph;
    private readonly TourDescent descent;
    private readonly TourColony colony;
    private readonly ElitistColony? elitist;
    private readonly ElitistTourAnt? elitistAnt;
    private List<int>? seed;
    private double? costBeforeRound;

    public TourPlanner(Roads roads, SearchSettings settings)
    {
        var rng = new Rng(settings.Seed);
        (this.settings, costs) = (settings, new TourCosts(roads));
        graph = new TrailGraph(costs, settings.Elitist is null ? FocusedNeighbours : ClassicNeighbours);
        descent = new TourDescent(costs, graph, tour);
        colony = new TourColony(costs, graph, tour, descent, settings, rng);
        if (settings.Elitist is { } classic) (elitist, elitistAnt) = (new ElitistColony(graph, classic, rng), new ElitistTourAnt(costs, graph, tour, classic.LocalSearch, rng));
    }

    public int Size => tour.Count < FewestForAnts ? 0 : tour.Count;

    /// <summary>Legs are priced as if driven at this time.</summary>
    public double Now { set => costs.Now = value; }

    /// <summary>The cities that no open road connects to the tour.</summary>
    public IEnumerable<string> Unreachable => waiting.Select(slot => idOfSlot[slot]);

    /// <summary>The tour, from the first of <paramref name="preferredStarts"/> that is in it.</summary>
    public string[] Read(IEnumerable<string> preferredStarts) =>
        tour.Count == 0 ? [] : [.. tour.ToList(preferredStarts.Select(id => slotOfCity[id]).First(slot => descent.InTour[slot])).Select(slot => idOfSlot[slot])];

    /// <summary>Adds a city, or moves it.</summary>
    public void SetCity(string id, Place place)
    {
        RemoveCity(id);
        if (freeSlots.TryPop(out var slot)) idOfSlot[slot] = id;
        else idOfSlot.Insert(slot = idOfSlot.Count, id);
        slotOfCity[id] = slot;
        costs.Place(slot, place);
        graph.Add(slot);
        waiting.Add(slot);
        disturbed.Add(slot);
    }

    public void RemoveCity(string id)
    {
        if (!slotOfCity.Remove(id, out var slot)) return;
        retired.Add(slot);
        disturbed.Add(slot);
    }

    public void SetRoads(Roads roads)
    {
        var (profileVersion, trafficVersion) = (costs.Network.ProfileVersion, costs.Network.TrafficVersion);
        costs.Network.Update(roads);
        var everywhere = profileVersion != costs.Network.ProfileVersion;
        if (!everywhere && trafficVersion == costs.Network.TrafficVersion) return;
        foreach (var city in tour.Cities)
        {
            if (everywhere || costs.IsCoveredByLastChange(city, tour.Next(city))) disturbed.UnionWith([city, tour.Next(city)]);
        }
    }

    /// <summary>Proposes an order for cities that have been set. The next repair adds those that it lacks.</summary>
    public void Seed(IEnumerable<string> ids) => seed = [.. ids.Where(slotOfCity.ContainsKey).Select(id => slotOfCity[id]).Distinct()];

    public void Repair()
    {
        graph.Settle();
        settings.Adaptation.Apply(graph, disturbed);
        var cities = seed ?? tour.ToList();
        if (seed is not null) waiting.RemoveAll(seed.ToHashSet().Contains);
        foreach (var list in new[] { cities, waiting, colony.Unpolished }) list.RemoveAll(retired.Contains);
        foreach (var slot in retired)
        {
            graph.Remove(slot);
            freeSlots.Push(slot);
        }
        costs.Survey(graph.Members);
        var isNew = waiting.Count > cities.Count;
        if (isNew) cities = [.. new TourBuilder(costs).Build(graph.Members, graph.Members[0], graph.Slots, NearestOpen)];
        else waiting.ForEach(city => cities.Insert(CheapestPosition(cities, city), city));
        if (isNew) colony.Unpolished.AddRange(cities);
        Load(cities);
        if (seed is null && settings.Elitist?.LocalSearch != false)
        {
            foreach (var city in disturbed.Concat(waiting)) descent.Wake(city);
            descent.Run(LooksInARepair);
        }
        waiting.Clear();
        DropUnreachable();
        (seed, costBeforeRound) = (null, null);
        disturbed.Clear();
        retired.Clear();
        elitist?.Reset();
    }

    public void Improve(Budget budget)
    {
        budget.Resume();
        if (Size > 0 && budget.AllowsMore)
        {
            if (costBeforeRound is null)
            {
                costBeforeRound = costs.Of(tour);
                elitistAnt?.BestCost = costBeforeRound.Value;
                colony.BeginRound();
            }
            if (elitist is null) colony.Run(budget);
            else elitist.Run(elitistAnt!, budget);
        }
        budget.Pause();
    }

    public bool EndRound()
    {
        if (costBeforeRound is not { } before) return false;
        costBeforeRound = null;
        colony.EndRound();
        DropUnreachable();
        return costs.Of(tour) < before * (1 - 1e-9);
    }

    public byte[] SaveTrails() => TrailArchive.Save(graph, slot => idOfSlot[slot]);

    public bool LoadTrails(byte[] archive) => TrailArchive.TryLoad(graph, slot => idOfSlot[slot], archive);

    private void Load(List<int> cities)
    {
        tour.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);
        descent.InTour = new bool[graph.Slots];
        foreach (var city in cities) descent.InTour[city] = true;
        elitistAnt?.InTour = descent.InTour;
    }

    private int NearestOpen(int from, bool[] open)
    {
        foreach (var edge in graph.Row(from))
        {
            if (open[edge.To] && !costs.IsForbidden(from, edge.To)) return edge.To;
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CheapestPosition(List<int> cities, int city)
    {
        var (best, least) = (0, double.PositiveInfinity);
        for (var at = 0; at < cities.Count; at++)
        {
            if (Detour(cities[at == 0 ? ^1 : at - 1], city, cities[at]) is var detour && detour < least) (best, least) = (at, detour);
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Detour(int from, int city, int to) => costs.Of(from, city) + costs.Of(city, to) - costs.Of(from, to);

    /// <summary>Lets local search work forbidden legs out of the tour, and gives up the cities where it cannot.</summary>
    private void DropUnreachable()
    {
        while (Blocked() is { Count: > 0 } blocked)
        {
            blocked.ForEach(descent.Wake);
            if (descent.Run() > 0) continue;
            var worst = blocked.MaxBy(city => (Detour(tour.Previous(city), city, tour.Next(city)), tour.ToList().Count(other => costs.IsForbidden(city, other) || costs.IsForbidden(other, city))));
            waiting.Add(worst);
            Load(tour.ToList().FindAll(city => city != worst));
        }
        tour.Keep();
    }

    private List<int> Blocked()
    {
        List<int> ends = [];
        foreach (var city in tour.Cities)
        {
            if (costs.IsForbidden(city, tour.Next(city))) ends.AddRange(city, tour.Next(city));
        }
        return ends;
    }
}
