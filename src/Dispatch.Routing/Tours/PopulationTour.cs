using System.Runtime.CompilerServices;

namespace Dispatch.Routing.Tours;

/// <summary>An edge that is put into a tour (a <paramref name="Sign"/> of +1) or taken out (−1).</summary>
internal readonly record struct EdgeChange(int A, int B, int Sign)
{
    public const int Add = +1;
    public const int Remove = -1;
}

/// <summary>
/// A tour of a population. It holds the cities 0 to n − 1 as each city's two neighbours, so that any edges can be
/// exchanged at once.
/// </summary>
internal sealed class PopulationTour
{
    private const int None = -1;

    public PopulationTour(int[] cities, double cost)
    {
        Order = cities;
        Positions = new int[cities.Length];
        Links = new int[2 * cities.Length];
        Cost = cost;

        var previous = cities[^1];
        for (var at = 0; at < cities.Length; at++)
        {
            var city = cities[at];
            Links[2 * previous + 1] = city;
            Links[2 * city] = previous;
            Positions[city] = at;
            previous = city;
        }
    }

    /// <summary>The cities in order, as of the last <see cref="RebuildOrder"/>.</summary>
    public int[] Order { get; }

    /// <summary>Each city's index in <see cref="Order"/>.</summary>
    public int[] Positions { get; }

    /// <summary>The neighbours of city c are at 2c and 2c + 1, in no particular direction.</summary>
    public int[] Links { get; }

    public double Cost { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasEdge(int a, int b) => (Links[2 * a] == b) | (Links[2 * a + 1] == b);

    /// <summary>Applies an <see cref="EdgeChange"/>. An edge can be put in only where one has been taken out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(int a, int b, int sign)
    {
        var links = Links;
        var adds = sign > 0;
        Relink(links, a, adds ? None : b, adds ? b : None);
        Relink(links, b, adds ? None : a, adds ? a : None);
    }

    /// <summary>
    /// Reads the order from the links, which form one tour again. It is shorter by <paramref name="gain"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RebuildOrder(double gain)
    {
        var links = Links;
        var order = Order;
        var positions = Positions;

        var city = 0;
        var previous = links[0];
        for (var at = 0; at < order.Length; at++)
        {
            order[at] = city;
            positions[city] = at;

            // The exclusive or gives the neighbour that is not the previous city, without a branch.
            var next = links[2 * city] ^ links[2 * city + 1] ^ previous;
            previous = city;
            city = next;
        }
        Cost -= gain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Relink(int[] links, int city, int oldNeighbour, int newNeighbour)
    {
        var side = links[2 * city] == oldNeighbour ? 0 : 1;
        links[2 * city + side] = newNeighbour;
    }
}
