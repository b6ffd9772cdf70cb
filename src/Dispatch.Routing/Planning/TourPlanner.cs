using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Trails;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Classic;
using Dispatch.Routing.Tours;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Planning;

/// <summary>
/// Plans one closed tour of cities that come, move and go. Each city has a numbered slot, by which the searches know
/// it. Changes take effect at <see cref="Repair"/>, and rounds of search then improve the tour.
/// </summary>
internal sealed class TourPlanner : IPlanner
{
    private const int FocusedNeighbours = 12;

    /// <summary>A double bridge needs four cities.</summary>
    private const int FewestForAnts = 4;

    /// <summary>A repair must be quick, so its local search looks at no more cities than this.</summary>
    private const int LooksInARepair = 200;

    /// <summary>A round that gains less than this share of the cost has not improved the tour.</summary>
    private const double LeastRelativeGain = 1e-9;

    // The Held-Karp ascent gets five steps for each ant that a city can expect.
    private const double AscentStepsPerAntPerCity = 5;
    private const int MostAscentSteps = 300;

    /// <summary>The assignment bound needs the whole matrix of costs.</summary>
    private const int MostCitiesForAssignment = 2000;

    private readonly Dictionary<string, int> slotOfCity = [];
    private readonly List<(string Id, Place Place)> cityOfSlot = [];
    private readonly Stack<int> freeSlots = [];

    /// <summary>The slots around which the next repair forgets trails and searches.</summary>
    private readonly HashSet<int> disturbed = [];

    /// <summary>The slots of removed cities, which the next repair frees.</summary>
    private readonly HashSet<int> removed = [];

    /// <summary>The cities that are not in the tour: new ones before a repair, and unreachable ones after it.</summary>
    private readonly List<int> waiting = [];

    private readonly Tour tour = new();
    private readonly SearchSettings settings;
    private readonly TourCosts costs;
    private readonly TrailGraph graph;
    private readonly CandidateEdges candidates;
    private readonly TourDescent descent;
    private readonly TourRepairer repairer;
    private readonly TourColony colony;
    private readonly Rng rng;

    private TourBreeder? breeder;

    /// <summary>The order that the next repair starts from, in place of the tour's.</summary>
    private List<int>? seed;

    /// <summary>Null between rounds.</summary>
    private double? costBeforeRound;

    public TourPlanner(RoadConditions roads, SearchSettings settings)
    {
        this.settings = settings;
        rng = new Rng(settings.Seed);
        costs = new TourCosts(roads);
        graph = new TrailGraph(costs, settings.Classic?.Candidates ?? FocusedNeighbours);
        candidates = new CandidateEdges(costs, graph);
        descent = new TourDescent(costs, candidates, tour);
        repairer = new TourRepairer(costs, graph, descent);
        colony = new TourColony(costs, graph, candidates, descent, settings.Focus, settings.Temperature, rng);
    }

    public TrailGraph Graph => graph;

    public bool IsDirected => costs.IsDirected;

    /// <summary>The round's classic colony, if the algorithm is one.</summary>
    public AntColony? Classic { get; private set; }

    public Candidate Best
    {
        get
        {
            if (Classic is not null)
                return Classic.Best;
            return costBeforeRound is null ? CopyOfTour() : colony.Best;
        }
    }

    public int Size => tour.Count < FewestForAnts ? 0 : tour.Count;

    /// <summary>Legs are priced as if driven at this time.</summary>
    public double Now
    {
        set => costs.Now = value;
    }

    /// <summary>The cities that no open road connects to the tour.</summary>
    public IEnumerable<string> Unreachable => waiting.Select(IdOf);

    public City CityAt(int slot) => new(IdOf(slot), cityOfSlot[slot].Place);

    /// <summary>A tour that the search is working on, which need not be its best.</summary>
    public Candidate Sample() => breeder?.Sample() ?? CopyOfTour();

    /// <summary>The tour, from the first of <paramref name="preferredStarts"/> that is in it.</summary>
    public string[] Read(IEnumerable<string> preferredStarts) => IdsOf(ReadSlots(preferredStarts));

    /// <inheritdoc cref="Read"/>
    public List<int> ReadSlots(IEnumerable<string> preferredStarts) =>
        tour.Count == 0 ? [] : tour.ToList(preferredStarts.Select(SlotOf).First(slot => descent.InTour[slot]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public string[] IdsOf(List<int> slots)
    {
        var ids = new string[slots.Count];
        for (var at = 0; at < ids.Length; at++)
            ids[at] = IdOf(slots[at]);
        return ids;
    }

    public int SlotOf(string id) => slotOfCity[id];

    /// <summary>Adds a city, or moves it.</summary>
    public void SetCity(string id, Place place)
    {
        RemoveCity(id);
        var slot = TakeSlot((id, place));
        slotOfCity[id] = slot;

        costs.SetPlace(slot, place);
        graph.Add(slot);
        waiting.Add(slot);
        disturbed.Add(slot);
    }

    public void RemoveCity(string id)
    {
        if (!slotOfCity.Remove(id, out var slot))
            return;

        removed.Add(slot);
        disturbed.Add(slot);
    }

    public void SetRoads(RoadConditions roads)
    {
        var network = costs.Network;
        var profileVersion = network.ProfileVersion;
        var trafficVersion = network.TrafficVersion;
        network.Update(roads);

        var hasNewProfile = profileVersion != network.ProfileVersion;
        var hasNewTraffic = trafficVersion != network.TrafficVersion;
        if (!hasNewProfile && !hasNewTraffic)
            return;

        foreach (var city in tour.Cities)
        {
            if (hasNewProfile || costs.IsCoveredByLastChange(city, tour.Next(city)))
                disturbed.UnionWith([city, tour.Next(city)]);
        }
    }

    /// <summary>Proposes an order for cities that have been set. The next repair adds those that it lacks.</summary>
    public void Seed(IEnumerable<string> ids) =>
        seed = [.. ids.Where(slotOfCity.ContainsKey).Select(id => slotOfCity[id]).Distinct()];

    public void Repair()
    {
        graph.ConnectAdded();
        settings.Adaptation.Apply(graph, disturbed);

        var cities = seed ?? tour.ToList();
        var added = waiting.FindAll(city => !removed.Contains(city));
        if (seed is not null)
            waiting.RemoveAll(seed.ToHashSet().Contains);
        ForgetRemovedCities(cities);
        costs.Refresh(graph.Members, added.Select(graph.RankOf));
        candidates.UseNearest();

        repairer.Load(WithWaitingCities(cities));
        if (seed is null && settings.Classic?.Colony.UsesLocalSearch != false)
            SearchAroundChanges();
        waiting.Clear();
        repairer.DropUnreachable(waiting);

        seed = null;
        costBeforeRound = null;
        Classic = null;
        disturbed.Clear();
        removed.Clear();
    }

    /// <summary>
    /// Between rounds: starts again from a tour that may lack cities, and forgets around <paramref name="changed"/>.
    /// </summary>
    public void Restart(IEnumerable<int> cities, IEnumerable<int> changed)
    {
        waiting.AddRange(tour.Cities);
        seed = [.. cities];
        disturbed.UnionWith(changed);

        colony.Unsearched.Clear();
        colony.Unsearched.AddRange(disturbed);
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
        if (settings.Classic is { } design)
            Classic = StartClassicColony(design, costBeforeRound.Value);
        return true;
    }

    /// <summary>
    /// Spends a small share of a long search on finding out which edges are promising. It cannot be paused, so it is
    /// not for a live tour. A search that <paramref name="breeds"/> starts with a population of new tours, which has no
    /// use for a good one in hand.
    /// </summary>
    public void PrepareLongSearch(Budget budget, bool breeds)
    {
        if (settings.Classic is not null || !BeginRound())
            return;

        var cities = Best.Items;
        var ants = TourBreeder.ExpectedAnts(budget);

        // A population numbers its cities from 0 with no gaps.
        if (breeds && cities.Max() + 1 == cities.Length && waiting.Count == 0)
            breeder = new TourBreeder(costs, graph, candidates, settings.Focus.UsesTrails, rng);

        if (costs.IsDirected)
            UseAssignmentBound(cities, ants, budget);
        else
            UseHeldKarpBound(cities, ants, budget);
    }

    public void Improve(Budget budget)
    {
        budget.Resume();
        if (budget.AllowsMore && BeginRound())
        {
            RunPopulations(budget);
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
        if (!BeginRound() || !HasSameCities(other))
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
        WriteClassicTrailsToGraph();

        costBeforeRound = null;
        Classic = null;
        breeder = null;
        repairer.DropUnreachable(waiting);
        return (costs.OfOpenTour(tour) ?? costs.Of(tour)) < before * (1 - LeastRelativeGain);
    }

    /// <summary>Ends the round on a tour of this planner, or of one that was built alike.</summary>
    public void EndRoundOn(Candidate solution)
    {
        EndRound();
        repairer.Load([.. solution.Items]);

        waiting.Clear();
        waiting.AddRange(graph.Members.ToArray().Where(city => !descent.InTour[city]));
        repairer.DropUnreachable(waiting);
    }

    public StopTrails[] Trails() => StopTrails.Of(graph, slot => cityOfSlot[slot]);

    public byte[] SaveTrails()
    {
        WriteClassicTrailsToGraph();
        return TrailArchive.Save(graph, IdOf);
    }

    public bool LoadTrails(byte[] archive) => TrailArchive.TryLoad(graph, IdOf, archive);

    private string IdOf(int slot) => cityOfSlot[slot].Id;

    private Candidate CopyOfTour() => new([.. tour.ToList()], costs.Of(tour));

    private bool HasSameCities(Candidate other) =>
        other.Items.Length == tour.Count && Array.TrueForAll(other.Items, city => descent.InTour[city]);

    private int TakeSlot((string Id, Place Place) city)
    {
        if (freeSlots.TryPop(out var slot))
        {
            cityOfSlot[slot] = city;
            return slot;
        }

        cityOfSlot.Add(city);
        return cityOfSlot.Count - 1;
    }

    private void ForgetRemovedCities(List<int> cities)
    {
        if (removed.Count == 0)
            return;

        if (removed.Count == 1)
            cities.Remove(removed.Single());
        else
            cities.RemoveAll(removed.Contains);
        waiting.RemoveAll(removed.Contains);
        colony.Unsearched.RemoveAll(removed.Contains);
        foreach (var slot in removed)
        {
            graph.Remove(slot);
            freeSlots.Push(slot);
        }
    }

    /// <summary>Inserts the waiting cities one by one, or builds a new tour if they outnumber the others.</summary>
    private List<int> WithWaitingCities(List<int> cities)
    {
        if (waiting.Count > cities.Count)
        {
            var built = repairer.BuildAfresh();
            colony.Unsearched.AddRange(built);
            return built;
        }

        return repairer.Insert(cities, waiting);
    }

    private void SearchAroundChanges()
    {
        foreach (var city in disturbed.Concat(waiting))
            descent.Wake(city);
        descent.Run(LooksInARepair);
    }

    private AntColony StartClassicColony(ClassicDesign design, double cost)
    {
        int[] cities = [.. tour.ToList()];
        var trails = new TourTrails(costs, graph, cities);
        var ant = new TourAnt(costs, candidates, cities, descent.InTour, design, rng);
        var classic = new AntColony(ant, trails, design.Colony, new Candidate(cities, cost));

        // The colony has set the initial level, of which the graph's trails are multiples.
        trails.ReadGraph();
        return classic;
    }

    private void WriteClassicTrailsToGraph() => (Classic?.Trails as NeighbourTrails)?.WriteGraph();

    private void UseHeldKarpBound(int[] cities, double ants, Budget budget)
    {
        var steps = (int)Math.Min(MostAscentSteps, ants * AscentStepsPerAntPerCity / cities.Length);
        if (steps <= 0)
            return;

        var edges = new SparseEdges(costs, graph, tour, descent.InTour);
        new HeldKarpBound(edges, cities, graph.Slots).ChooseCandidates(candidates, steps, budget);
    }

    private void UseAssignmentBound(int[] cities, double ants, Budget budget)
    {
        var isAffordable = cities.Length <= MostCitiesForAssignment && ants > cities.Length * Math.Sqrt(cities.Length);
        if (!isAffordable)
            return;

        var patched = new AssignmentBound(costs, cities, graph.Slots).ChooseCandidates(candidates, budget, rng);
        if (patched is not null && costs.OfOrder(patched) < Best.Cost)
            colony.Adopt(patched);
    }

    private void RunPopulations(Budget budget)
    {
        while (budget.AllowsMore && breeder?.Run(budget) is { } bred)
        {
            if (bred.IsBetterThan(Best))
                colony.AdoptBred(bred.Items);
        }
    }
}
