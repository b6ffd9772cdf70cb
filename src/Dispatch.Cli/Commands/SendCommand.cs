using System.CommandLine;
using System.Text;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Web;
using Dispatch.Worker;

namespace Dispatch.Cli;

internal sealed class SendCommand : Command
{
    private const int MostErrors = 50;
    private readonly Argument<string> file = new("FILE")
    {
        Description =
            "Events, one a line; or an order table (CSV or XLSX), a VROOM request or Dispatch's JSON; - for standard input",
    };
    private readonly WorkerFlags worker;
    private readonly FleetFlag fleet;
    private readonly TableFlags table;

    public SendCommand()
        : base(
            "send",
            "Publish events or orders to a worker (default: DISPATCH_RABBITMQ, else "
                + $"{WebOptions.DefaultUrls}). Example: dispatch send orders.csv --fleet north --capacity 40"
        )
    {
        Add(file);
        worker = new WorkerFlags(this);
        fleet = new FleetFlag(this);
        table = new TableFlags(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var address = worker.Address(parsed) ?? Flags.FromEnvironment("--rabbitmq") ?? WebOptions.DefaultUrls;
        var path = parsed.GetRequiredValue(file);
        var options = new ReadOptions(Vehicles: table.Vehicles(parsed)) { Table = table.Read(parsed), IsLive = true };
        var given = fleet.Given(parsed);
        var name = fleet.Name(parsed, path);
        var events = EventSender.Stamp(
            TextFile.ReadBytes(path, bytes =>
                ProblemReader.HoldsEvents(bytes)
                    ? Events(TextFile.Decode(bytes), given, options)
                    : Seed(bytes, name, options)
            )
        );
        await using var client = await WorkerClient.ConnectAsync(address, follow: null, cancel);
        await client.SendAsync(events, cancel);
        Console.WriteLine($"Sent {events.Length} event{(events.Length == 1 ? "" : "s")}.");
        return ExitStatus.Done;
    }

    /// <summary>The whole file is checked first, so a bad line never leaves it half sent.</summary>
    private static IEnumerable<FleetEvent> Events(string text, string? fleet, ReadOptions options)
    {
        if ((options.Vehicles is null ? options.Table?.FirstFlag() : "--vehicles") is { } flag)
            throw new InputException(flag, "goes with an order table, and this file holds events");
        var events = EventReader.ReadAll(Encoding.UTF8.GetBytes(text));
        InputError[] errors =
        [
            .. events
                .SelectMany(incoming => new InputException(incoming.Errors).In($"line {incoming.Line}").Errors)
                .Take(MostErrors),
        ];
        return errors.Length == 0
            ? events.Select(incoming => incoming.Event! with { Fleet = fleet ?? incoming.Event!.Fleet })
            : throw new InputException(errors);
    }

    private static FleetEvent[] Seed(byte[] bytes, string fleet, ReadOptions options)
    {
        var problem = ProblemReader.Read(bytes, options);
        var seed = FleetSeed.Of(problem, fleet);
        InstanceFlags.Tell([.. problem.Notes, .. seed.Notes, $"the orders go to the fleet '{fleet}'"]);
        return seed.Events;
    }
}
