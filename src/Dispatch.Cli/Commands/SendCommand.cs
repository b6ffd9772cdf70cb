using System.CommandLine;
using System.Text;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Web.Clients;
using Dispatch.Web.Configuration;
using Dispatch.Worker.Messaging;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch send</c>: sends events or orders to a worker.</summary>
internal sealed class SendCommand : Command
{
    private const int MaxErrors = 50;

    private readonly Argument<string> file = new("FILE")
    {
        Description =
            "Events, one a line; or an order table (CSV or XLSX), a VROOM request or Dispatch's JSON; "
            + "- for standard input",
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
        var address = worker.AddressOrDefault(parsed);
        var path = parsed.GetRequiredValue(file);
        var options = new ReadOptions(Vehicles: table.Vehicles(parsed)) { Table = table.Read(parsed), IsLive = true };
        var givenName = fleet.GivenName(parsed);
        var name = fleet.Name(parsed, path);
        var events = EventSender.AssignIds(TextFile.ReadBytes(path, Read));

        await using var client = await WorkerClient.ConnectAsync(address, follow: null, cancel);
        await client.SendAsync(events, cancel);
        Console.WriteLine($"Sent {events.Length} event{(events.Length == 1 ? "" : "s")}.");
        return ExitStatus.Done;

        IEnumerable<FleetEvent> Read(byte[] bytes) =>
            ProblemReader.HoldsEvents(bytes)
                ? ReadEvents(TextFile.Decode(bytes), givenName, options)
                : ReadProblem(bytes, name, options);
    }

    /// <summary>The whole file is checked first, so a bad line never leaves it half sent.</summary>
    private static IEnumerable<FleetEvent> ReadEvents(string text, string? fleet, ReadOptions options)
    {
        var tableFlag = options.Vehicles is null ? options.Table?.FirstFlag() : "--vehicles";
        if (tableFlag is not null)
            throw new InputException(tableFlag, "goes with an order table, and this file holds events");

        var events = EventReader.ReadAll(Encoding.UTF8.GetBytes(text));
        var errors = events
            .SelectMany(incoming => new InputException(incoming.Errors).In($"line {incoming.Line}").Errors)
            .Take(MaxErrors)
            .ToArray();
        if (errors.Length > 0)
            throw new InputException(errors);

        return events.Select(incoming => incoming.Event! with { Fleet = fleet ?? incoming.Event!.Fleet });
    }

    /// <summary>The events that build a fleet from a static problem.</summary>
    private static FleetEvent[] ReadProblem(byte[] bytes, string fleet, ReadOptions options)
    {
        var problem = ProblemReader.Read(bytes, options);
        var seed = FleetSeed.Of(problem, fleet);
        Notices.Notes([.. problem.Notes, .. seed.Notes, $"the orders go to the fleet '{fleet}'"]);
        return seed.Events;
    }
}
