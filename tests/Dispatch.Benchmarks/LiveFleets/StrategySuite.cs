using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Live;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// Guntsch, Middendorf and Schmeck's experiment: half of an instance's cities are in the tour, and at each change some
/// swap with the rest. Runs are bounded by ants, so the table repeats exactly. Each figure is the mean tour over all
/// changes, in percent above that of <c>none</c>.
/// </summary>
internal static class StrategySuite
{
    private const int Changes = 30;

    private static readonly Strategy[] Strategies =
    [
        Strategy.None,
        Strategy.Restart,
        Strategy.Eta,
        Strategy.Tau,
        Strategy.Auto,
    ];

    public static void Run(Bench bench)
    {
        Console.WriteLine(
            "| Colony | Share changed | Ants between changes | restart | eta | tau | auto |\n"
                + "| --- | --: | --: | --: | --: | --: | --: |"
        );
        var small = Cities(bench, "lin318");
        var large = Cities(bench, "pr2392");
        Rows(
            bench,
            "elitist, no local search",
            new FleetConfigured
            {
                Mode = FleetMode.Tour,
                Algorithm = "elitist",
                Set = new() { ["localSearch"] = "none" },
            },
            small,
            [100, 500]
        );
        Rows(bench, "default, tour", new FleetConfigured { Mode = FleetMode.Tour }, large, [40, 200]);
        Rows(bench, "default, routes", new FleetConfigured { Stability = 0 }, Cities(bench, "pr1002"), [400, 2000]);
    }

    private static City[] Cities(Bench bench, string name) =>
        ((TourProblem)bench.Where(known => known.Name == name)[0].Read()).Cities;

    private static void Rows(Bench bench, string colony, FleetConfigured settings, City[] cities, int[] antCounts)
    {
        double[] shares = [0.01, 0.05, 0.3];
        foreach (var (share, ants) in shares.SelectMany(share => antCounts.Select(ants => (share, ants))))
        {
            double[] means =
            [
                .. Strategies
                    .AsParallel()
                    .AsOrdered()
                    .Select(strategy =>
                        bench.Seeds.Average(seed =>
                            MeanCost(settings with { Strategy = strategy }, cities, share, ants, seed)
                        )
                    ),
            ];
            var percents = means.Skip(1).Select(mean => $"{100 * (mean / means[0] - 1):+0.00;-0.00;0.00}");
            Console.WriteLine($"| {colony} | {share * 100:0}% | {ants} | {string.Join(" | ", percents)} |");
        }
    }

    private static double MeanCost(FleetConfigured settings, City[] all, double share, int ants, int seed)
    {
        var rng = new Rng(seed);
        var fleet = new Fleet("bench", new FleetOptions(seed, ForcedClock: ClockKind.Events));
        var cities = all.ToArray();
        var half = all.Length / 2;
        var depot = Place.OnPlane(all.Average(city => city.Place.X!.Value), all.Average(city => city.Place.Y!.Value));
        var vans = Enumerable
            .Range(0, settings.Mode == FleetMode.Tour ? 0 : half / 10)
            .Select(van => new VehicleAdded(new Vehicle($"{van}", depot, depot) { Capacity = [20] }));
        rng.Shuffle(cities.AsSpan());
        Play([settings with { Travel = new PlaneTravel() }, .. vans, .. cities[..half].Select(Add)], 20 * ants);
        return Enumerable
            .Range(0, Changes)
            .Average(_ =>
            {
                var count = Math.Max(1, (int)(share * half));
                rng.Shuffle(cities.AsSpan(0, half));
                rng.Shuffle(cities.AsSpan(half));
                List<FleetEvent> change =
                [
                    .. cities[..count].Select(Remove),
                    .. cities[half..(half + count)].Select(Add),
                ];
                for (var at = 0; at < count; at++)
                    (cities[at], cities[half + at]) = (cities[half + at], cities[at]);
                return Play(change, ants);
            });

        FleetEvent Add(City city) =>
            settings.Mode == FleetMode.Tour
                ? new CityAdded(city)
                : new OrderPlaced(new Order(city.Id) { Load = [1], Delivery = new Visit(city.Place) });

        FleetEvent Remove(City city) =>
            settings.Mode == FleetMode.Tour ? new CityRemoved(city.Id) : new OrderCancelled(city.Id);

        double Play(List<FleetEvent> events, int budget)
        {
            fleet.Apply(events.ConvertAll(IncomingEvent.Of), 0);
            fleet.Improve(Budget.OfAnts(budget));
            fleet.FinishRound();
            return fleet.Plan!.Totals.Cost;
        }
    }
}
