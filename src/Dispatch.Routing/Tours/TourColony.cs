using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The focused colony for tours: an ant re-routes a few edges around its start with a double bridge, and local search mends the tour.</summary>
internal sealed class TourColony(TourCosts costs, TrailGraph graph, Tour tour, TourDescent descent, SearchSettings settings, Rng rng)
{
    private const int AntsBetweenClockReads = 4, LongestWayBack = 400_000, LooksBetweenClockReads = 256, LongestKick = 100;

    // Temperatures, in units of the mean distance to a fifth neighbour.
    private const double Hot = 1, Warm = 0.05, Cold = 0.01;
    private readonly Focus focus = new(graph, settings.Focus);
    private double unit, sinceBest;
    private long untaught;
    private Candidate? best;

    /// <summary>Cities that local search has not looked at yet.</summary>
    public List<int> Unpolished { get; } = [];

    public Candidate Best => best ??= new Candidate(tour.Kept(), costs.Of(tour) - sinceBest);

    public void BeginRound()
    {
        unit = graph.MeanDistance(5) * settings.Temperature;
        KeepAsBest();
        focus.BeginRound();
    }

    /// <summary>Goes on from a better tour that another colony found.</summary>
    public void Adopt(int[] cities)
    {
        tour.Load(cities, graph.Slots);
        KeepAsBest();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Budget budget)
    {
        while (budget.AllowsMore)
        {
            if (Unpolished.Count > 0)
            {
                Polish();
                continue;
            }
            var temperatures = Temperatures.At(budget.Progress, unit * Hot, unit * Warm, unit * Cold);
            var ants = budget.Grant(AntsBetweenClockReads);
            for (var ant = 0; ant < ants; ant++) RunAnt(temperatures);
            budget.Spend(ants);
            if ((untaught += ants) >= tour.Count / 4) Teach();
        }
    }

    /// <summary>The flips since the best tour are still on record, so undoing them returns to it.</summary>
    public void EndRound()
    {
        tour.UndoTo(0);
        sinceBest = 0;
    }

    private void Polish()
    {
        var count = Math.Min(LooksBetweenClockReads, Unpolished.Count);
        foreach (var city in Unpolished.GetRange(Unpolished.Count - count, count)) descent.Wake(city);
        Unpolished.RemoveRange(Unpolished.Count - count, count);
        descent.Run();
        KeepAsBest();
    }

    private void KeepAsBest()
    {
        tour.Keep();
        (sinceBest, best) = (0, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunAnt(in Temperatures temperatures)
    {
        var (start, mark) = (focus.PickStart(tour.Cities, rng), tour.Mark);
        var change = Kick(start) - descent.Run();
        if (change >= focus.Tolerance(start, temperatures, rng) || Math.Abs(change) <= costs.Noise)
        {
            tour.UndoTo(mark);
            return;
        }
        sinceBest += change;
        if (sinceBest <= costs.Noise) KeepAsBest();
        else if (tour.Mark > LongestWayBack) EndRound();
    }

    /// <summary>Cuts the tour after four cities near each other, and puts the three paths between them in reverse order. Returns the added cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Kick(int start)
    {
        Span<int> steps = stackalloc int[3];
        var wanders = rng.Chance(0.5);
        for (int cut = 0, city = start; cut < steps.Length;)
        {
            // Near in space reaches other strands of the tour; near along the tour always finds a cut.
            for (var hops = wanders ? 3 : 0; hops > 0; hops--) city = graph.Row(city)[rng.Next(graph.Row(city).Length)].To;
            var step = wanders && descent.InTour[city] ? tour.StepsBetween(start, city) : 1 + rng.Next(Math.Min(LongestKick, tour.Count - 1));
            if (step > 0 && !steps[..cut].Contains(step)) steps[cut++] = step;
            else wanders = false;
        }
        steps.Sort();
        int a = start, b = tour.Ahead(a, steps[0]), c = tour.Ahead(a, steps[1]), d = tour.Ahead(a, steps[2]);
        int a1 = tour.Next(a), b1 = tour.Next(b), c1 = tour.Next(c), d1 = tour.Next(d);
        tour.Flip(a1, d);
        tour.Flip(d, c1);
        tour.Flip(c, b1);
        tour.Flip(b, a1);
        foreach (var city in (ReadOnlySpan<int>)[a, a1, b, b1, c, c1, d, d1]) descent.Wake(city);
        return costs.Of(a, c1) + costs.Of(d, b1) + costs.Of(c, a1) + costs.Of(b, d1) - costs.Of(a, a1) - costs.Of(b, b1) - costs.Of(c, c1) - costs.Of(d, d1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Teach()
    {
        untaught = 0;
        foreach (var city in tour.Cities) focus.Teach(city, tour.Previous(city), tour.Next(city));
    }
}
