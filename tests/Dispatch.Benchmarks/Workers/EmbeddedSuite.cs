using System.Net.Sockets;
using System.Text.Json;
using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.LiveFleets;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;
using Dispatch.Worker.Store;
using StackExchange.Redis;
using Order = Dispatch.Contracts.Model.Order;

namespace Dispatch.Benchmarks.Workers;

/// <summary>The memory and the disk that a worker takes with its embedded store.</summary>
internal static class EmbeddedSuite
{
    private const string Fleet = "bench";
    private const double Megabyte = 1e6;

    private const int EventsInRequest = 2000;
    private const int Later = 20;

    /// <summary>With its name and quotes, a <c>meta</c> of just under 4 KB.</summary>
    private const int NoteLength = 4080;
    private const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    private const double Hour = 3600;
    private const int Days = 30;
    private const int DaysInPeriod = 5;
    private const int JamsInHour = 13;
    private const int FixesInHour = 300;

    private static readonly Place Depot = Place.OnGlobe(52.5, 13.4);

    public static async Task MemoryAsync()
    {
        await MeasureAsync("10,000 orders", 10_000, hasMeta: false);
        await MeasureAsync("20,000 orders with 4 KB of random meta", 20_000, hasMeta: true);
    }

    /// <summary>
    /// One van sets out and is never heard of again, while jams come and lapse, orders come and go, and another van
    /// reports. The fleet's 100,000 remembered event ids are full after two weeks.
    /// </summary>
    public static async Task MonthAsync()
    {
        using var worker = new LoneWorker();
        await worker.StartAsync();
        await worker.ApplyAsync(
            Fleet,
            new FleetConfigured { Clock = ClockKind.Events, Time = CityDay.Morning },
            new VehicleAdded(new Vehicle("lost", Depot, Depot)),
            new OrderPlaced(OrderAt("never", new Rng(1))),
            new VehicleDeparted("lost", "never"),
            new VehicleAdded(new Vehicle("busy", Depot, Depot))
        );

        var rng = new Rng(2);
        List<(double Memory, double Snapshot, double Folder)> days = [];
        for (var day = 0; day < Days; day++)
        {
            for (var hour = 24 * day; hour < 24 * (day + 1); hour++)
                await worker.ApplyAsync(Fleet, EventsOfHour(hour, rng));

            worker.Process.Process!.Refresh();
            var files = worker.Home.EnumerateFiles("*", SearchOption.AllDirectories).Where(file => file.Exists);
            var folderBytes = files.Sum(file => file.Length);
            days.Add((worker.Process.Process.WorkingSet64, await SnapshotBytesAsync(worker), folderBytes));
        }

        Bench.Print(
            $"{Days} days with a van that never returns",
            $"the most in each {DaysInPeriod} days, in MB",
            [
                $"memory {Peaks(days.Select(day => day.Memory), "0")}",
                $"snapshot {Peaks(days.Select(day => day.Snapshot), "0.00")}",
                $"data folder {Peaks(days.Select(day => day.Folder), "0.0")}",
            ]
        );
    }

    /// <summary>Loads the fleet, adds some orders one by one, lets it search, and recovers it from a kill.</summary>
    private static async Task MeasureAsync(string title, int orders, bool hasMeta)
    {
        var rng = new Rng(1);
        var city = LatencySuite.City(rng, orders).ConvertAll(change => hasMeta ? WithMeta(change, rng) : change);
        using var worker = new LoneWorker();
        await worker.StartAsync();

        foreach (var request in city[..^Later].Chunk(EventsInRequest).Concat(city[^Later..].Chunk(1)))
            await worker.ApplyAsync(Fleet, request);
        await Task.Delay(TimeSpan.FromSeconds(10));
        await RequireOrdersAsync(worker, orders);
        var peak = PeakMegabytes(worker);

        await worker.Process.KillAsync();
        await worker.StartAsync();
        await worker.ApplyAsync(Fleet, new PlanRequested(0));
        await RequireOrdersAsync(worker, orders);
        Bench.Print($"Peak memory, embedded, {title}", $"{peak:0} MB", [$"{PeakMegabytes(worker):0} MB to recover"]);
    }

    private static FleetEvent WithMeta(FleetEvent change, Rng rng)
    {
        if (change is not OrderPlaced placed)
            return change;

        var note = new string([.. Enumerable.Range(0, NoteLength).Select(_ => Letters[rng.Next(Letters.Length)])]);
        return placed with { Order = placed.Order with { Meta = JsonSerializer.SerializeToElement(new { note }) } };
    }

    private static async Task RequireOrdersAsync(LoneWorker worker, int orders)
    {
        var plan = await worker.PlanAsync(Fleet);
        var stops = plan.Routes!.Sum(route => route.Stops.Count(stop => stop.Order is not null));
        if (stops + plan.Unassigned.Length != orders)
            throw new InvalidOperationException($"The plan has {stops + plan.Unassigned.Length} of {orders} orders.");
    }

    private static double PeakMegabytes(LoneWorker worker)
    {
        worker.Process.Process!.Refresh();
        return worker.Process.Process.PeakWorkingSet64 / Megabyte;
    }

    private static IEnumerable<FleetEvent> EventsOfHour(int hour, Rng rng)
    {
        var now = CityDay.Morning + (hour + 1) * Hour;
        yield return new OrderPlaced(OrderAt($"order-{hour}", rng)) { Time = now };
        if (hour > 0)
            yield return new OrderCancelled($"order-{hour - 1}");
        for (var jam = 0; jam < JamsInHour; jam++)
            yield return new TrafficChanged($"jam-{hour}-{jam}", 0.5, new Area(Near(rng), 500)) { Until = now + Hour };
        for (var fix = 0; fix < FixesInHour; fix++)
            yield return new VehicleLocated("busy", Near(rng));
    }

    private static Order OrderAt(string id, Rng rng) => new(id) { Delivery = new Visit(Near(rng)) };

    private static Place Near(Rng rng) => Place.OnGlobe(rng.Between(52.4, 52.6), rng.Between(13.3, 13.5));

    /// <summary>The size of the facts as they are now stored, read through the store's private socket.</summary>
    private static async Task<double> SnapshotBytesAsync(LoneWorker worker)
    {
        var socket = worker.Home.EnumerateFiles("store", SearchOption.AllDirectories).Single().FullName;
        var options = new ConfigurationOptions { EndPoints = { new UnixDomainSocketEndPoint(socket) } };
        await using var redis = await ConnectionMultiplexer.ConnectAsync(options);
        var loaded = await new FleetStore(redis, TimeSpan.Zero).LoadAsync(Fleet);
        return Json.ToBytes(new Fleet(Fleet, new FleetOptions(), loaded.Fleet with { Plan = null }).Facts).Length;
    }

    private static string Peaks(IEnumerable<double> bytesByDay, string format) =>
        string.Join(' ', bytesByDay.Chunk(DaysInPeriod).Select(period => (period.Max() / Megabyte).ToString(format)));
}
