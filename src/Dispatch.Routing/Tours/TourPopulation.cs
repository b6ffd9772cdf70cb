using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// A colony of whole tours that trade edges by <see cref="EdgeAssembly"/> until they converge. An edge's trail is the
/// number of tours that use it, and a tour takes the child that gains most for the least loss of entropy in the trails,
/// so no good edge dies out early.
/// </summary>
internal sealed class TourPopulation
{
    private const int ChildrenPerMating = 20;

    /// <summary>The population has converged after this many generations without a gain.</summary>
    private const int IdleGenerations = 6;

    // Between these shares of the round, the worst tours are dropped, so that the rest converge before time is up.
    private const double FirstCull = 0.6;
    private const double LastCull = 0.97;

    /// <summary>After this share of the round, the population makes do with the initial tours that it has.</summary>
    private const double LastInitialTour = FirstCull / 2;

    /// <summary>A child that loses no entropy is rated as if it lost this much.</summary>
    private const double LeastEntropyLoss = 1e-6;

    // Work is booked in ants, by the number of cities.
    private const int CitiesPerAntOfBuilding = 10;
    private const int CitiesPerAntOfMating = 1500;

    private readonly TourCosts costs;
    private readonly Func<PopulationTour> buildInitialTour;
    private readonly bool usesTrails;
    private readonly Rng rng;
    private readonly int size;
    private readonly int cityCount;
    private readonly AlternatingCycles cycles;
    private readonly EdgeAssembly assembly;
    private readonly List<PopulationTour> tours = [];
    private readonly List<EdgeChange> bestChild = [];

    /// <summary>How many tours use each edge, listed under the lower of its two cities.</summary>
    private readonly List<(int To, int Uses)>[] trails;

    /// <summary>What an edge adds to the entropy, by its number of uses.</summary>
    private readonly double[] entropyOfUses;

    private int nextToMate;
    private int idleMatings;
    private bool hasInitialTours;

    public TourPopulation(
        TourCosts costs,
        TrailGraph graph,
        int size,
        Func<PopulationTour> buildInitialTour,
        bool usesTrails,
        Rng rng
    )
    {
        this.costs = costs;
        this.size = size;
        this.buildInitialTour = buildInitialTour;
        this.usesTrails = usesTrails;
        this.rng = rng;

        cityCount = graph.Members.Length;
        cycles = new AlternatingCycles(cityCount, rng);
        assembly = new EdgeAssembly(costs, graph, cityCount);
        trails = [.. Enumerable.Range(0, cityCount).Select(_ => new List<(int, int)>())];
        entropyOfUses = [0, .. Enumerable.Range(1, size + 1).Select(uses => -uses * Math.Log(uses / (double)size))];
    }

    public PopulationTour Best => tours.MinBy(tour => tour.Cost)!;

    public bool HasConverged => hasInitialTours && (tours.Count < 2 || idleMatings >= IdleGenerations * tours.Count);

    public PopulationTour RandomTour() => rng.Pick(tours);

    /// <summary>Builds one more initial tour, or mates one tour with the next. Returns the work, in ants.</summary>
    public int Step(double progress)
    {
        if (!hasInitialTours)
        {
            tours.Add(buildInitialTour());
            CountEdges(tours[^1], EdgeChange.Add);
            hasInitialTours = tours.Count == size || progress > LastInitialTour;
            return 1 + cityCount / CitiesPerAntOfBuilding;
        }

        if (nextToMate == 0)
            rng.Shuffle(CollectionsMarshal.AsSpan(tours));
        var hasGained = Mate(tours[nextToMate], tours[(nextToMate + 1) % tours.Count]);
        idleMatings = hasGained ? 0 : idleMatings + 1;

        CullIfDue(progress);
        nextToMate = (nextToMate + 1) % tours.Count;
        return 2 + cityCount / CitiesPerAntOfMating;
    }

    private void CullIfDue(double progress)
    {
        var allowedTours = 2 + size * (LastCull - progress) / (LastCull - FirstCull);
        if (tours.Count > allowedTours && tours.MaxBy(tour => tour.Cost) is { } worst)
        {
            tours.Remove(worst);
            CountEdges(worst, EdgeChange.Remove);
        }
    }

    /// <summary>
    /// Replaces <paramref name="tour"/> with its best child by <paramref name="other"/>. False if no child is shorter.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Mate(PopulationTour tour, PopulationTour other)
    {
        cycles.Find(tour, other, ChildrenPerMating);

        double bestMerit = 0;
        double bestGain = 0;
        for (var cycle = 0; cycle < cycles.Count; cycle++)
        {
            var gain = assembly.Breed(tour, cycles[cycle]);
            if (gain <= costs.Noise)
                continue;
            var merit = usesTrails ? gain / Math.Max(LeastEntropyLoss, EntropyLost(assembly.Changes)) : gain;
            if (merit <= bestMerit)
                continue;

            bestMerit = merit;
            bestGain = gain;
            bestChild.Clear();
            bestChild.AddRange(assembly.Changes);
        }
        if (bestGain == 0)
            return false;

        foreach (var (a, b, sign) in bestChild)
        {
            tour.Apply(a, b, sign);
            Uses(a, b) += sign;
        }
        tour.RebuildOrder(bestGain);
        return true;
    }

    /// <summary>The fall in the entropy of the trails that these changes would bring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EntropyLost(ReadOnlySpan<EdgeChange> changes)
    {
        // An edge may be changed twice, so the changes are made and then undone.
        double lost = 0;
        foreach (var (a, b, sign) in changes)
        {
            ref var uses = ref Uses(a, b);
            lost += entropyOfUses[uses] - entropyOfUses[uses + sign];
            uses += sign;
        }

        foreach (var (a, b, sign) in changes)
            Uses(a, b) -= sign;
        return lost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountEdges(PopulationTour tour, int sign)
    {
        for (var at = 0; at < cityCount; at++)
            Uses(tour.Order[at == 0 ? ^1 : at - 1], tour.Order[at]) += sign;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ref int Uses(int a, int b)
    {
        var row = trails[Math.Min(a, b)];
        var to = Math.Max(a, b);
        foreach (ref var trail in CollectionsMarshal.AsSpan(row))
        {
            if (trail.To == to)
                return ref trail.Uses;
        }

        row.Add((to, 0));
        return ref CollectionsMarshal.AsSpan(row)[^1].Uses;
    }
}
