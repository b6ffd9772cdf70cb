using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.LiveFleets;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.Workers;

/// <summary>
/// One worker under load, with real RabbitMQ and a Redis that syncs every write, all on this machine. Each event is one
/// persistent message.
/// </summary>
internal static class LoadSuite
{
    private const int Reports = 20_000;
    private const int Fleets = 200;
    private const int Orders = 200;
    private const int EventsASecond = 200;
    private const int WarmUpSeconds = 15;
    private const int Seconds = 165;
    private const int SecondsBetweenSamples = 30;

    public static void Burst() =>
        Run(async timer =>
        {
            var rng = new Rng(1);
            await timer.OpenAsync("burst", LatencySuite.City(rng, 1000));
            var routes = (await timer.Worker.PlanAsync("burst")).Routes!;
            // Only a vehicle that is on the road changes its plan by reporting.
            await timer.ApplyAsync(
                "burst",
                routes.Select(route => new VehicleDeparted(
                    route.Vehicle,
                    route.Stops.First(stop => stop.Order is not null).Order
                ))
            );
            var clock = Stopwatch.StartNew();
            for (var report = 0; report < Reports; report++)
            {
                var route = routes[report % routes.Length];
                await timer.PublishAsync(
                    "burst",
                    new VehicleLocated(route.Vehicle, rng.Pick(route.Stops).Place)
                    {
                        Time = CityDay.Morning + report / 100.0,
                    }
                );
            }
            await timer.AllAppliedAsync();
            Bench.Print(
                $"{Reports} position reports for one fleet of 1,000 orders",
                $"applied in {clock.Elapsed.TotalSeconds:0.0} s",
                [$"{routes.Length} vehicles on the road"]
            );
        });

    public static void ManyFleets() =>
        Run(async timer =>
        {
            var rng = new Rng(1);
            var cities = Enumerable
                .Range(0, Fleets)
                .Select(number => LatencySuite.City(new Rng(number), Orders))
                .ToArray();
            foreach (var (number, city) in cities.Index())
                await timer.OpenAsync($"f{number}", city);
            var open = cities
                .Select(city => new Queue<Order>(city.OfType<OrderPlaced>().Select(placed => placed.Order)))
                .ToArray();
            var solve = new
            {
                type = "solve.requested",
                time = 2 * (WarmUpSeconds + Seconds),
                instance = new { cities = Enumerable.Range(0, 5000).Select(RandomCity) },
            };
            var response = await timer.Worker.Http.PostAsync("/v1/solves", new ByteArrayContent(Json.ToBytes(solve)));
            response.EnsureSuccessStatusCode();

            var clock = Stopwatch.StartNew();
            var cancelled = new Order?[Fleets];
            var megabytes = new List<long>();
            for (var number = 0; number < (WarmUpSeconds + Seconds) * EventsASecond; number++)
            {
                if (TimeSpan.FromSeconds((double)number / EventsASecond) - clock.Elapsed is { Ticks: > 0 } early)
                    await Task.Delay(early);
                if (number == WarmUpSeconds * EventsASecond)
                    timer.Milliseconds.Clear();
                if ((number + 1) % (SecondsBetweenSamples * EventsASecond) == 0)
                    megabytes.Add(timer.Megabytes(process => process.WorkingSet64));
                // A fleet's oldest order is cancelled, and its next event places that order again, so every event
                // changes the plan.
                var fleet = rng.Next(Fleets);
                if (cancelled[fleet] is { } order)
                    open[fleet].Enqueue(order);
                await timer.PublishAsync(
                    $"f{fleet}",
                    cancelled[fleet] is { } again ? new OrderPlaced(again) : new OrderCancelled(open[fleet].Peek().Id)
                );
                cancelled[fleet] = cancelled[fleet] is null ? open[fleet].Dequeue() : null;
            }
            await timer.AllAppliedAsync();
            Bench.Print(
                $"{Fleets} fleets of {Orders} orders, {EventsASecond} events a second, beside a solve",
                $"p99 {Bench.Percentile(timer.Milliseconds, 0.99):0} ms",
                [
                    $"p50 {Bench.Percentile(timer.Milliseconds, 0.5):0} ms",
                    $"longest {timer.Milliseconds.Max():0} ms",
                    $"peak {timer.Megabytes(process => process.PeakWorkingSet64)} MB",
                    $"every {SecondsBetweenSamples} s: {string.Join(' ', megabytes)} MB",
                    $"{await timer.Worker.MetricAsync("dispatch_plans_total")} plans",
                    $"{await timer.Worker.MetricAsync("dispatch_replan_seconds_sum"):0.0} s of repairs",
                    $"{await timer.Worker.MetricAsync("dotnet_gc_pause_time_seconds_total"):0.0} s of collector pauses",
                    $"{timer.Worker.Process.Process!.TotalProcessorTime.TotalSeconds:0} s of processor time",
                ]
            );

            City RandomCity(int number) => new($"c{number}", Place.OnGlobe(rng.Between(50, 51), rng.Between(10, 11)));
        });

    private static void Run(Func<EventTimer, Task> trial) =>
        Task.Run(async () =>
            {
                await using var servers = await ServerPair.StartLocalAsync();
                using var worker = new ClusterWorker(servers, "");
                await worker.ReadyAsync();
                using var connection = await servers.ConnectAsync();
                var timer = new EventTimer(worker, await connection.CreateChannelAsync());
                await timer.ListenAsync(await connection.CreateChannelAsync());
                await trial(timer);
            })
            .GetAwaiter()
            .GetResult();
}
