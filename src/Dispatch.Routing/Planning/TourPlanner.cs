using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>Plans one closed tour of cities that come, move and go.</summary>
internal sealed class TourPlanner : IPlanner
{
    private const int FocusedNeighbours = 12;
    private const int FewestForAnts = 4;
    private const int LooksInARepair = 200;
    private const int MostAscentSteps = 300;
    private const int MostForAssignment = 2000;
    private const double AscentStepsForAnAnt = 5;
    private readonly Dictionary<string, int> slotOfCity = [];
    private readonly List<City> cityOfSlot = [];
    private readonly Stack<int> freeSlots = [];
    private readonly HashSet<int> disturbed = [];
    private readonly HashSet<int> retired = [];
    private readonly List<int> waiting = [];
    private readonly Tour tour = new();
    private readonly SearchSettings settings;
    private readonly TourCosts costs;
    private readonly TrailGraph graph;
    private readonly TourGuide guide;
    private readonly TourDescent descent;
    private readonly TourColony colony;
    private readonly Rng rng;
    private TourBreeder? breeder;
    private List<int>? seed;
    private double? costBeforeRound;

    public TourPlanner(Roads roads, SearchSettings settings)
    {
        rng = new Rng(settings.Seed);
        this.settings = settings;
        costs = new TourCosts(roads);
        graph = new TrailGraph(costs, settings.Classic?.Candidates ?? FocusedNeighbours);
        guide = new TourGuide(costs, graph);
        descent = new TourDescent(costs, guide, tour);
        colony = new TourColony(costs, graph, guide, descent, settings, rng);
    }

    public TrailGraph Graph => graph;

    public bool IsDirected => costs.IsDirected;

    /// <summary>The round's classic colony, if the algorithm is one.</summary>
    public AntColony? Classic { get; private set; }

    public Candidate Current => breeder?.Sample ?? new([.. tour.ToList()], costs.Of(tour));

    public Candidate Best =>
        Classic?.Best ?? (costBeforeRound is null ? new Candidate([.. tour.ToList()], costs.Of(tour)) : colony.Best);

    public int Size => tour.Count < FewestForAnts ? 0 : tour.Count;

    /// <summary>Legs are priced as if driven at this time.</summary>
    public double Now
    {
        set => costs.Now = value;
    }

    /// <summary>The cities that no open road connects to the tour.</summary>
    public IEnumerable<string> Unreachable => waiting.Select(slot => cityOfSlot[slot].Id);

    /// <summary>The tour, from the first of <paramref name="preferredStarts"/> that is in it.</summary>
    public string[] Read(IEnumerable<string> preferredStarts) =>
        tour.Count == 0
            ? []
            :
            [
                .. tour.ToList(preferredStarts.Select(id => slotOfCity[id]).First(slot => descent.InTour[slot]))
                    .Select(slot => cityOfSlot[slot].Id),
            ];

    /// <summary>Adds a city, or moves it.</summary>
    public void SetCity(string id, Place place)
    {
        RemoveCity(id);
        if (freeSlots.TryPop(out var slot))
            cityOfSlot[slot] = new City(id, place);
        else
            cityOfSlot.Insert(slot = cityOfSlot.Count, new City(id, place));
        slotOfCity[id] = slot;
        costs.Place(slot, place);
        graph.Add(slot);
        waiting.Add(slot);
        disturbed.Add(slot);
    }

    public void RemoveCity(string id)
    {
        if (!slotOfCity.Remove(id, out var slot))
            return;
        retired.Add(slot);
        disturbed.Add(slot);
    }

    public void SetRoads(Roads roads)
    {
        var profileVersion = costs.Network.ProfileVersion;
        var trafficVersion = costs.Network.TrafficVersion;
        costs.Network.Update(roads);
        var everywhere = profileVersion != costs.Network.ProfileVersion;
        if (!everywhere && trafficVersion == costs.Network.TrafficVersion)
            return;
        foreach (var city in tour.Cities)
        {
            if (everywhere || costs.IsCoveredByLastChange(city, tour.Next(city)))
                disturbed.UnionWith([city, tour.Next(city)]);
        }
    }

    /// <summary>Proposes an order for cities that have been set. The next repair adds those that it lacks.</summary>
    public void Seed(IEnumerable<string> ids) =>
        seed = [.. ids.Where(slotOfCity.ContainsKey).Select(id => slotOfCity[id]).Distinct()];

    public void Repair()
    {
        graph.Settle();
        settings.Adaptation.Apply(graph, disturbed);
        var cities = seed ?? tour.ToList();
        if (seed is not null)
            waiting.RemoveAll(seed.ToHashSet().Contains);
        foreach (var list in new[] { cities, waiting, colony.Unpolished })
            list.RemoveAll(retired.Contains);
        foreach (var slot in retired)
        {
            graph.Remove(slot);
            freeSlots.Push(slot);
        }
        costs.Survey(graph.Members);
        guide.UseNearest();
        var isNew = waiting.Count > cities.Count;
        if (isNew)
            cities = [.. new TourBuilder(costs).Build(graph.Members, graph.Members[0], graph.Slots, NearestOpen)];
        else
            waiting.ForEach(city => cities.Insert(CheapestPosition(cities, city), city));
        if (isNew)
            colony.Unpolished.AddRange(cities);
        Load(cities);
        if (seed is null && settings.Classic?.Colony.LocalSearch != false)
        {
            foreach (var city in disturbed.Concat(waiting))
                descent.Wake(city);
            descent.Run(LooksInARepair);
        }
        waiting.Clear();
        DropUnreachable();
        seed = null;
        costBeforeRound = null;
        Classic = null;
        disturbed.Clear();
        retired.Clear();
    }

    /// <summary>Between rounds: starts again from a tour that may lack cities, and forgets around <paramref name="changed"/>.</summary>
    public void Restart(IEnumerable<int> cities, IEnumerable<int> changed)
    {
        waiting.AddRange(tour.Cities);
        colony.Unpolished.Clear();
        seed = [.. cities];
        disturbed.UnionWith(changed);
        colony.Unpolished.AddRange(disturbed);
        Repair();
    }

    /// <summary>Begins a round unless one is under way. False if there is nothing to search.</summary>
    public bool BeginRound()
    {
        if (Size == 0)
            return false;
        if (costBeforeRound is not null)
            return true;
        costBeforeRound = costs.Of(tour);
        colony.BeginRound();
        if (settings.Classic is not { } design)
            return true;
        int[] cities = [.. tour.ToList()];
        var trails = new TourTrails(costs, graph, cities);
        Classic = new AntColony(
            new TourAnt(costs, guide, cities, descent.InTour, design, rng),
            trails,
            design.Colony,
            new Candidate(cities, costBeforeRound.Value)
        );
        trails.ReadGraph();
        return true;
    }

    /// <summary>
    /// Spends a small share of a long search on finding out which edges are promising. It cannot be paused, so it is not for a live tour.
    /// A search that <paramref name="breeds"/> starts with a population of new tours, which has no use for a good one in hand.
    /// </summary>
    public void Study(Budget budget, bool breeds)
    {
        if (settings.Classic is not null || !BeginRound())
            return;
        var cities = Best.Items;
        var ants = TourBreeder.ExpectedAnts(budget);
        // A population numbers its cities from 0 with no gaps.
        if (breeds && cities.Max() + 1 == cities.Length && waiting.Count == 0)
            breeder = new TourBreeder(costs, graph, guide, settings.Focus.Trails, rng);
        if (
            !costs.IsDirected
            && (int)Math.Min(MostAscentSteps, ants * AscentStepsForAnAnt / cities.Length) is > 0 and var steps
        )
        {
            new TreeBound(new SparseEdges(costs, graph, tour, descent.InTour), cities, graph.Slots).Guide(
                guide,
                steps,
                budget
            );
        }
        else if (
            costs.IsDirected
            && cities.Length <= MostForAssignment
            && ants > cities.Length * Math.Sqrt(cities.Length)
            && new AssignmentBound(costs, cities, graph.Slots).Guide(guide, budget, rng) is { } joined
            && joined.Index().Sum(leg => costs.Of(joined[leg.Index == 0 ? ^1 : leg.Index - 1], leg.Item)) < Best.Cost
        )
        {
            colony.Adopt(joined);
        }
    }

    public void Improve(Budget budget)
    {
        budget.Resume();
        if (budget.AllowsMore && BeginRound())
        {
            while (budget.AllowsMore && breeder?.Run(budget) is { } bred)
            {
                if (bred.IsBetterThan(Best))
                    colony.Inherit(bred.Items);
            }
            if (Classic is null)
                colony.Run(budget);
            else
                Classic.Run(budget);
        }
        budget.Pause();
    }

    /// <summary>Learns from a tour of a planner that was built alike.</summary>
    public void Adopt(Candidate other)
    {
        // Where roads are missing, two planners may have had to give up different cities.
        if (
            !BeginRound()
            || other.Items.Length != tour.Count
            || !Array.TrueForAll(other.Items, city => descent.InTour[city])
        )
            return;
        if (Classic is not null)
            Classic.Adopt(other);
        else if (other.IsBetterThan(Best))
            colony.Adopt(other.Items);
    }

    public bool EndRound()
    {
        if (costBeforeRound is not { } before)
            return false;
        if (Classic is null)
            colony.EndRound();
        else
            tour.Load(Classic.Best.Items, graph.Slots);
        (Classic?.Trails as NeighbourTrails)?.WriteGraph();
        costBeforeRound = null;
        Classic = null;
        breeder = null;
        DropUnreachable();
        return costs.Of(tour) < before * (1 - 1e-9);
    }

    /// <summary>Ends the round on a tour of this planner, or of one that was built alike.</summary>
    public void Show(Candidate solution)
    {
        EndRound();
        Load([.. solution.Items]);
        waiting.Clear();
        waiting.AddRange(graph.Members.ToArray().Where(city => !descent.InTour[city]));
        DropUnreachable();
    }

    public City CityAt(int slot) => cityOfSlot[slot];

    public StopTrails[] Trails() => StopTrails.Of(graph, slot => (cityOfSlot[slot].Id, cityOfSlot[slot].Place));

    public byte[] SaveTrails()
    {
        (Classic?.Trails as NeighbourTrails)?.WriteGraph();
        return TrailArchive.Save(graph, slot => cityOfSlot[slot].Id);
    }

    public bool LoadTrails(byte[] archive) => TrailArchive.TryLoad(graph, slot => cityOfSlot[slot].Id, archive);

    private void Load(List<int> cities)
    {
        tour.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);
        descent.InTour = new bool[graph.Slots];
        foreach (var city in cities)
            descent.InTour[city] = true;
    }

    private int NearestOpen(int from, bool[] open)
    {
        foreach (var edge in graph.Row(from))
        {
            if (open[edge.To] && !costs.IsForbidden(from, edge.To))
                return edge.To;
        }
        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CheapestPosition(List<int> cities, int city)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var at = 0; at < cities.Count; at++)
        {
            if (Detour(cities[at == 0 ? ^1 : at - 1], city, cities[at]) is var detour && detour < least)
            {
                best = at;
                least = detour;
            }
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
            if (descent.Run() > 0)
                continue;
            var worst = blocked.MaxBy(city =>
                (
                    Detour(tour.Previous(city), city, tour.Next(city)),
                    tour.ToList().Count(other => costs.IsForbidden(city, other) || costs.IsForbidden(other, city))
                )
            );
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
            if (costs.IsForbidden(city, tour.Next(city)))
                ends.AddRange(city, tour.Next(city));
        }
        return ends;
    }
}
