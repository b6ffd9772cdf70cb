using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>The focused colony for tours: an ant re-routes a few edges around its start with a double bridge, and local search mends the tour.</summary>
internal sealed class TourColony
{
    private const int AntsBetweenClockReads = 4;
    private const int LooksBetweenClockReads = 256;
    private const int FewestAntsInATurn = 64;
    private const int WindowSize = 1000;
    private const int LongestKick = 100;
    private const int Hops = 3;

    /// <summary>A first tour has a few very long edges, and only a long chain of moves can carry one away.</summary>
    private const int StepsOfAPolish = 100;

    // Temperatures, in units of the mean distance to a fifth neighbour.
    private const double Hot = 1;
    private const double Warm = 0.05;
    private const double Cold = 0.01;
    private const double ChanceOfWandering = 0.5;
    private const double Conviction = 0.95;
    private const double AntsForACityAtFullHeat = 20;
    private readonly TourCosts costs;
    private readonly TrailGraph graph;
    private readonly Tour whole;
    private readonly TourWindow window;
    private readonly TourDescent everywhere;
    private readonly TourDescent inWindow;
    private readonly TourDescent polisher;
    private readonly SearchSettings settings;
    private readonly Focus focus;
    private readonly Rng rng;
    private double unit;
    private double sinceBest;
    private bool hasNewBest;

    public TourColony(
        TourCosts costs,
        TrailGraph graph,
        TourGuide guide,
        TourDescent descent,
        SearchSettings settings,
        Rng rng
    )
    {
        this.costs = costs;
        this.graph = graph;
        whole = descent.Tour;
        everywhere = descent;
        this.settings = settings;
        this.rng = rng;
        focus = new Focus(graph, settings.Focus);
        window = new TourWindow(graph, whole);
        inWindow = new TourDescent(costs, guide, window.Part);
        polisher = new TourDescent(costs, guide, whole, StepsOfAPolish);
    }

    /// <summary>Cities that local search has not looked at yet.</summary>
    public List<int> Unpolished { get; } = [];

    public Candidate Best { get; private set; } = new([], 0);

    public void BeginRound()
    {
        unit = graph.MeanDistance(5) * settings.Temperature;
        Adopt([.. whole.ToList()]);
        focus.BeginRound();
    }

    /// <summary>Goes on from this tour, as the best.</summary>
    public void Adopt(int[] cities)
    {
        whole.Load(cities, graph.Slots);
        Best = new Candidate(cities, costs.Of(whole));
        sinceBest = 0;
    }

    /// <summary>Goes on from a tour that a population has bred. Much search stands behind it, so the trails learn it at once.</summary>
    public void Inherit(int[] cities)
    {
        Adopt(cities);
        foreach (var city in cities)
            focus.Teach(city, whole.Previous(city), whole.Next(city), Conviction);
    }

    public void Run(Budget budget)
    {
        if (Unpolished.Count > 0 && budget.AllowsMore)
            Polish(budget);
        while (budget.AllowsMore)
            RunTurn(budget);
    }

    public void EndRound() => whole.Load(Best.Items, graph.Slots);

    private void Polish(Budget budget)
    {
        polisher.InTour = everywhere.InTour;
        while (Unpolished.Count > 0 && budget.AllowsMore)
        {
            var count = Math.Min(LooksBetweenClockReads, Unpolished.Count);
            foreach (var city in Unpolished.GetRange(Unpolished.Count - count, count))
                polisher.Wake(city);
            Unpolished.RemoveRange(Unpolished.Count - count, count);
            polisher.Run();
            whole.Keep();
        }
        Adopt([.. whole.ToList()]);
    }

    /// <summary>An ant for every fourth city, on the whole tour or in a window on a long one, and then the tour teaches the trails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunTurn(Budget budget)
    {
        var isWindowed = whole.Count > 2 * WindowSize;
        if (isWindowed)
        {
            window.Open(focus.PickStart(whole.Cities, rng), WindowSize, everywhere.InTour);
            inWindow.InTour = window.Holds;
            inWindow.Beyond = window.Beyond;
        }
        var descent = isWindowed ? inWindow : everywhere;
        var tour = descent.Tour;
        var left = Math.Max(FewestAntsInATurn, descent.Tour.Count / 4);
        // A short round has no time to cool from a great heat, so it starts cooler.
        var hot = Math.Max(
            Cold,
            Hot * Math.Min(1, TourBreeder.ExpectedAnts(budget) / whole.Count / AntsForACityAtFullHeat)
        );
        for (; left > 0 && budget.AllowsMore; left -= AntsBetweenClockReads)
        {
            var temperatures = Temperatures.At(budget.Progress, unit * hot, unit * Math.Min(hot, Warm), unit * Cold);
            var ants = budget.Grant(AntsBetweenClockReads);
            for (var ant = 0; ant < ants; ant++)
                RunAnt(descent, temperatures);
            budget.Spend(ants);
        }
        var best =
            !hasNewBest ? null
            : isWindowed ? window.Expand(tour.Kept()).ToArray()
            : tour.Kept();
        if (isWindowed)
            whole.Load(window.Expand(CollectionsMarshal.AsSpan(tour.ToList())), graph.Slots);
        if (best is not null)
            Best = new Candidate(best, costs.Of(whole) - sinceBest);
        hasNewBest = false;
        whole.Keep();
        foreach (var city in left <= 0 ? tour.Cities : [])
            focus.Teach(city, whole.Previous(city), whole.Next(city));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunAnt(TourDescent descent, in Temperatures temperatures)
    {
        var tour = descent.Tour;
        var start = focus.PickStart(tour.Cities, rng);
        var mark = tour.Mark;
        var change = Kick(descent, start) - descent.Run();
        if (change >= focus.Tolerance(start, temperatures, rng) || Math.Abs(change) <= costs.Noise)
        {
            tour.UndoTo(mark);
            return;
        }
        if ((sinceBest += change) >= -costs.Noise)
            return;
        // The flips from here on stay on record, so the best tour can be had by undoing them.
        tour.Keep();
        sinceBest = 0;
        hasNewBest = true;
    }

    /// <summary>Cuts the tour after four cities near each other, and puts the three paths between them in reverse order. Returns the added cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Kick(TourDescent descent, int start)
    {
        var tour = descent.Tour;
        Span<int> steps = stackalloc int[3];
        var wanders = rng.Chance(ChanceOfWandering);
        for (int cut = 0, city = start; cut < steps.Length; )
        {
            // Near in space reaches other strands of the tour; near along the tour always finds a cut.
            for (var hops = wanders ? Hops : 0; hops > 0; hops--)
                city = graph.Row(city)[rng.Next(graph.Row(city).Length)].To;
            var step =
                wanders && descent.InTour[city]
                    ? tour.StepsBetween(start, city)
                    : 1 + rng.Next(Math.Min(LongestKick, tour.Count - 1));
            if (step > 0 && !steps[..cut].Contains(step))
                steps[cut++] = step;
            else
                wanders = false;
        }
        steps.Sort();
        int a = start;
        int b = tour.Ahead(a, steps[0]);
        int c = tour.Ahead(a, steps[1]);
        int d = tour.Ahead(a, steps[2]);
        int a1 = tour.Next(a);
        int b1 = tour.Next(b);
        int c1 = tour.Next(c);
        int d1 = tour.Next(d);
        if (descent.IsFixed(a, a1) || descent.IsFixed(b, b1) || descent.IsFixed(c, c1) || descent.IsFixed(d, d1))
            return 0;
        tour.Flip(a1, d);
        tour.Flip(d, c1);
        tour.Flip(c, b1);
        tour.Flip(b, a1);
        foreach (var city in (ReadOnlySpan<int>)[a, a1, b, b1, c, c1, d, d1])
            descent.Wake(city);
        return costs.Of(a, c1)
            + costs.Of(d, b1)
            + costs.Of(c, a1)
            + costs.Of(b, d1)
            - costs.Of(a, a1)
            - costs.Of(b, b1)
            - costs.Of(c, c1)
            - costs.Of(d, d1);
    }
}
