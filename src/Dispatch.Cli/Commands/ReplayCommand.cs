using System.CommandLine;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Formats.Reports;
using Dispatch.Live;
using Dispatch.Live.Records;
using Dispatch.Live.Storage;
using Dispatch.Pictures.Drawing;
using Dispatch.Pictures.Pages;
using Dispatch.Pictures.Plots;
using Dispatch.Simulator.Replay;
using Dispatch.Simulator.Scenarios;
using Dispatch.Web.Clients;
using Dispatch.Worker.Clients;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch replay</c>: plays a scenario, in this process or against a worker.</summary>
internal sealed class ReplayCommand : Command
{
    private const double DefaultSpeed = 600;
    private const int MaxWarnings = 20;

    private readonly Option<string?> plans = Flags.Text(
        "--plans",
        "FILE",
        "Write every published message here, as JSON Lines"
    );
    private readonly Option<double?> speed = Flags.Number(
        "--speed",
        "X",
        min: 1e-3,
        max: 1e12,
        $"With a real worker: scenario seconds for each real one (default {DefaultSpeed})"
    );

    private readonly ReplayFlags replay;
    private readonly WorkerFlags worker;
    private readonly OutputFlag output;
    private readonly PlotFlag plot;

    public ReplayCommand()
        : base(
            "replay",
            "Play a scenario with simulated drivers, here or against a real worker. "
                + "Example: dispatch replay day.jsonl --think 50 --format json"
        )
    {
        replay = new ReplayFlags(this);
        this.AddAll(plans, speed);
        worker = new WorkerFlags(this);
        output = new OutputFlag(this);
        plot = new PlotFlag(this, "the day: cost, lateness and re-plan time against the events");
        SetAction(RunAsync);
    }

    /// <summary>
    /// Moves the scenario to the heap's oldest generation, one at a time, so that no re-plan is timed with that work.
    /// </summary>
    private static void SettleHeap()
    {
        for (var generation = 0; generation < GC.MaxGeneration; generation++)
            GC.Collect();
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var address = worker.Address(parsed);
        var format = replay.Format(parsed);
        var write = output.Prepare(parsed);
        var writePlot = plot.Prepare(parsed);
        var dayPlot = writePlot is null ? null : new DayPlot();

        var warmUp = replay.IsTimed(parsed) && address is null ? Task.Run(WarmUp.Run, cancel) : Task.CompletedTask;
        var scenario = replay.ReadScenario(parsed);
        var settings = replay.ReadSettings(parsed);
        scenario = settings.Override(scenario);
        List<LogEntry>? log = format == ReplayFormat.Text && settings.Drives ? null : [];
        List<FleetEvent>? acceptedByWorker = address is null ? null : [];

        using var planLog = parsed.GetValue(plans) is { } path ? OutputFile.Create(plans.Name, path) : null;
        await using var client = address is null
            ? null
            : await WorkerClient.ConnectAsync(address, scenario.Fleet, cancel);
        IEngine engine = client is null
            ? settings.CreateEngine(scenario.Fleet, log)
            : CreateRemoteEngine(parsed, scenario.Fleet, client, cancel);
        await warmUp;
        if (replay.IsTimed(parsed))
            SettleHeap();

        var told = settings.AsTold(scenario);
        var replayer = new Replayer(
            scenario,
            told,
            engine,
            settings.Drives,
            settings.Seed,
            settings.Roads,
            settings.Phones
        )
        {
            OnMessage = message =>
            {
                planLog?.WriteLine(Json.ToText(message));
                dayPlot?.RecordMessage(message);
            },
            OnProgress = (time, statistics, _) => dayPlot?.RecordStep(time, statistics.Plan, statistics.LastReplanMs),
            OnAccepted = change => acceptedByWorker?.Add(change),
            OnRejected = WarnOfFirstRejections(),
        };
        var report = await replayer.RunAsync(cancel);
        if (log is not null)
        {
            await settings.LogAgainAsync(acceptedByWorker ?? [], log, cancel);
            report = report with { Day = Rerun.ReportOf(scenario.Fleet, log, settings.Roads.Map) };
        }

        write(Write(report, format));
        writePlot?.Invoke(Draw(dayPlot!, scenario, report));
        return ExitStatus.Done;
    }

    private RemoteEngine CreateRemoteEngine(
        ParseResult parsed,
        string fleet,
        IWorkerClient client,
        CancellationToken cancel
    ) =>
        new(
            fleet,
            events => client.SendAsync(events, cancel),
            client.Messages,
            parsed.GetValue(speed) ?? DefaultSpeed,
            cancel
        );

    private static string Write(ReplayReport report, ReplayFormat format) =>
        format switch
        {
            ReplayFormat.Json => Json.ToText(report) + "\n",
            ReplayFormat.Csv => DayCsv.Write(report.Day!),
            ReplayFormat.Html => DayPage.Write(report.Day!),
            _ => report.ToText(),
        };

    private static Action<IncomingEvent, EventOutcome> WarnOfFirstRejections()
    {
        var warnings = 0;
        return (incoming, outcome) =>
        {
            if (warnings == MaxWarnings)
                return;

            warnings++;
            var source = incoming.Line > 0 ? $"line {incoming.Line}" : "a driver's report";
            Notices.Write($"{source} was rejected: {string.Join("; ", outcome.Errors!.AsEnumerable())}");
        };
    }

    private static string Draw(DayPlot dayPlot, Scenario scenario, ReplayReport report)
    {
        List<PlayedEvent> events = [];
        foreach (var batch in scenario.Batches)
        {
            foreach (var change in batch.Events.Select(incoming => incoming.Event).OfType<FleetEvent>())
                events.Add(new PlayedEvent(batch.Time, change));
        }

        var totals = report.Totals;
        var summary = string.Join(
            " · ",
            $"{totals.Served} served",
            $"{totals.Unserved} unserved",
            Captions.Count(totals.LateStops, "late stop"),
            Captions.Count(report.Events, "event"),
            $"re-plans took a median of {report.ReplanMs.P50:0.0#} ms"
        );
        return dayPlot.Draw($"{scenario.Fleet}: cost {Captions.Number(totals.Cost)}", summary, events);
    }
}
