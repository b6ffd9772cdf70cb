using System.Runtime.InteropServices;
using Dispatch.Colony;

namespace Dispatch.Routing;

/// <summary>Decides whether a static search has the time for a <see cref="TourPopulation"/>, and of what size, and runs one after another while it has.</summary>
internal sealed class TourBreeder(TourCosts costs, TrailGraph graph, TourGuide guide, bool usesTrails, Rng rng)
{
    private const int FewestCities = 50;
    private const int FewestTours = 8;
    private const int MostTours = 300;
    private const int StepsOfAFounder = 3;
    private const double ChanceOfDetour = 0.1;
    private const double UsualAntsPerSecond = 15_000;
    private readonly int count = graph.Members.Length;
    private readonly TourBuilder builder = new(costs);
    private TourPopulation? population;
    private double startedAt;

    /// <summary>A tour of the population, while there is one.</summary>
    public Candidate? Sample => population?.Any is { } tour ? new Candidate([.. tour.Order], tour.Cost) : null;

    /// <summary>What each tour of a population takes until they all agree, as fitted to runs of 1,000 to 13,000 cities.</summary>
    private double AntsForATour => count * (0.2 + count / 20_000.0);

    /// <summary>Setting up sends no ants, so the first moments say nothing of the pace.</summary>
    public static double ExpectedAnts(Budget budget) => budget.ExpectedAnts(UsualAntsPerSecond, trustSeconds: 2);

    /// <summary>The best tour so far of the population, or null if there is no time for one.</summary>
    public Candidate? Run(Budget budget)
    {
        if (population?.HasAgreed != false)
            (population, startedAt) = (
                Affordable(budget) is > 0 and var size
                    ? new TourPopulation(costs, graph, size, Found, usesTrails, rng)
                    : null,
                budget.Progress
            );
        if (population is null)
            return null;
        do budget.Spend(budget.Grant(population.Step((budget.Progress - startedAt) / (1 - startedAt))));
        while (budget.AllowsMore && !population.HasAgreed);
        return new Candidate([.. population.Best.Order], population.Best.Cost);
    }

    /// <summary>The tours that what is left of the budget could bring to agree, or 0 if they are too few to be worth it.</summary>
    private int Affordable(Budget budget)
    {
        var tours = ExpectedAnts(budget) * (1 - budget.Progress) / AntsForATour;
        return costs.IsDirected || count < FewestCities || tours < FewestTours
            ? 0
            : (int)Math.Min(tours, Math.Min(MostTours, count / 2));
    }

    /// <summary>A nearest-neighbour tour with detours, so that no two are alike, and a shallow local search.</summary>
    private Parent Found()
    {
        var tour = new Tour();
        var cities = builder.Build(graph.Members, rng.Next(count), graph.Slots, Choose);
        tour.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);
        var descent = new TourDescent(costs, guide, tour, StepsOfAFounder)
        {
            InTour = [.. Enumerable.Repeat(true, graph.Slots)],
        };
        cities.ForEach(descent.Wake);
        descent.Run();
        return new Parent([.. tour.Cities], costs.Of(tour));
    }

    private int Choose(int from, bool[] open)
    {
        var chosen = -1;
        foreach (var edge in graph.Row(from))
        {
            if (open[edge.To] && (chosen = edge.To) >= 0 && !rng.Chance(ChanceOfDetour))
                break;
        }
        return chosen;
    }
}
