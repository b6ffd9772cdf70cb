using System.Text.Json;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// Feeds an instance in over 100 batches, among decoys that are later taken back, and compares the last plan with the
/// static best.
/// </summary>
internal static class LiveSuite
{
    private const int Batches = 100;
    private const int TourDecoys = 200;

    /// <summary>
    /// The batches are a tenth of a millisecond apart, so that the clock does not eat into the instance's windows.
    /// </summary>
    private const double Tick = 1e-4;

    public static void Routes(Bench bench, string title, KnownInstance[] instances) =>
        Run(bench, title, instances, think: 50, RouteScenario);

    public static void Tours(Bench bench) =>
        Run(
            bench,
            "Dynamic TSP",
            [.. bench.Tours.Where(known => known.Read() is TourProblem { Roads.Travel: PlaneTravel })],
            think: 20,
            TourScenario
        );

    private static List<FleetEvent> RouteScenario(KnownInstance known, Rng rng)
    {
        var problem = (RoutingProblem)known.Read();
        var orders = Array.ConvertAll(problem.Jobs, job => job.Order);
        rng.Shuffle(orders.AsSpan());
        var first = orders.Length * 7 / 10;
        // Under windows, times start at 1 s, so that every batch comes before the vehicles may leave.
        var vehicles = problem
            .Vehicles.Take(250)
            .Select(vehicle => new VehicleAdded(vehicle with { Shifts = Later(vehicle.Shifts) }) { Time = 0 });
        List<FleetEvent> events =
        [
            new FleetConfigured
            {
                Travel = problem.Roads.Travel,
                Stability = 0,
                Time = 0,
            },
            .. vehicles,
        ];
        events.AddRange(
            orders.Select(
                (order, at) => Placed(order, at < first ? 0 : 1 + (at - first) * Batches / (orders.Length - first))
            )
        );
        for (var decoy = 0; decoy < orders.Length / 10; decoy++)
        {
            var model = rng.Pick(orders);
            var placed = 1 + rng.Next(Batches - 10);
            events.Add(Placed(model with { Id = $"decoy-{decoy}", Load = rng.Pick(orders).Load }, placed));
            events.Add(
                new OrderCancelled($"decoy-{decoy}") { Time = Tick * (placed + 1 + rng.Next(Batches - placed)) }
            );
        }
        return events;

        static Window[] Later(Window[] windows) =>
            Array.ConvertAll(windows, window => new Window(window.From + 1, window.To + 1));

        static OrderPlaced Placed(Order order, int batch) =>
            new(order with { Delivery = order.Delivery! with { Windows = Later(order.Delivery.Windows) } })
            {
                Time = Tick * batch,
            };
    }

    private static List<FleetEvent> TourScenario(KnownInstance known, Rng rng)
    {
        var problem = (TourProblem)known.Read();
        var cities = problem.Cities.ToArray();
        rng.Shuffle(cities.AsSpan());
        var first = cities.Length * 8 / 10;
        List<FleetEvent> events =
        [
            new FleetConfigured
            {
                Mode = FleetMode.Tour,
                Travel = problem.Roads.Travel,
                Time = 0,
            },
        ];
        foreach (var (at, city) in cities.Index())
        {
            var batch = at < first ? 0 : 1 + (at - first) * Batches / (cities.Length - first);
            events.Add(new CityAdded(city) { Time = batch });
        }

        for (var decoy = 0; decoy < TourDecoys; decoy++)
        {
            var place = Place.OnPlane(rng.Pick(cities).Place.X!.Value, rng.Pick(cities).Place.Y!.Value);
            events.Add(new CityAdded(new City($"decoy-{decoy}", place)) { Time = 0 });
            events.Add(new CityRemoved($"decoy-{decoy}") { Time = 1 + decoy * Batches / TourDecoys });
        }
        return events;
    }

    private static void Run(
        Bench bench,
        string title,
        KnownInstance[] instances,
        int think,
        Func<KnownInstance, Rng, List<FleetEvent>> scenario
    )
    {
        var runs = Array.ConvertAll(instances, known =>
            (known.Name, Runs: bench.Seeds.Select(seed => Replay(known, seed)).ToArray())
        );
        var all = runs.SelectMany(instance => instance.Runs).ToArray();
        Bench.Print(
            title,
            $"mean gap {all.Average(run => run.Gap):0.00}%; replanMs p50 {all.Average(run => run.Median):0.0}, "
                + $"p99 mean {all.Average(run => run.P99):0.0} and worst {all.Max(run => run.P99):0.0}",
            runs.Select(instance =>
                $"{instance.Name} {instance.Runs.Average(run => run.Gap):0.00} "
                + $"({instance.Runs.Max(run => run.P99):0.0} ms)"
            )
        );

        (double Gap, double Median, double P99) Replay(KnownInstance known, int seed)
        {
            var events = scenario(known, new Rng(seed)).OrderBy(change => change.Time);
            return Measure(known, bench.Replay(events, seed, "--no-drive", "--think", think));
        }
    }

    private static (double Gap, double Median, double P99) Measure(KnownInstance known, JsonElement report) =>
        report.Figure("totals", "unserved") + report.Figure("rejected") == 0
            ? (
                known.Gap(report.Figure("plan", "totals", "cost")),
                report.Figure("replanMs", "p50"),
                report.Figure("replanMs", "p99")
            )
            : throw new InvalidOperationException(
                $"The last plan for {known.Name} leaves orders out, so its cost cannot be compared."
            );
}
