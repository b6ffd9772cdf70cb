using System.CommandLine;
using Dispatch.Colony;
using Dispatch.Simulator;
using Dispatch.Worker;
using Serilog.Events;

namespace Dispatch.Cli;

internal sealed class DemoCommand : Command
{
    private const int DefaultOrders = 200;
    private const double DefaultSeconds = 30, DayLength = 11 * 3600;
    private readonly Option<long?> orders = Flags.Count("--orders", 1, 5000, $"The size of the day (default {DefaultOrders})");
    private readonly Option<double?> seconds = Flags.Number("--seconds", "SECONDS", 0.1, 86_400, $"Real time for the day, if the machine keeps up (default {DefaultSeconds})");
    private readonly Option<long?> seed = Flags.Seed();

    public DemoCommand() : base("demo", "Drive a made-up city day through an embedded worker, and watch it. Example: dispatch demo")
    {
        foreach (var option in new Option[] { orders, seconds, seed }) Add(option);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (size, chosenSeed) = ((int)(parsed.GetValue(orders) ?? DefaultOrders), parsed.GetValue(seed) ?? 1);
        var rng = new Rng(chosenSeed);
        var day = Scenario.Of(TrafficMaker.AddTo(new CityDay(size, null, CityDay.UsualDynamism, rng).Create(), rng).Select(change => change with { Fleet = "city" }));
        var data = Directory.CreateTempSubdirectory("dispatch-demo-");
        try
        {
            Console.Error.WriteLine("Starting an embedded worker…");
            await using var worker = await DispatchWorker.StartAsync(new WorkerOptions { Data = data.FullName, Urls = "http://127.0.0.1:0", LogLevel = LogEventLevel.Error }, cancel);
            await using var client = await WorkerClient.ConnectAsync(worker.Address.ToString(), day.Fleet, cancel);
            Console.Error.WriteLine($"Playing a day of {size} orders. The live plan is at {worker.Address}v1/fleets/{day.Fleet}/plan");
            var engine = new RemoteEngine(day.Fleet, events => client.SendAsync(events, cancel), client.Messages, DayLength / (parsed.GetValue(seconds) ?? DefaultSeconds), cancel);
            var live = await DemoView.ShowAsync(day, progress => new Replayer(day, day, engine, drives: true, chosenSeed) { OnProgress = progress }.RunAsync(cancel));
            var insertOnly = await new Replayer(day, day, new LocalEngine(day.Fleet, chosenSeed, 1, TimeSpan.Zero, null), drives: true, chosenSeed).RunAsync(cancel);
            Console.Write(DemoSummary.Write(live, insertOnly));
            return ExitStatus.Done;
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }
}
