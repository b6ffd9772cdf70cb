using System.CommandLine;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.TextFiles;
using Dispatch.Live;
using Dispatch.Pictures.Drawing;
using Dispatch.Pictures.Plots;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.TravelTimes;
using Dispatch.Simulator.Drivers;
using Dispatch.Simulator.Replay;
using Dispatch.Simulator.Scenarios;
using Dispatch.Web.Clients;
using Dispatch.Worker.Clients;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch replay</c>: plays a scenario, in this process or against a worker.</summary>
internal sealed class ReplayCommand : Command
{
    private const double DefaultThinkMs = 20;
    private const double DefaultSpeed = 600;
    private const int MaxWarnings = 20;

    private readonly Argument<string> file = new("SCENARIO.jsonl")
    {
        Description = "One fleet's events, one a line; - for standard input",
    };
    private readonly Option<double?> think = Flags.Number(
        "--think",
        "MS",
        min: 0,
        max: TimeSpan.MillisecondsPerHour,
        $"Search time after each of the scenario's batches; 0 only repairs (default {DefaultThinkMs})"
    );
    private readonly Option<Strategy?> strategy = Flags.Choice<Strategy>(
        "--strategy",
        "How trails adapt to a change, in place of the scenario's"
    );
    private readonly Option<double?> stability = Flags.Number(
        "--stability",
        "COST",
        min: 0,
        max: JsonValue.Largest,
        "The gain needed to move an order, in place of the scenario's"
    );
    private readonly Option<bool> noDrive = Flags.Switch("--no-drive", "No simulated drivers, as for a recorded log");
    private readonly Option<bool> ignoreTraffic = Flags.Switch(
        "--ignore-traffic",
        "Hide traffic and the speed profile from the planner, but not from the drivers"
    );
    private readonly Option<string?> plans = Flags.Text(
        "--plans",
        "FILE",
        "Write every published message here, as JSON Lines"
    );
    private readonly Option<ReportFormat?> format = Flags.Choice<ReportFormat>(
        "--format",
        "Of the report (default text)"
    );
    private readonly Option<double?> speed = Flags.Number(
        "--speed",
        "X",
        min: 1e-3,
        max: 1e12,
        $"With a real worker: scenario seconds for each real one (default {DefaultSpeed})"
    );

    private readonly SearchFlags search;
    private readonly PhoneFlags phones;
    private readonly WorkerFlags worker;
    private readonly RoadFlags roadFlags;
    private readonly OutputFlag output;
    private readonly PlotFlag plot;

    public ReplayCommand()
        : base(
            "replay",
            "Play a scenario with simulated drivers, here or against a real worker. "
                + "Example: dispatch replay day.jsonl --think 50 --format json"
        )
    {
        Add(file);
        this.AddAll(think, strategy, stability, noDrive, ignoreTraffic, plans, format, speed);
        search = new SearchFlags(this);
        phones = new PhoneFlags(this, PhoneSettings.Perfect);
        worker = new WorkerFlags(this);
        roadFlags = new RoadFlags(this);
        output = new OutputFlag(this);
        plot = new PlotFlag(this, "the day: cost, lateness and re-plan time against the events");
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var address = worker.Address(parsed);
        var iterations = search.Iterations(parsed, think);
        var write = output.Prepare(parsed);
        var writePlot = plot.Prepare(parsed);
        var dayPlot = writePlot is null ? null : new DayPlot();

        // Only a timed run has anything to gain from warming up.
        var warmUp = address is null && iterations is null ? Task.Run(WarmUp.Run, cancel) : Task.CompletedTask;
        var scenario = WithOverrides(TextFile.Read(parsed.GetRequiredValue(file), Scenario.Read), parsed);
        var roads = roadFlags.Open(parsed);
        scenario = scenario.On(roads);

        using var planLog = parsed.GetValue(plans) is { } path ? OutputFile.Create(plans.Name, path) : null;
        await using var client = address is null
            ? null
            : await WorkerClient.ConnectAsync(address, scenario.Fleet, cancel);
        IEngine engine = client is null
            ? CreateLocalEngine(parsed, scenario.Fleet, iterations, roads)
            : CreateRemoteEngine(parsed, scenario.Fleet, client, cancel);
        await warmUp;

        var told = parsed.GetValue(ignoreTraffic) ? scenario.WithoutTraffic() : scenario;
        var replayer = new Replayer(
            scenario,
            told,
            engine,
            drives: !parsed.GetValue(noDrive),
            search.Seed(parsed),
            roads,
            phones.Read(parsed)
        )
        {
            OnMessage = message =>
            {
                planLog?.WriteLine(Json.ToText(message));
                dayPlot?.RecordMessage(message);
            },
            OnProgress = (time, statistics, _) => dayPlot?.RecordStep(time, statistics.Plan, statistics.LastReplanMs),
            OnRejected = WarnOfFirstRejections(),
        };
        var report = await replayer.RunAsync(cancel);

        write(parsed.GetValue(format) == ReportFormat.Json ? Json.ToText(report) + "\n" : report.ToText());
        writePlot?.Invoke(Draw(dayPlot!, scenario, report));
        return ExitStatus.Done;
    }

    /// <summary>Puts the flags' settings in place of the scenario's.</summary>
    private Scenario WithOverrides(Scenario scenario, ParseResult parsed)
    {
        var parameters = search.Parameters(parsed);
        var overrides = new FleetConfigured
        {
            Algorithm = search.Algorithm(parsed),
            Strategy = parsed.GetValue(strategy),
            Stability = parsed.GetValue(stability),
            Set = parameters.Count > 0 ? parameters : null,
            Tracking = phones.Read(parsed).Every is null || SetsTracking(scenario) ? null : new TrackingSettings(),
        };
        if (overrides == new FleetConfigured())
            return scenario;

        // Read only to refuse a bad algorithm or parameter before the replay starts.
        SearchSettings.Read(overrides.Algorithm ?? FirstAlgorithmOf(scenario) ?? "auto", parameters);
        return scenario.WithOverrides(overrides);
    }

    private LocalEngine CreateLocalEngine(ParseResult parsed, string fleet, long? iterations, RoadSources roads)
    {
        var thinkTime = TimeSpan.FromMilliseconds(parsed.GetValue(think) ?? DefaultThinkMs);
        return new LocalEngine(fleet, search.Seed(parsed), search.Threads(parsed), thinkTime, iterations, roads);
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

    private static bool SetsTracking(Scenario scenario) =>
        scenario.Events.Any(incoming => incoming.Event is FleetConfigured { Tracking: not null });

    private static string? FirstAlgorithmOf(Scenario scenario) =>
        scenario
            .Events.Select(incoming => (incoming.Event as FleetConfigured)?.Algorithm)
            .FirstOrDefault(name => name is not null);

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
