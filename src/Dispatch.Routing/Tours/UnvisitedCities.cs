using System.Runtime.CompilerServices;

namespace Dispatch.Routing.Tours;

/// <summary>The cities that a tour under construction has yet to visit.</summary>
internal sealed class UnvisitedCities(TourCosts costs, int slots)
{
    /// <summary>Holds every unvisited city. Visited ones are dropped only when the list is next searched.</summary>
    private readonly List<int> remaining = [];

    private readonly float[] mask = new float[slots];

    /// <summary>
    /// By slot, 1 for an unvisited city and 0 for any other, so that weights can be multiplied by it.
    /// </summary>
    public ReadOnlySpan<float> Mask => mask;

    public void Reset(ReadOnlySpan<int> cities)
    {
        remaining.Clear();
        remaining.AddRange(cities);
        foreach (var city in cities)
            mask[city] = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int city) => mask[city] = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int city) => mask[city] != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int NearestTo(int from)
    {
        var nearest = -1;
        var least = double.PositiveInfinity;
        var kept = 0;
        for (var at = 0; at < remaining.Count; at++)
        {
            var city = remaining[at];
            if (!Contains(city))
                continue;

            remaining[kept] = city;
            kept++;

            var cost = costs.Of(from, city);
            if (cost < least)
            {
                nearest = city;
                least = cost;
            }
        }

        remaining.RemoveRange(kept, remaining.Count - kept);
        return nearest;
    }
}
