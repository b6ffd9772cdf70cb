using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>One ant's tour while it is being built: where it has been, and the choice of where to go next.</summary>
internal sealed class TourWalk(TourCosts costs, int[] cities, int slots, Rng rng)
{
    private readonly float[] open = new float[slots];
    private readonly List<int> left = [];
    private float[] weights = [];
    private int[] path = [];
    private int count;

    public int City => path[count - 1];

    public bool IsComplete => count == cities.Length;

    public void Begin(int city)
    {
        path = new int[cities.Length];
        count = 0;
        left.Clear();
        left.AddRange(cities);
        foreach (var other in cities)
            open[other] = 1;
        Go(city);
    }

    public void Go(int city) => open[path[count++] = city] = 0;

    /// <summary>By the rule among the open neighbours, and the nearest open city once those are used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Choose(NeighbourTrails trails, ChoiceRule rule)
    {
        var neighbours = trails.Neighbours(City);
        if (weights.Length < neighbours.Length)
            weights = new float[trails.Width];
        var allowed = weights.AsSpan(0, neighbours.Length);
        for (var at = 0; at < allowed.Length; at++)
            allowed[at] = open[neighbours[at]];
        Lanes.Multiply(allowed, trails.Weights(City), allowed);
        return rule.Pick(allowed, rng) is >= 0 and var chosen ? neighbours[chosen] : Nearest();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float StrongestAhead(NeighbourTrails trails)
    {
        var neighbours = trails.Neighbours(City);
        var levels = trails.Row(City);
        float strongest = 0;
        for (var at = 0; at < neighbours.Length; at++)
            strongest = float.MaxNative(strongest, levels[at] * open[neighbours[at]]);
        return strongest;
    }

    /// <summary>Null if the tour needs a road that does not exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Candidate? Finish()
    {
        double cost = 0;
        for (int at = 0, from = path[^1]; at < path.Length; from = path[at++])
        {
            if (costs.IsForbidden(from, path[at]))
                return null;
            cost += costs.Of(from, path[at]);
        }
        return new Candidate(path, cost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Nearest()
    {
        var from = City;
        var nearest = -1;
        var least = double.PositiveInfinity;
        var kept = 0;
        for (var at = 0; at < left.Count; at++)
        {
            if (open[left[at]] == 0)
                continue;
            var city = left[kept++] = left[at];
            if (costs.Of(from, city) is var cost && cost < least)
            {
                nearest = city;
                least = cost;
            }
        }
        left.RemoveRange(kept, left.Count - kept);
        return nearest;
    }
}
