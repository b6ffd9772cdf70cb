using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>Walks from city to city by a choice rule, and takes the nearest open city when the rule finds none.</summary>
internal sealed class TourBuilder(TourCosts costs)
{
    private readonly List<int> built = [];
    private readonly List<int> left = [];
    private bool[] open = [];

    /// <summary>The list is reused by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> Build(ReadOnlySpan<int> cities, int first, int slots, Func<int, bool[], int> choose)
    {
        if (open.Length < slots)
            open = new bool[slots];
        built.Clear();
        left.Clear();
        left.AddRange(cities);
        foreach (var city in cities)
            open[city] = true;
        for (var city = first; ; )
        {
            open[city] = false;
            built.Add(city);
            if (built.Count == cities.Length)
                return built;
            city = choose(city, open) is >= 0 and var chosen ? chosen : Nearest(city);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Nearest(int from)
    {
        var nearest = -1;
        var least = double.PositiveInfinity;
        var kept = 0;
        for (var at = 0; at < left.Count; at++)
        {
            if (!open[left[at]])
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
