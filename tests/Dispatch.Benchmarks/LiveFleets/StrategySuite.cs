using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Live;
using MathNet.Numerics.Statistics;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// Guntsch, Middendorf and Schmeck's experiment: half of an instance's cities are in the tour, and at each change some
/// swap with the rest. Runs are bounded by ants, so the table repeats exactly. Each figure is the mean cost over time,
/// in percent above that of <c>none</c> with the same changes.
/// </summary>
internal static class StrategySuite
{
    private const int Changes = 20;

    /// <summary>Before the first change, the colony has the ants of so many changes.</summary>
    private const int HeadStart = 10;

    private const int CitiesForAVan = 10;
    private const int CapacityOfAVan = 20;

    /// <summary>As 1, 5 and 25 of their 200 cities.</summary>
    private static readonly double[] Shares = [0.005, 0.025, 0.125];

    private static readonly Strategy[] Strategies = [Strategy.Restart, Strategy.Eta, Strategy.Tau, Strategy.Auto];

    private static readonly Setup[] Setups =
    [
        new(
            "elitist, no local search",
            new FleetConfigured
            {
                Mode = FleetMode.Tour,
                Algorithm = "elitist",
                Set = new() { ["localSearch"] = "none" },
            },
            Instances: ["d198", "a280", "lin318", "pcb442"],
            AntCounts: [500, 2000, 7500],
            Readings: 5
        ),
        new(
            "default, tour",
            new FleetConfigured { Mode = FleetMode.Tour },
            Instances: ["pr1002", "pcb1173", "d1291", "pr2392"],
            AntCounts: [200],
            Readings: 1
        ),
        new(
            "default, routes",
            new FleetConfigured { Stability = 0 },
            Instances: ["rat783", "pr1002", "pcb1173", "d1291"],
            AntCounts: [1000, 5000],
            Readings: 1
        ),
    ];

    public static void Run(Bench bench)
    {
        Console.WriteLine(
            "| Colony | Share changed | Ants between changes | restart | eta | tau | auto |\n"
                + "| --- | --: | --: | --: | --: | --: | --: |"
        );
        foreach (var setup in Setups)
        {
            City[][] instances = [.. setup.Instances.Select(name => CitiesOf(bench, name))];
            foreach (var (share, ants) in Shares.SelectMany(_ => setup.AntCounts, (share, ants) => (share, ants)))
            {
                var trials = instances.SelectMany(_ => bench.Seeds, (all, seed) => new Trial(all, share, ants, seed));
                double[][] excesses = [.. trials.AsParallel().AsOrdered().Select(trial => Compare(setup, trial))];
                var cells = Strategies.Select((_, at) => MeanAndError([.. excesses.Select(excess => excess[at])]));
                Console.WriteLine($"| {setup.Name} | {share * 100:0.0}% | {ants} | {string.Join(" | ", cells)} |");
            }
        }
    }

    private static City[] CitiesOf(Bench bench, string name) =>
        bench.Where(known => known.Name == name)[0].Read() is TourProblem { Roads.Travel: PlaneTravel } tour
            ? tour.Cities
            : throw new InvalidOperationException($"{name} is not a tour on a plane.");

    /// <summary>The mean, and its standard error.</summary>
    private static string MeanAndError(double[] values)
    {
        var standardError = values.StandardDeviation() / Math.Sqrt(values.Length);
        return $"{values.Average():+0.00;-0.00;0.00} ± {standardError:0.00}";
    }

    private static double[] Compare(Setup setup, Trial trial)
    {
        var withNone = MeanCost(setup, Strategy.None, trial);
        return Array.ConvertAll(Strategies, strategy => 100 * (MeanCost(setup, strategy, trial) / withNone - 1));
    }

    private static double MeanCost(Setup setup, Strategy strategy, Trial trial)
    {
        var rng = new Rng(trial.Seed);
        var fleet = new Fleet("bench", new FleetOptions(trial.Seed, ForcedClock: ClockKind.Events));
        var cities = trial.Cities.ToArray();
        var half = cities.Length / 2;
        var count = Math.Max(1, (int)Math.Round(trial.Share * half));

        rng.Shuffle(cities.AsSpan());
        var settings = setup.Settings with { Strategy = strategy, Travel = new PlaneTravel() };
        Send([settings, .. setup.VansFor(cities), .. cities[..half].Select(setup.Add)]);
        Search(HeadStart * trial.Ants);

        List<double> costs = [];
        for (var change = 0; change < Changes; change++)
        {
            rng.Shuffle(cities.AsSpan(0, half));
            rng.Shuffle(cities.AsSpan(half));
            Send([.. cities[..count].Select(setup.Remove), .. cities[half..(half + count)].Select(setup.Add)]);
            for (var at = 0; at < count; at++)
                (cities[at], cities[half + at]) = (cities[half + at], cities[at]);
            for (var reading = 0; reading < setup.Readings; reading++)
                costs.Add(Search(trial.Ants / setup.Readings));
        }
        return costs.Average();

        void Send(List<FleetEvent> events) => fleet.Apply(events.ConvertAll(IncomingEvent.Of), 0);

        double Search(int ants)
        {
            fleet.Improve(Budget.OfAnts(ants));
            fleet.FinishRound();
            return fleet.Plan!.Totals.Cost;
        }
    }

    private sealed record Trial(City[] Cities, double Share, int Ants, int Seed);

    /// <summary>
    /// A colony, and what it is tried on. Its best cost is read so many times between changes. A reading ends a round,
    /// which only a classic colony does not notice.
    /// </summary>
    private sealed record Setup(
        string Name,
        FleetConfigured Settings,
        string[] Instances,
        int[] AntCounts,
        int Readings
    )
    {
        private bool IsTour => Settings.Mode == FleetMode.Tour;

        public FleetEvent Add(City city) =>
            IsTour
                ? new CityAdded(city)
                : new OrderPlaced(new Order(city.Id) { Load = [1], Delivery = new Visit(city.Place) });

        public FleetEvent Remove(City city) => IsTour ? new CityRemoved(city.Id) : new OrderCancelled(city.Id);

        public IEnumerable<VehicleAdded> VansFor(City[] all)
        {
            var depot = Place.OnPlane(
                all.Average(city => city.Place.X!.Value),
                all.Average(city => city.Place.Y!.Value)
            );
            return Enumerable
                .Range(0, IsTour ? 0 : all.Length / 2 / CitiesForAVan)
                .Select(van => new VehicleAdded(new Vehicle($"{van}", depot, depot) { Capacity = [CapacityOfAVan] }));
        }
    }
}
