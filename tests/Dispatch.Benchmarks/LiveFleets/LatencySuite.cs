using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>How fast a generated city of 1,000 orders, all known and none yet driven, answers.</summary>
internal static class LatencySuite
{
    private const int Orders = 1000;
    private const int Jams = 100;
    private const int Snapshots = 20;
    private const int Segments = 5000;
    private const int QuoteCount = 300;

    public static void Traffic(Bench bench)
    {
        var jams = bench.Seeds.Select(seed => Replan(bench, seed, Jams, RandomJam)).ToArray();
        Bench.Print(
            "A jam over a tenth of the orders",
            $"p99 {jams.Max(run => run.P99):0.0} ms",
            jams.Select(run => $"p50 {run.Median:0.0} p99 {run.P99:0.0}")
        );

        var snapshots = bench.Seeds.Select(seed => Replan(bench, seed, Snapshots, RandomSnapshot)).ToArray();
        Bench.Print(
            "A snapshot of 5,000 segments",
            $"longest {snapshots.Max(run => run.P99):0.0} ms",
            snapshots.Select(run => $"p50 {run.Median:0.0} longest {run.P99:0.0}")
        );
    }

    public static void Quotes(Bench bench)
    {
        var medians = bench.Seeds.Select(MedianQuoteMs).ToArray();
        Bench.Print(
            "A quote on a 1,000-order fleet, in process",
            $"median {medians.Average():0.00} ms",
            medians.Select(median => $"{median:0.00}")
        );
    }

    public static List<FleetEvent> City(Rng rng, int orders = Orders) =>
        new CityDay(orders, null, dynamism: 0, rng)
            .Create()
            .FindAll(change => change.Time == CityDay.Morning && change is not PlanRequested);

    private static TrafficChanged RandomJam(Place[] places, Rng rng)
    {
        var centre = rng.Pick(places);
        var radius = Bench.Percentile(places.Select(place => Geometry.Distance(centre, place)), 0.1);
        return new TrafficChanged("jam", rng.Between(0.2, 0.6), new Area(centre, radius));
    }

    private static TrafficSnapshot RandomSnapshot(Place[] places, Rng rng)
    {
        var segments = new RoadSegment[Segments];
        for (var at = 0; at < Segments; at++)
        {
            var from = Near(rng.Pick(places), 0.005, rng);
            segments[at] = new RoadSegment([from, Near(from, 0.004, rng)], rng.Between(0.3, 1.1));
        }
        return new TrafficSnapshot("feed", segments);
    }

    private static double MedianQuoteMs(int seed)
    {
        var rng = new Rng(seed);
        var fleet = new Fleet("bench", new FleetOptions(seed));
        var city = City(rng);
        fleet.Apply(city.ConvertAll(IncomingEvent.Of), 0);
        fleet.Improve(Budget.OfAnts(20_000));
        fleet.FinishRound();

        Order[] orders = [.. city.OfType<OrderPlaced>().Select(placed => placed.Order)];
        List<double> milliseconds = [];
        while (milliseconds.Count < QuoteCount)
        {
            var order = rng.Pick(orders);
            var began = Stopwatch.GetTimestamp();
            var nearby = order.Delivery! with { Place = Near(order.Delivery.Place, 0.005, rng) };
            var quote = fleet.CreateAdvisor().Quote(order with { Id = "quote", Delivery = nearby });
            if (quote.Options.Length == 0)
                throw new InvalidOperationException($"No option: {quote.Detail}");
            milliseconds.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }
        return Bench.Percentile(milliseconds, 0.5);
    }

    private static (double Median, double P99) Replan(
        Bench bench,
        int seed,
        int count,
        Func<Place[], Rng, TrafficEvent> traffic
    )
    {
        var rng = new Rng(seed);
        var events = City(rng);
        Place[] places = [.. events.OfType<OrderPlaced>().Select(placed => placed.Order.Delivery!.Place)];
        events.AddRange(
            Enumerable.Range(1, count).Select(second => traffic(places, rng) with { Time = CityDay.Morning + second })
        );
        var report = bench.Replay(events, seed, "--no-drive", "--think", 50);
        return (report.Figure("replanMs", "p50"), report.Figure("replanMs", "p99"));
    }

    private static Place Near(Place place, double degrees, Rng rng) =>
        Place.OnGlobe(
            place.Lat!.Value + rng.Between(-degrees, degrees),
            place.Lon!.Value + rng.Between(-degrees, degrees)
        );
}
