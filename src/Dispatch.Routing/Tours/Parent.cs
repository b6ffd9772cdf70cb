using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>An edge that is put into a tour (+1) or taken out (−1).</summary>
internal readonly record struct EdgeChange(int A, int B, int Sign);

/// <summary>A tour of the cities 0 to n − 1 as each city's two neighbours, so that any edges can be exchanged at once.</summary>
internal sealed class Parent
{
    private const int None = -1;

    public Parent(int[] cities, double cost)
    {
        Order = cities;
        Places = new int[cities.Length];
        Links = new int[2 * cities.Length];
        Cost = cost;
        for (int at = 0, last = cities[^1]; at < cities.Length; last = cities[at++])
            (Links[2 * last + 1], Links[2 * cities[at]], Places[cities[at]]) = (cities[at], last, at);
    }

    /// <summary>As of the last <see cref="Settle"/>, like <see cref="Places"/>.</summary>
    public int[] Order { get; }

    public int[] Places { get; }

    public int[] Links { get; }

    public double Cost { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int a, int b) => (Links[2 * a] == b) | (Links[2 * a + 1] == b);

    /// <summary>An edge can be put in only where one has been taken out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(int a, int b, int sign)
    {
        var links = Links;
        links[2 * a + (links[2 * a] == (sign > 0 ? None : b) ? 0 : 1)] = sign > 0 ? b : None;
        links[2 * b + (links[2 * b] == (sign > 0 ? None : a) ? 0 : 1)] = sign > 0 ? a : None;
    }

    /// <summary>The links form one tour again, which is shorter by <paramref name="gain"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(double gain)
    {
        var links = Links;
        var order = Order;
        var places = Places;
        for (int at = 0, city = 0, last = links[0]; at < order.Length; at++)
        {
            order[at] = city;
            places[city] = at;
            (city, last) = (links[2 * city] ^ links[2 * city + 1] ^ last, city);
        }
        Cost -= gain;
    }
}
