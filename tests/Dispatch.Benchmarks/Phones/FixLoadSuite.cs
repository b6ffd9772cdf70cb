using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.Workers;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Roads;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.Phones;

/// <summary>
/// A real worker, on real RabbitMQ and Redis, under the fixes of a large fleet in Porto, each as one message.
/// </summary>
internal static class FixLoadSuite
{
    private const string Fleet = "phones";
    private const int Vehicles = 1000;
    private const int StopsEach = 3;
    private const double Service = 120;
    private const double SecondsBetweenFixes = 5;
    private const double MetresPerSecond = 8;
    private const double NoiseDegrees = 0.0001;
    private const int WarmUpSeconds = 60;
    private const int Seconds = 120;
    private const int SecondsBetweenSamples = 20;

    public static async Task RunAsync(Bench bench)
    {
        var map = Path.Combine(bench.Folder, "roads", "porto.osm.pbf");
        await using var servers = await ServerPair.StartLocalAsync();
        using var worker = new ClusterWorker(servers, "", "--roads", map);
        await worker.ReadyAsync();
        using var connection = await servers.ConnectAsync();
        var timer = new EventTimer(worker, await connection.CreateChannelAsync());
        await timer.ListenAsync(await connection.CreateChannelAsync());

        var rng = new Rng(1);
        await timer.ApplyAsync(Fleet, Opening(new CityMap(Vehicles * StopsEach, rng, Streets.Open(map))));
        var routes = (await worker.PlanAsync(Fleet)).Routes!;
        var paths = Array.ConvertAll(routes, PathOf);

        var clock = Stopwatch.StartNew();
        var perSecond = (int)(routes.Length / SecondsBetweenFixes);
        List<Sample> samples = [];
        for (var number = 0; number <= (WarmUpSeconds + Seconds) * perSecond; number++)
        {
            var due = (double)number / perSecond;
            if (TimeSpan.FromSeconds(due) - clock.Elapsed is { Ticks: > 0 } early)
                await Task.Delay(early);
            if (due == WarmUpSeconds)
                timer.Milliseconds.Clear();
            if (due >= WarmUpSeconds && due % SecondsBetweenSamples == 0)
                samples.Add(Sample.Of(timer, clock.Elapsed));

            var path = paths[number % routes.Length];
            var place = path[Math.Min(number / routes.Length, path.Count - 1)];
            var noisy = Place.OnGlobe(place.Lat!.Value + Noise(), place.Lon!.Value + Noise());
            var now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 1000.0;
            await timer.PublishAsync(
                Fleet,
                new VehicleLocated(routes[number % routes.Length].Vehicle, noisy) { Time = now }
            );
        }
        await timer.AllAppliedAsync();

        await PrintAsync(timer, routes.Length, samples);

        double Noise() => rng.Between(-NoiseDegrees, NoiseDegrees);
    }

    private static async Task PrintAsync(EventTimer timer, int vehicles, List<Sample> samples)
    {
        var plan = await timer.Worker.PlanAsync(Fleet);
        var open = plan.Unassigned.Length + plan.Routes!.Sum(route => route.Stops.Length);
        var cores = samples.Zip(samples.Skip(1), (first, next) => $"{next.CoresSince(first):0.00}");
        Bench.Print(
            $"{vehicles} vehicles with a fix every {SecondsBetweenFixes} s",
            $"{samples[^1].CoresSince(samples[0]):0.00} of a core",
            [
                $"every {SecondsBetweenSamples} s: {string.Join(' ', cores)}",
                $"{string.Join(' ', samples.Select(sample => sample.Megabytes))} MB",
                $"from fix to plan p50 {Bench.Percentile(timer.Milliseconds, 0.5):0} ms",
                $"p99 {Bench.Percentile(timer.Milliseconds, 0.99):0} ms",
                $"{plan.Version} plans",
                $"{await timer.Worker.MetricAsync("dispatch_replan_seconds_sum"):0.0} s of repairs",
                $"{Vehicles * StopsEach - open} orders closed",
            ]
        );
    }

    private static IEnumerable<FleetEvent> Opening(CityMap city)
    {
        yield return new FleetConfigured
        {
            Travel = new StreetTravel(),
            Tracking = new TrackingSettings(),
            Learn = [LearningSubject.Speeds, LearningSubject.Service],
        };
        for (var number = 0; number < Vehicles; number++)
        {
            var start = city.DrawAddress();
            yield return new VehicleAdded(new Vehicle($"v{number}", start, start) { MaxStops = StopsEach });
        }
        for (var number = 0; number < Vehicles * StopsEach; number++)
        {
            yield return new OrderPlaced(
                new Order($"o{number}") { Delivery = new Visit(city.DrawAddress()) { Service = Service } }
            );
        }
    }

    /// <summary>
    /// Where a vehicle is at each of its fixes, as it drives its planned streets and stands at their ends.
    /// </summary>
    private static List<Place> PathOf(PlannedRoute route)
    {
        List<Place> path = [];
        foreach (var line in route.Shapes!.OfType<string>().Select(shape => Polyline.Decode(shape).ToArray()))
        {
            var ahead = 0.0;
            foreach (var (start, end) in line.Zip(line.Skip(1)))
            {
                var metres = Geometry.Distance(start, end);
                for (; ahead < metres; ahead += MetresPerSecond * SecondsBetweenFixes)
                    path.Add(Between(start, end, ahead / metres));
                ahead -= metres;
            }
            path.AddRange(Enumerable.Repeat(line[^1], (int)(Service / SecondsBetweenFixes)));
        }
        return path;
    }

    private static Place Between(Place start, Place end, double share) =>
        Place.OnGlobe(
            double.Lerp(start.Lat!.Value, end.Lat!.Value, share),
            double.Lerp(start.Lon!.Value, end.Lon!.Value, share)
        );

    private sealed record Sample(TimeSpan Time, TimeSpan Busy, long Megabytes)
    {
        public static Sample Of(EventTimer timer, TimeSpan time) =>
            new(
                time,
                timer.Worker.Process.Process!.TotalProcessorTime,
                timer.Megabytes(process => process.WorkingSet64)
            );

        public double CoresSince(Sample earlier) => (Busy - earlier.Busy) / (Time - earlier.Time);
    }
}
