using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Routing.Tours;

namespace Dispatch.Routing.Classic;

/// <summary>One ant's tour while it is being built: where it has been, and the choice of where to go next.</summary>
internal sealed class PartialTour(TourCosts costs, int[] cities, int slots, Rng rng)
{
    private readonly UnvisitedCities unvisited = new(costs, slots);
    private float[] weights = [];
    private int[] path = [];
    private int count;

    /// <summary>Where the ant stands.</summary>
    public int City => path[count - 1];

    public bool IsComplete => count == cities.Length;

    public void Begin(int city)
    {
        // The last path may live on in a solution.
        path = new int[cities.Length];
        count = 0;
        unvisited.Reset(cities);
        Visit(city);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Visit(int city)
    {
        path[count] = city;
        count++;
        unvisited.Remove(city);
    }

    /// <summary>
    /// Chooses the next city, visits it and returns it. A complete tour stays as it is and returns its first city, to
    /// which its closing edge leads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Advance(NeighbourTrails trails, ChoiceRule rule)
    {
        if (IsComplete)
            return path[0];

        var next = Choose(trails, rule);
        Visit(next);
        return next;
    }

    /// <summary>The strongest trail from here to an unvisited city.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float StrongestAhead(NeighbourTrails trails)
    {
        var neighbours = trails.Neighbours(City);
        var levels = trails.Row(City);
        var mask = unvisited.Mask;

        float strongest = 0;
        for (var at = 0; at < neighbours.Length; at++)
            strongest = float.MaxNative(strongest, levels[at] * mask[neighbours[at]]);
        return strongest;
    }

    /// <summary>Null if the tour needs a road that does not exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate? Finish()
    {
        double cost = 0;
        var from = path[^1];
        foreach (var to in path)
        {
            if (costs.IsForbidden(from, to))
                return null;
            cost += costs.Of(from, to);
            from = to;
        }
        return new Candidate(path, cost);
    }

    /// <summary>
    /// By the rule among the unvisited neighbours, and the nearest unvisited city once those are used up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(NeighbourTrails trails, ChoiceRule rule)
    {
        var neighbours = trails.Neighbours(City);
        if (weights.Length < neighbours.Length)
            weights = new float[trails.Width];

        var allowed = weights.AsSpan(0, neighbours.Length);
        var mask = unvisited.Mask;
        for (var at = 0; at < allowed.Length; at++)
            allowed[at] = mask[neighbours[at]];
        VectorMath.Multiply(allowed, trails.Weights(City), allowed);

        var chosen = rule.Pick(allowed, rng);
        return chosen >= 0 ? neighbours[chosen] : unvisited.NearestTo(City);
    }
}
