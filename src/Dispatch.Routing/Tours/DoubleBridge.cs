using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// The double bridge, with which a focused ant perturbs a tour. It cuts the tour after four cities near each other, and
/// puts the three paths between them in reverse order.
/// </summary>
internal sealed class DoubleBridge(TourCosts costs, TrailGraph graph, Rng rng)
{
    /// <summary>
    /// Cuts near in space reach other strands of the tour. Cuts near along the tour can always be found.
    /// </summary>
    private const double ChanceOfCutsNearInSpace = 0.5;

    /// <summary>A cut near in space lies this many random neighbours on from the last.</summary>
    private const int NeighbourHops = 3;

    /// <summary>A cut near along the tour lies at most this many cities after the start.</summary>
    private const int MostStepsToACut = 100;

    /// <summary>
    /// Makes the move around <paramref name="start"/>, and wakes the cities at its cuts. Returns the added cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(TourDescent descent, int start)
    {
        var tour = descent.Tour;
        Span<int> stepsToCuts = stackalloc int[3];
        PickCuts(descent, start, stepsToCuts);

        var a = start;
        var b = tour.Ahead(a, stepsToCuts[0]);
        var c = tour.Ahead(a, stepsToCuts[1]);
        var d = tour.Ahead(a, stepsToCuts[2]);
        var a1 = tour.Next(a);
        var b1 = tour.Next(b);
        var c1 = tour.Next(c);
        var d1 = tour.Next(d);
        if (descent.IsFixed(a, a1) || descent.IsFixed(b, b1) || descent.IsFixed(c, c1) || descent.IsFixed(d, d1))
            return 0;

        // a, [a1..b], [b1..c], [c1..d], d1 becomes a, [c1..d], [b1..c], [a1..b], d1.
        tour.Flip(a1, d);
        tour.Flip(d, c1);
        tour.Flip(c, b1);
        tour.Flip(b, a1);
        foreach (var city in (ReadOnlySpan<int>)[a, a1, b, b1, c, c1, d, d1])
            descent.Wake(city);

        var added = costs.Of(a, c1) + costs.Of(d, b1) + costs.Of(c, a1) + costs.Of(b, d1);
        return added - costs.Of(a, a1) - costs.Of(b, b1) - costs.Of(c, c1) - costs.Of(d, d1);
    }

    /// <summary>
    /// Fills <paramref name="stepsToCuts"/> with different numbers of steps from the start, in ascending order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PickCuts(TourDescent descent, int start, Span<int> stepsToCuts)
    {
        var tour = descent.Tour;
        var isNearInSpace = rng.Chance(ChanceOfCutsNearInSpace);
        var city = start;
        var found = 0;
        while (found < stepsToCuts.Length)
        {
            if (isNearInSpace)
                city = RandomCityNear(city);
            var steps =
                isNearInSpace && descent.InTour[city]
                    ? tour.StepsBetween(start, city)
                    : 1 + rng.Next(Math.Min(MostStepsToACut, tour.Count - 1));

            if (steps > 0 && !stepsToCuts[..found].Contains(steps))
            {
                stepsToCuts[found] = steps;
                found++;
            }
            else
            {
                isNearInSpace = false;
            }
        }
        stepsToCuts.Sort();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RandomCityNear(int city)
    {
        for (var hop = 0; hop < NeighbourHops; hop++)
        {
            var row = graph.Row(city);
            city = row[rng.Next(row.Length)].To;
        }
        return city;
    }
}
