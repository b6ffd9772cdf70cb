using System.Text.Json;
using Dispatch.Benchmarks.Harness;
using Dispatch.Benchmarks.LiveFleets;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;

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

    public static async Task MemoryAsync()
    {
        await MeasureAsync("10,000 orders", 10_000, hasMeta: false);
        await MeasureAsync("20,000 orders with 4 KB of random meta", 20_000, hasMeta: true);
    }

    /// <summary>
    /// Orders with 3 KB of <c>meta</c> are placed and cancelled, 100 a second, with the shortest history that there is:
    /// 86 seconds. The worker is killed in each period, and the fleet is removed at the end.
    /// </summary>
    public static async Task ChurnAsync()
    {
        const int Periods = 6;
        const int RequestsInPeriod = 125;
        const int OrdersInRequest = 20;
        const int MetaLength = 3000;

        using var worker = new LoneWorker("--threads", "1", "--history-days", "0.001");
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(200));
        var rng = new Rng(1);
        var placed = 0;
        var peaks = new double[Periods];
        for (var period = 0; period < Periods; period++)
        {
            await worker.Process.KillAsync();
            await worker.StartAsync();
            for (var request = 0; request < RequestsInPeriod; request++)
            {
                string[] ids = [.. Enumerable.Range(placed, OrdersInRequest).Select(number => $"order-{number}")];
                var placings = ids.Select(id => WithMeta(new OrderPlaced(OrderAt(id, rng)), MetaLength, rng));
                await worker.ApplyAsync(Fleet, [.. placings, .. ids.Select(id => new OrderCancelled(id))]);
                await pace.WaitForNextTickAsync();
                placed += ids.Length;
                peaks[period] = Math.Max(peaks[period], FolderBytes(worker) / Megabyte);
            }
        }

        await worker.ApplyAsync(Fleet, new FleetRemoved());
        Bench.Print(
            $"The data folder under {placed} closed orders with 3 KB of meta",
            $"at most {string.Join(' ', peaks.Select(peak => $"{peak:0}"))} MB in each of {Periods} periods",
            [$"{FolderBytes(worker) / Megabyte:0.0} MB once the fleet is removed"]
        );
    }

    /// <summary>Loads the fleet, adds some orders one by one, lets it search, and recovers it from a kill.</summary>
    private static async Task MeasureAsync(string title, int orders, bool hasMeta)
    {
        var rng = new Rng(1);
        var city = LatencySuite
            .City(rng, orders)
            .ConvertAll(change => hasMeta ? WithMeta(change, NoteLength, rng) : change);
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

    private static FleetEvent WithMeta(FleetEvent change, int length, Rng rng)
    {
        if (change is not OrderPlaced placed)
            return change;

        var note = new string([.. Enumerable.Range(0, length).Select(_ => Letters[rng.Next(Letters.Length)])]);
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

    public static Order OrderAt(string id, Rng rng) => new(id) { Delivery = new Visit(Near(rng)) };

    public static Place Near(Rng rng) => Place.OnGlobe(rng.Between(52.4, 52.6), rng.Between(13.3, 13.5));

    public static FileInfo[] DataFiles(LoneWorker worker) =>
        worker.Home.GetDirectories("dispatch-data/sqlite").Single().GetFiles();

    public static long FolderBytes(LoneWorker worker) => DataFiles(worker).Sum(file => file.Length);
}
