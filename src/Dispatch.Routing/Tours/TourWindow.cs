using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>
/// One region of a long tour as a short tour of its own, in which each path outside is a single edge that must stay.
/// A flip costs as much as its tour is long, so ants are many times faster in here.
/// </summary>
internal sealed class TourWindow(TrailGraph graph, Tour whole)
{
    private readonly List<int> cities = [];
    private readonly List<int> joined = [];

    public Tour Part { get; } = new();

    public bool[] Holds { get; private set; } = [];

    /// <summary>For a city from which the tour leaves the window, the city at which it comes back. Otherwise -1.</summary>
    public int[] Beyond { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int centre, int size, bool[] inTour)
    {
        if (Holds.Length < graph.Slots)
            (Holds, Beyond) = (new bool[graph.Slots], new int[graph.Slots]);
        foreach (var city in cities)
            Holds[city] = false;
        cities.Clear();
        Take(centre);
        for (var at = 0; cities.Count < size; at++)
        {
            foreach (var edge in graph.Row(cities[at]))
            {
                if (inTour[edge.To])
                    Take(edge.To);
            }
            Take(whole.Next(cities[at]));
        }
        // A city with both its neighbours outside could not move anyway.
        cities.RemoveAll(city => !(Holds[city] = Holds[whole.Next(city)] || Holds[whole.Previous(city)]));
        int[] places = [.. cities.Select(city => whole.StepsBetween(centre, city))];
        places.AsSpan().Sort(CollectionsMarshal.AsSpan(cities));
        Part.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);
        foreach (var city in cities)
            Beyond[city] =
                !Holds[whole.Next(city)] ? Part.Next(city)
                : !Holds[whole.Previous(city)] ? Part.Previous(city)
                : -1;
    }

    /// <summary>The whole tour with the window's cities in this order. The next call overwrites it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Expand(ReadOnlySpan<int> order)
    {
        joined.Clear();
        for (var at = 0; at < order.Length; at++)
        {
            joined.Add(order[at]);
            if (Beyond[order[at]] != order[(at + 1) % order.Length])
                continue;
            var step = Holds[whole.Next(order[at])] ? -1 : 1;
            for (var city = whole.Ahead(order[at], step); !Holds[city]; city = whole.Ahead(city, step))
                joined.Add(city);
        }
        return CollectionsMarshal.AsSpan(joined);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(int city)
    {
        if (!Holds[city])
            cities.Add(city);
        Holds[city] = true;
    }
}
