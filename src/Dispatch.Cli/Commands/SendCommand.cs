using System.CommandLine;
using System.Text;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Live.Events;
using Dispatch.Web.Clients;
using Dispatch.Web.Configuration;
using Dispatch.Worker.Messaging;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch send</c>: sends events or orders to a worker.</summary>
internal sealed class SendCommand : Command
{
    private const int MaxErrors = 50;

    /// <summary>Unless told to wait, the command must end soon even if no worker runs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Argument<string> file = new("FILE")
    {
        Description =
            "Events, one a line; or an order table (CSV or XLSX), a VROOM request or Dispatch's JSON; "
            + "- for standard input",
    };
    private readonly Option<bool> wait = Flags.Switch(
        "--wait",
        "Wait until the worker has applied every event, and end with status 2 if it rejected any"
    );
    private readonly Option<bool> update = Flags.Switch(
        "--update",
        "Replace the orders and vehicles whose ids the fleet has, so that an edited file can be sent again"
    );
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
        Add(wait);
        Add(update);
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
        var waits = parsed.GetValue(wait);
        var entries = TextFile.ReadBytes(path, Read);
        var updates = parsed.GetValue(update);
        var events = EventSender.AssignIds(entries.Select(entry => updates ? AsUpsert(entry.Event) : entry.Event));

        await using var client = await WorkerClient.ConnectAsync(address, follow: null, cancel);
        var outcomes = await client.ApplyAsync(events, waits ? null : Patience, cancel);
        foreach (var (entry, outcome) in entries.Zip(outcomes))
            ShowTrouble(entry.Place, outcome);

        var closed = outcomes.Count(IsAlreadyClosed);
        if (closed > 0)
            Notices.Notes([$"{closed} of the orders had been closed, and {update.Name} does not place those again"]);
        if (!updates && outcomes.Any(outcome => outcome?.Code == RejectionCode.Duplicate))
            Notices.Notes([$"{update.Name} replaces the orders and vehicles that the fleet already has"]);
        if (outcomes.Contains(null))
            Notices.Notes([$"some events are still queued, and may yet be rejected; {wait.Name} waits for them"]);

        var rejected = outcomes.Count(outcome => outcome?.Outcome == Outcome.Rejected);
        var sent = $"Sent {events.Length} event{(events.Length == 1 ? "" : "s")}";
        Console.WriteLine(rejected == 0 ? $"{sent}." : $"{sent}, and the worker rejected {rejected}.");
        return waits && rejected > 0 ? ExitStatus.BadInput : ExitStatus.Done;

        Entry[] Read(byte[] bytes) =>
            ProblemReader.HoldsEvents(bytes)
                ? ReadEvents(TextFile.Decode(bytes), givenName, options)
                : ReadProblem(bytes, name, options);
    }

    private static FleetEvent AsUpsert(FleetEvent change) =>
        change switch
        {
            OrderPlaced placed => placed with { Upsert = true },
            VehicleAdded added => added with { Upsert = true },
            _ => change,
        };

    private static void ShowTrouble(string place, EventOutcome? outcome)
    {
        if (outcome is { Code: { } code, Errors: { } errors })
            Notices.Write(Names.Printable($"{place} was rejected ({Names.Of(code)}): {string.Join("; ", errors)}"));
        if (outcome?.Warnings is { } warnings && !IsAlreadyClosed(outcome))
            Notices.Notes(warnings.Select(warning => $"{place}: {warning}"));
    }

    private static bool IsAlreadyClosed(EventOutcome? outcome) => outcome?.Warnings is [{ Path: Upserts.WarningPath }];

    /// <summary>The whole file is checked first, so a bad line never leaves it half sent.</summary>
    private static Entry[] ReadEvents(string text, string? fleet, ReadOptions options)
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

        return [.. events.Select(EntryOf)];

        Entry EntryOf(IncomingEvent incoming) =>
            new(incoming.Event! with { Fleet = fleet ?? incoming.Event!.Fleet }, $"line {incoming.Line}");
    }

    /// <summary>The events that build a fleet from a static problem.</summary>
    private static Entry[] ReadProblem(byte[] bytes, string fleet, ReadOptions options)
    {
        var problem = ProblemReader.Read(bytes, options);
        var seed = FleetSeed.Of(problem, fleet);
        Notices.Notes([.. problem.Notes, .. seed.Notes, $"the orders go to the fleet '{fleet}'"]);
        return [.. seed.Events.Select((change, index) => new Entry(change, PlaceOf(change, index)))];
    }

    private static string PlaceOf(FleetEvent change, int index) =>
        change switch
        {
            OrderPlaced placed => $"order {Names.Quote(placed.Order.Id)}",
            VehicleAdded added => $"vehicle {Names.Quote(added.Vehicle.Id)}",
            _ => $"event {index + 1}",
        };

    /// <summary>An event, and how its sender would find it in the file.</summary>
    private sealed record Entry(FleetEvent Event, string Place);
}
