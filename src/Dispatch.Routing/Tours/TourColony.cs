using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Colony.Focused;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// The focused colony for tours. An ant changes a few edges around its start with a double bridge, local search mends
/// the tour, and annealing keeps or undoes the result.
/// </summary>
internal sealed class TourColony
{
    private const int AntsBetweenClockReads = 4;
    private const int LooksBetweenClockReads = 256;

    // An iteration has an ant for every fourth city, and ends by reinforcing the trails.
    private const int CitiesPerAnt = 4;
    private const int FewestAntsInAnIteration = 64;

    /// <summary>On a tour of more than twice this many cities, each iteration works in a region of this size.</summary>
    private const int RegionSize = 1000;

    /// <summary>A first tour has a few very long edges, and only a long chain of moves can carry one away.</summary>
    private const int StepsOfAFirstDescent = 100;

    // Temperatures, in units of the mean distance to a fifth neighbour.
    private const int UnitNeighbourRank = 5;
    private const double Hot = 1;
    private const double Warm = 0.05;
    private const double Cold = 0.01;

    /// <summary>
    /// A round with fewer ants for each city has no time to cool from <see cref="Hot"/>, so it starts cooler.
    /// </summary>
    private const double AntsPerCityForHot = 20;

    /// <summary>
    /// Much search stands behind a tour that a population has bred, so the trails learn it almost at once.
    /// </summary>
    private const double RhoForBredTours = 0.95;

    private readonly TourCosts costs;
    private readonly TrailGraph graph;
    private readonly Rng rng;
    private readonly Focus focus;
    private readonly double temperatureScale;
    private readonly DoubleBridge doubleBridge;
    private readonly Tour whole;
    private readonly TourRegion region;
    private readonly TourDescent wholeDescent;
    private readonly TourDescent regionDescent;
    private readonly TourDescent firstDescent;

    private double temperatureUnit;

    /// <summary>How much more the current tour costs than the best.</summary>
    private double costAboveBest;

    /// <summary>This iteration has beaten <see cref="Best"/>, with the tour that was last committed.</summary>
    private bool hasNewBest;

    public TourColony(
        TourCosts costs,
        TrailGraph graph,
        CandidateEdges candidates,
        TourDescent descent,
        FocusSettings settings,
        double temperatureScale,
        Rng rng
    )
    {
        this.costs = costs;
        this.graph = graph;
        this.rng = rng;
        this.temperatureScale = temperatureScale;
        focus = new Focus(graph, settings);
        doubleBridge = new DoubleBridge(costs, graph, rng);

        whole = descent.Tour;
        region = new TourRegion(graph, whole);
        wholeDescent = descent;
        regionDescent = new TourDescent(costs, candidates, region.ShortTour);
        firstDescent = new TourDescent(costs, candidates, whole, StepsOfAFirstDescent);
    }

    /// <summary>Cities that local search has not looked at yet.</summary>
    public List<int> Unsearched { get; } = [];

    public Candidate Best { get; private set; } = new([], 0);

    public static int AntsInAnIteration(int cities) => Math.Max(FewestAntsInAnIteration, cities / CitiesPerAnt);

    public void BeginRound()
    {
        temperatureUnit = graph.MeanDistance(UnitNeighbourRank) * temperatureScale;
        Adopt([.. whole.ToList()]);
        focus.BeginRound();
    }

    /// <summary>Goes on from this tour, as the best.</summary>
    public void Adopt(int[] cities)
    {
        whole.Load(cities, graph.Slots);
        Best = new Candidate(cities, costs.Of(whole));
        costAboveBest = 0;
    }

    /// <summary>Goes on from a tour that a population has bred, and lays strong trails along it.</summary>
    public void AdoptBred(int[] cities)
    {
        Adopt(cities);
        foreach (var city in cities)
            focus.Reinforce(city, whole.Previous(city), whole.Next(city), RhoForBredTours);
    }

    public void Run(Budget budget)
    {
        if (Unsearched.Count > 0 && budget.AllowsMore)
            RunFirstDescent(budget);
        while (budget.AllowsMore)
            RunIteration(budget);
    }

    public void EndRound() => whole.Load(Best.Items, graph.Slots);

    private void RunFirstDescent(Budget budget)
    {
        firstDescent.InTour = wholeDescent.InTour;
        while (Unsearched.Count > 0 && budget.AllowsMore)
        {
            var count = Math.Min(LooksBetweenClockReads, Unsearched.Count);
            var first = Unsearched.Count - count;
            foreach (var city in Unsearched.GetRange(first, count))
                firstDescent.Wake(city);
            Unsearched.RemoveRange(first, count);

            firstDescent.Run();
            whole.Commit();
        }
        Adopt([.. whole.ToList()]);
    }

    /// <summary>
    /// Sends ants over the whole tour, or over one region of a long one, and then reinforces their trails.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunIteration(Budget budget)
    {
        var isInRegion = whole.Count > 2 * RegionSize;
        var descent = isInRegion ? OpenRegion() : wholeDescent;

        var isComplete = SendAnts(descent, budget);
        TakeResults(descent.Tour, isInRegion);

        if (!isComplete)
            return;
        foreach (var city in descent.Tour.Cities)
            focus.Reinforce(city, whole.Previous(city), whole.Next(city));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TourDescent OpenRegion()
    {
        region.Open(focus.PickStart(whole.Cities, rng), RegionSize, wholeDescent.InTour);
        regionDescent.InTour = region.InRegion;
        regionDescent.FixedNeighbours = region.FixedNeighbours;
        return regionDescent;
    }

    /// <summary>False if the budget cut the iteration short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SendAnts(TourDescent descent, Budget budget)
    {
        var antsPerCity = TourBreeder.ExpectedAnts(budget) / whole.Count;
        var hot = Math.Max(Cold, Hot * Math.Min(1, antsPerCity / AntsPerCityForHot));
        var warm = Math.Min(hot, Warm);

        var antsLeft = AntsInAnIteration(descent.Tour.Count);
        for (; antsLeft > 0 && budget.AllowsMore; antsLeft -= AntsBetweenClockReads)
        {
            var temperatures = Temperatures.At(
                budget.Progress,
                temperatureUnit * hot,
                temperatureUnit * warm,
                temperatureUnit * Cold
            );
            var ants = budget.Grant(AntsBetweenClockReads);
            for (var ant = 0; ant < ants; ant++)
                RunAnt(descent, temperatures);
            budget.Spend(ants);
        }
        return antsLeft <= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunAnt(TourDescent descent, in Temperatures temperatures)
    {
        var tour = descent.Tour;
        var start = focus.PickStart(tour.Cities, rng);
        var mark = tour.Mark;

        var addedCost = doubleBridge.Apply(descent, start);
        var change = addedCost - descent.Run();
        if (change >= focus.Tolerance(start, temperatures, rng) || Math.Abs(change) <= costs.Noise)
        {
            tour.UndoTo(mark);
            return;
        }

        costAboveBest += change;
        if (costAboveBest >= -costs.Noise)
            return;

        // The flips from here on stay on record, so the best tour can be had by undoing them.
        tour.Commit();
        costAboveBest = 0;
        hasNewBest = true;
    }

    /// <summary>
    /// Brings the whole tour and <see cref="Best"/> up to date with the tour on which the ants worked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeResults(Tour searched, bool isInRegion)
    {
        // Expanding reads the paths outside the region from the whole tour, so the best comes before that changes.
        int[]? best = null;
        if (hasNewBest)
            best = isInRegion ? region.Expand(searched.LastCommitted()).ToArray() : searched.LastCommitted();
        if (isInRegion)
            whole.Load(region.Expand(CollectionsMarshal.AsSpan(searched.ToList())), graph.Slots);

        if (best is not null)
            Best = new Candidate(best, costs.Of(whole) - costAboveBest);
        hasNewBest = false;
        whole.Commit();
    }
}
