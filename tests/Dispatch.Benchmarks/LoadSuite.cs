using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Simulator;
using Dispatch.Web;
using Dispatch.Worker;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Dispatch.Benchmarks;

/// <summary>One worker under load, with real RabbitMQ and a Redis that syncs every write, all on this machine. Each event is one persistent message.</summary>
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
        Run(async rig =>
        {
            var rng = new Rng(1);
            await rig.OpenAsync("burst", LatencySuite.City(rng, 1000));
            var routes = (await rig.Worker.PlanAsync("burst")).Routes!;
            // Only a vehicle that is on the road changes its plan by reporting.
            await rig.ApplyAsync(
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
                await rig.PublishAsync(
                    "burst",
                    new VehicleLocated(route.Vehicle, rng.Pick(route.Stops).Place)
                    {
                        Time = CityDay.Morning + report / 100.0,
                    }
                );
            }
            await rig.AllAppliedAsync();
            Bench.Print(
                $"{Reports} position reports for one fleet of 1,000 orders",
                $"applied in {clock.Elapsed.TotalSeconds:0.0} s",
                [$"{routes.Length} vehicles on the road"]
            );
        });

    public static void ManyFleets() =>
        Run(async rig =>
        {
            var rng = new Rng(1);
            var cities = Enumerable
                .Range(0, Fleets)
                .Select(number => LatencySuite.City(new Rng(number), Orders))
                .ToArray();
            foreach (var (number, city) in cities.Index())
                await rig.OpenAsync($"f{number}", city);
            var open = cities
                .Select(city => new Queue<Order>(city.OfType<OrderPlaced>().Select(placed => placed.Order)))
                .ToArray();
            var solve = new
            {
                type = "solve.requested",
                time = 2 * (WarmUpSeconds + Seconds),
                instance = new { cities = Enumerable.Range(0, 5000).Select(RandomCity) },
            };
            (
                await rig.Worker.Http.PostAsync("/v1/solves", new ByteArrayContent(Json.ToBytes(solve)))
            ).EnsureSuccessStatusCode();

            var clock = Stopwatch.StartNew();
            var cancelled = new Order?[Fleets];
            var megabytes = new List<long>();
            for (var number = 0; number < (WarmUpSeconds + Seconds) * EventsASecond; number++)
            {
                if (TimeSpan.FromSeconds((double)number / EventsASecond) - clock.Elapsed is { Ticks: > 0 } early)
                    await Task.Delay(early);
                if (number == WarmUpSeconds * EventsASecond)
                    rig.Milliseconds.Clear();
                if ((number + 1) % (SecondsBetweenSamples * EventsASecond) == 0)
                    megabytes.Add(rig.Megabytes(process => process.WorkingSet64));
                // A fleet's oldest order is cancelled, and its next event places that order again, so every event changes the plan.
                var fleet = rng.Next(Fleets);
                if (cancelled[fleet] is { } order)
                    open[fleet].Enqueue(order);
                await rig.PublishAsync(
                    $"f{fleet}",
                    cancelled[fleet] is { } again ? new OrderPlaced(again) : new OrderCancelled(open[fleet].Peek().Id)
                );
                cancelled[fleet] = cancelled[fleet] is null ? open[fleet].Dequeue() : null;
            }
            await rig.AllAppliedAsync();
            Bench.Print(
                $"{Fleets} fleets of {Orders} orders, {EventsASecond} events a second, beside a solve",
                $"p99 {Bench.Percentile(rig.Milliseconds, 0.99):0} ms",
                [
                    $"p50 {Bench.Percentile(rig.Milliseconds, 0.5):0} ms",
                    $"longest {rig.Milliseconds.Max():0} ms",
                    $"peak {rig.Megabytes(process => process.PeakWorkingSet64)} MB",
                    $"every {SecondsBetweenSamples} s: {string.Join(' ', megabytes)} MB",
                    $"{await rig.Worker.MetricAsync("dispatch_plans_total")} plans",
                    $"{await rig.Worker.MetricAsync("dispatch_replan_seconds_sum"):0.0} s of repairs",
                    $"{await rig.Worker.MetricAsync("dotnet_gc_pause_time_seconds_total"):0.0} s of collector pauses",
                    $"{rig.Worker.Process.Process!.TotalProcessorTime.TotalSeconds:0} s of processor time",
                ]
            );

            City RandomCity(int number) => new($"c{number}", Place.OnGlobe(rng.Between(50, 51), rng.Between(10, 11)));
        });

    private static void Run(Func<Rig, Task> trial) =>
        Task.Run(async () =>
            {
                await using var servers = await ServerPair.StartLocalAsync();
                using var worker = new ClusterWorker(servers, "");
                await worker.ReadyAsync();
                using var connection = await servers.ConnectAsync();
                var rig = new Rig(worker, await connection.CreateChannelAsync());
                await rig.ListenAsync(await connection.CreateChannelAsync());
                await trial(rig);
            })
            .GetAwaiter()
            .GetResult();

    /// <summary>Times each event from its publishing to the first plan that reflects it.</summary>
    private sealed class Rig(ClusterWorker worker, IChannel channel)
    {
        private readonly ConcurrentDictionary<string, ConcurrentQueue<(long Number, long Sent)>> waiting = [];
        private readonly Dictionary<string, long> counts = [];

        public ClusterWorker Worker => worker;

        public ConcurrentQueue<double> Milliseconds { get; } = [];

        public Task OpenAsync(string fleet, List<FleetEvent> events) =>
            ApplyAsync(fleet, [new FleetConfigured { Clock = ClockKind.Events }, .. events]);

        public async Task ApplyAsync(string fleet, IEnumerable<FleetEvent> events)
        {
            (
                await worker.Http.PostAsync(
                    "/v1/events?wait=true",
                    new StringContent(Scenario.Write(events.Select(change => change with { Fleet = fleet })))
                )
            ).EnsureSuccessStatusCode();
            counts[fleet] = (await worker.PlanAsync(fleet)).EventsApplied;
        }

        public ValueTask PublishAsync(string fleet, FleetEvent change)
        {
            var body = Json.ToBytes(change with { Fleet = fleet, Id = Guid.NewGuid().ToString("N") });
            waiting.GetOrAdd(fleet, _ => []).Enqueue((++counts[fleet], Stopwatch.GetTimestamp()));
            return channel.BasicPublishAsync(
                Buses.EventExchange,
                fleet,
                mandatory: false,
                new BasicProperties { Persistent = true },
                body
            );
        }

        public Task AllAppliedAsync() =>
            Waiting.UntilAsync("the last plans", () => waiting.Values.All(events => events.IsEmpty));

        public long Megabytes(Func<Process, long> bytes)
        {
            worker.Process.Process!.Refresh();
            return bytes(worker.Process.Process) / 1_000_000;
        }

        public async Task ListenAsync(IChannel plans)
        {
            var queue = await plans.QueueDeclareAsync();
            await plans.QueueBindAsync(queue.QueueName, Buses.PlanExchange, "*.plan");
            var consumer = new AsyncEventingBasicConsumer(plans);
            consumer.ReceivedAsync += (_, delivery) =>
            {
                Note(delivery.RoutingKey.Split('.')[0], delivery.Body.Span);
                return Task.CompletedTask;
            };
            await plans.BasicConsumeAsync(queue.QueueName, autoAck: true, consumer);
        }

        private void Note(string fleet, ReadOnlySpan<byte> plan)
        {
            var reader = new Utf8JsonReader(plan);
            while (
                reader.Read()
                && !(reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals("eventsApplied"))
            ) { }
            reader.Read();
            while (
                waiting.TryGetValue(fleet, out var events)
                && events.TryPeek(out var first)
                && first.Number <= reader.GetInt64()
                && events.TryDequeue(out _)
            )
                Milliseconds.Enqueue(Stopwatch.GetElapsedTime(first.Sent).TotalMilliseconds);
        }
    }
}
