using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// Days on which vehicles leave in waves. Of the competition's eight, the first four were used for tuning, and the
/// others are reported.
/// </summary>
internal static class WaveSuite
{
    private const int TuningDays = 4;
    private const int CityOrders = 200;
    private const int CityWaves = 7;

    public static void Competition(Bench bench, int seconds) =>
        Compare(bench, $"Waves, {seconds} s each", (day, seed) =>
            Cost(bench, day, day.Scenario(withForecast: true), seed, seconds)
        );

    public static void Baselines(Bench bench)
    {
        Compare(bench, "Waves with no forecast, 1 s each", (day, seed) =>
            Cost(bench, day, day.Scenario(withForecast: false), seed, seconds: 1)
        );
        Compare(bench, "Sending everything at once, 1 s each", (day, seed) =>
            day.CostOf([
                .. day.Epochs().SelectMany(epoch => CompetitionDay.TripsOf(bench.Replay(epoch, seed, "--think", 1000))),
            ])
        );
    }

    public static void City(Bench bench)
    {
        var days = bench
            .Seeds.Select(seed =>
            {
                var rng = new Rng(seed);
                var day = WaveMaker.AddTo(Draw(), CityWaves);
                var other = Draw();
                List<FleetEvent>[] told =
                [
                    day,
                    .. ((double[])[1, 0.5, 1.5]).Select(scale => WaveMaker.WithForecast(day, other, scale, mix: false)),
                ];
                return Array.ConvertAll(told, events =>
                    bench.Replay(events, seed, "--iterations", 20_000, "--stability", 0).GetProperty("totals")
                );

                // Cancellations and breakdowns would each be given the time of a wave.
                List<FleetEvent> Draw() =>
                    new CityDay(CityOrders, null, dynamism: 0.8, rng)
                        .Create()
                        .FindAll(change => change is not (OrderCancelled or VehicleRemoved or PlanRequested));
            })
            .ToArray();
        string[] names = ["no forecast", "a right forecast", "half too low", "half too high"];
        Bench.Print(
            $"A generated {CityOrders}-order day in {CityWaves} waves, cost over that with no forecast",
            string.Join(", ", names.Index().Skip(1).Select(name => $"{name.Item} {CostRatio(name.Index):0.000}")),
            names.Select((name, at) => $"{name}: {Sum(at, "unserved")} unserved and {Sum(at, "lateStops")} late")
        );

        double CostRatio(int forecast) => days.Average(day => day[forecast].Figure("cost") / day[0].Figure("cost"));

        double Sum(int forecast, string total) => days.Sum(day => day[forecast].Figure(total));
    }

    private static long Cost(Bench bench, CompetitionDay day, List<FleetEvent> events, int seed, int seconds) =>
        day.CostOf(CompetitionDay.TripsOf(bench.Replay(events, seed, "--think", 1000 * seconds)));

    private static void Compare(Bench bench, string title, Func<CompetitionDay, int, long> costOf)
    {
        List<(string Name, double Gap)> gaps = [];
        foreach (var day in CompetitionDay.All(Path.Combine(bench.Folder, "ortec")).Skip(TuningDays))
        {
            if (day.CostOf(day.WinnersTrips) != day.WinnersCost)
            {
                throw new InvalidOperationException(
                    $"The re-check does not give the winner's published cost on {day.Name}."
                );
            }
            gaps.Add((day.Name, bench.Seeds.Average(seed => 100.0 * costOf(day, seed) / day.WinnersCost - 100)));
            Console.Error.WriteLine($"{title}: {day.Name} {gaps[^1].Gap:0.00}%");
        }
        Bench.Print(
            title,
            $"mean {gaps.Average(day => day.Gap):0.00}% over the winner",
            gaps.Select(day => $"{day.Name} {day.Gap:0.00}%")
        );
    }
}
