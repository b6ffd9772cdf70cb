using System.Runtime.InteropServices;
using Dispatch.Colony;
using Dispatch.Colony.Trails;

namespace Dispatch.Routing.Tours;

/// <summary>
/// Decides whether a static search has the time for a <see cref="TourPopulation"/>, and of what size, and runs one
/// after another while it has.
/// </summary>
internal sealed class TourBreeder(
    TourCosts costs,
    TrailGraph graph,
    CandidateEdges candidates,
    bool usesTrails,
    Rng rng
)
{
    private const int FewestCities = 50;
    private const int FewestTours = 8;
    private const int MostTours = 300;

    // An initial tour passes over a near city now and then, and gets only short chains of local search.
    private const double ChanceOfDetour = 0.1;
    private const int StepsOfAnInitialDescent = 3;

    // Until all agree, each tour of n cities takes n × (0.2 + n / 20,000) ants, as fitted to runs of 1,000 to 13,000
    // cities.
    private const double BaseAntsPerCity = 0.2;
    private const double CitiesForAnotherAntPerCity = 20_000;

    private const double UsualAntsPerSecond = 15_000;

    private readonly int count = graph.Members.Length;
    private readonly TourBuilder builder = new(costs, graph);
    private TourPopulation? population;

    /// <summary>The budget's progress when the population began.</summary>
    private double startedAt;

    /// <summary>A random tour of the population, while there is one.</summary>
    public Candidate? Sample() => population is null ? null : CandidateOf(population.RandomTour());

    /// <summary>Setting up sends no ants, so the first moments say nothing of the pace.</summary>
    public static double ExpectedAnts(Budget budget) => budget.ExpectedAnts(UsualAntsPerSecond, trustSeconds: 2);

    /// <summary>
    /// Breeds until the population converges or the budget stops it. Returns its best tour so far, or null if there is
    /// no time for a population.
    /// </summary>
    public Candidate? Run(Budget budget)
    {
        if (population is null || population.HasConverged)
        {
            var size = AffordableSize(budget);
            population = size > 0 ? new TourPopulation(costs, graph, size, BuildInitialTour, usesTrails, rng) : null;
            startedAt = budget.Progress;
        }
        if (population is null)
            return null;

        do
        {
            var progress = (budget.Progress - startedAt) / (1 - startedAt);
            var ants = population.Step(progress);
            budget.Spend(budget.Grant(ants));
        } while (budget.AllowsMore && !population.HasConverged);
        return CandidateOf(population.Best);
    }

    private static Candidate CandidateOf(PopulationTour tour) => new([.. tour.Order], tour.Cost);

    /// <summary>
    /// The tours that what is left of the budget could bring to converge, or 0 if they are too few to be worth it.
    /// </summary>
    private int AffordableSize(Budget budget)
    {
        var antsPerTour = count * (BaseAntsPerCity + count / CitiesForAnotherAntPerCity);
        var tours = ExpectedAnts(budget) * (1 - budget.Progress) / antsPerTour;
        if (costs.IsDirected || count < FewestCities || tours < FewestTours)
            return 0;
        return (int)Math.Min(tours, Math.Min(MostTours, count / 2));
    }

    /// <summary>A nearest-neighbour tour with detours, so that no two are alike, and a shallow local search.</summary>
    private PopulationTour BuildInitialTour()
    {
        var cities = builder.Build(rng.Next(count), ChooseWithDetours);
        var tour = new Tour();
        tour.Load(CollectionsMarshal.AsSpan(cities), graph.Slots);

        var descent = new TourDescent(costs, candidates, tour, StepsOfAnInitialDescent)
        {
            InTour = [.. Enumerable.Repeat(true, graph.Slots)],
        };
        cities.ForEach(descent.Wake);
        descent.Run();
        return new PopulationTour([.. tour.Cities], costs.Of(tour));
    }

    private int ChooseWithDetours(int from, UnvisitedCities unvisited)
    {
        var chosen = -1;
        foreach (var edge in graph.Row(from))
        {
            if (!unvisited.Contains(edge.To))
                continue;

            chosen = edge.To;
            if (!rng.Chance(ChanceOfDetour))
                break;
        }
        return chosen;
    }
}
