using System.CommandLine;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Simulator;
using Dispatch.Web;
using Dispatch.Worker;
using Serilog.Events;

namespace Dispatch.Cli;

internal sealed class DemoCommand : Command
{
    private const int DefaultOrders = 200;
    private const double DefaultSeconds = 30;
    private const double WatchedSeconds = 150;
    private const double DayLength = 11 * 3600;
    private const string DayFleet = "city";
    private const string PlayFleet = "playground";
    private readonly Option<long?> orders = Flags.Count(
        "--orders",
        1,
        5000,
        $"The size of the day (default {DefaultOrders})"
    );
    private readonly Option<double?> seconds = Flags.Number(
        "--seconds",
        "SECONDS",
        0.1,
        86_400,
        $"Real time for the day, if the machine keeps up (default {DefaultSeconds}, or {WatchedSeconds} when a browser is opened)"
    );
    private readonly Option<long?> seed = Flags.Seed();
    private readonly Option<bool> keep = Flags.Switch(
        "--keep",
        "Stay up after the day, with a fleet to play with, until Ctrl+C"
    );
    private readonly Option<bool> noBrowser = Flags.Switch("--no-browser", "Only print the map's address");
    private readonly Option<long?> port = Flags.Count(
        "--port",
        0,
        ushort.MaxValue,
        "Of the map, on 127.0.0.1 (default: any that is free)"
    );

    public DemoCommand()
        : base(
            "demo",
            "Drive a made-up city day through an embedded worker, and watch it on the map. Example: dispatch demo --keep"
        )
    {
        foreach (var option in new Option[] { orders, seconds, seed, keep, noBrowser, port })
            Add(option);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var size = (int)(parsed.GetValue(orders) ?? DefaultOrders);
        var chosenSeed = parsed.GetValue(seed) ?? 1;
        var day = MakeDay(size, chosenSeed);
        var data = Directory.CreateTempSubdirectory("dispatch-demo-");
        try
        {
            Console.Error.WriteLine("Starting an embedded worker…");
            await using var worker = await WorkerHost.StartAsync(
                new WorkerOptions { Data = data.FullName, LogLevel = LogEventLevel.Error },
                new WebOptions
                {
                    Urls = $"http://127.0.0.1:{parsed.GetValue(port) ?? 0}",
                    Tiles = Flags.FromEnvironment("--tiles"),
                    TilesCredit = Flags.FromEnvironment("--tiles-credit"),
                },
                cancel
            );
            await using var client = await WorkerClient.ConnectAsync(worker.Address.ToString(), day.Fleet, cancel);
            var map = new Uri(worker.Address, $"?fleet={DayFleet}");
            Console.Error.WriteLine($"Playing a day of {size} orders. The live map is at {map}");
            var isWatched = !parsed.GetValue(noBrowser) && Browser.TryOpen(map);

            var speed = DayLength / (parsed.GetValue(seconds) ?? (isWatched ? WatchedSeconds : DefaultSeconds));
            var engine = new RemoteEngine(
                day.Fleet,
                events => client.SendAsync(events, cancel),
                client.Messages,
                speed,
                cancel
            );
            var live = await DemoView.ShowAsync(day, progress =>
                new Replayer(day, day, engine, drives: true, chosenSeed) { OnProgress = progress }.RunAsync(cancel)
            );
            var insertOnly = await new Replayer(
                day,
                day,
                new LocalEngine(day.Fleet, chosenSeed, 1, TimeSpan.Zero, null),
                drives: true,
                chosenSeed
            ).RunAsync(cancel);
            Console.Write(DemoSummary.Write(live, insertOnly));
            if (parsed.GetValue(keep))
                await KeepAsync(worker.Address, day, client, cancel);
            else
                Console.Error.WriteLine(
                    "The worker stops now. With --keep it stays up, and you can try the map yourself."
                );
            return ExitStatus.Done;
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private static Scenario MakeDay(int size, long seed)
    {
        var rng = new Rng(seed);
        // The map tells the time in the fleet's zone, if this system knows it.
        var zone = TimeZoneInfo.TryFindSystemTimeZoneById(CityDay.TimeZone, out _) ? CityDay.TimeZone : null;
        return Scenario.Of(
            TrafficMaker
                .AddTo(new CityDay(size, null, CityDay.UsualDynamism, rng).Create(), rng)
                .Select(change =>
                    (change is FleetConfigured settings ? settings with { TimeZone = zone } : change) with
                    {
                        Fleet = DayFleet,
                    }
                )
        );
    }

    /// <summary>Once the shifts are over nothing can be planned, so the morning is sent again as a fleet whose clock stands still.</summary>
    private static async Task KeepAsync(Uri address, Scenario day, IWorkerClient client, CancellationToken stop)
    {
        await client.SendAsync(
            [.. day.Batches[0].Events.Select(incoming => incoming.Event! with { Fleet = PlayFleet })],
            stop
        );
        Console.Error.WriteLine(
            $"The worker stays up until Ctrl+C. The same morning is yours to change at {new Uri(address, $"?fleet={PlayFleet}")}"
        );
        // Nobody else reads the day's messages now, and they would pile up.
        var draining = Task.Run(
            async () =>
            {
                await foreach (var _ in client.Messages.ReadAllAsync(stop)) { }
            },
            stop
        );
        await Task.WhenAll(draining, Task.Delay(Timeout.Infinite, stop))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
