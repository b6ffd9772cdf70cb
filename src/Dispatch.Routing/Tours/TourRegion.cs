using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// One region of a long tour as a short tour of its own, in which each path outside is a single edge that must stay. A
/// flip costs as much as its tour is long, so ants are many times faster in here.
/// </summary>
internal sealed class TourRegion(TrailGraph graph, Tour whole)
{
    private readonly List<int> cities = [];
    private readonly List<int> expanded = [];

    /// <summary>The short tour of the region's cities.</summary>
    public Tour ShortTour { get; } = new();

    /// <summary>Which cities are in the region.</summary>
    public bool[] InRegion { get; private set; } = [];

    /// <summary>
    /// For a city from which the tour leaves the region, the city at which it comes back. Otherwise -1.
    /// </summary>
    public int[] FixedNeighbours { get; private set; } = [];

    /// <summary>Moves the region to about <paramref name="size"/> cities around <paramref name="centre"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int centre, int size, bool[] inTour)
    {
        Clear();
        Grow(centre, size, inTour);
        DropIsolatedCities();

        int[] positions = [.. cities.Select(city => whole.StepsBetween(centre, city))];
        positions.AsSpan().Sort(CollectionsMarshal.AsSpan(cities));
        ShortTour.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);

        foreach (var city in cities)
            FixedNeighbours[city] = OtherEndOfPathOutside(city);
    }

    /// <summary>The whole tour with the region's cities in this order. The next call overwrites it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Expand(ReadOnlySpan<int> order)
    {
        expanded.Clear();
        for (var at = 0; at < order.Length; at++)
        {
            var city = order[at];
            expanded.Add(city);
            if (FixedNeighbours[city] != order[(at + 1) % order.Length])
                continue;

            // This edge stands for a path outside, which may now be driven the other way.
            var step = InRegion[whole.Next(city)] ? -1 : 1;
            for (var outside = whole.Ahead(city, step); !InRegion[outside]; outside = whole.Ahead(outside, step))
                expanded.Add(outside);
        }
        return CollectionsMarshal.AsSpan(expanded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Clear()
    {
        if (InRegion.Length < graph.Slots)
        {
            InRegion = new bool[graph.Slots];
            FixedNeighbours = new int[graph.Slots];
        }

        foreach (var city in cities)
            InRegion[city] = false;
        cities.Clear();
    }

    /// <summary>Breadth first, by way of each city's nearest neighbours and its successor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(int centre, int size, bool[] inTour)
    {
        Add(centre);
        for (var at = 0; cities.Count < size; at++)
        {
            foreach (var edge in graph.Row(cities[at]))
            {
                if (inTour[edge.To])
                    Add(edge.To);
            }
            Add(whole.Next(cities[at]));
        }
    }

    /// <summary>A city with both its neighbours outside could not move anyway.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropIsolatedCities()
    {
        foreach (var city in cities)
            InRegion[city] = InRegion[whole.Next(city)] || InRegion[whole.Previous(city)];
        cities.RemoveAll(city => !InRegion[city]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OtherEndOfPathOutside(int city)
    {
        if (!InRegion[whole.Next(city)])
            return ShortTour.Next(city);
        return InRegion[whole.Previous(city)] ? -1 : ShortTour.Previous(city);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int city)
    {
        if (!InRegion[city])
            cities.Add(city);
        InRegion[city] = true;
    }
}
