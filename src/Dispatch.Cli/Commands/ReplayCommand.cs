using System.CommandLine;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Live;
using Dispatch.Pictures;
using Dispatch.Routing;
using Dispatch.Simulator;
using Dispatch.Web;

namespace Dispatch.Cli;

internal sealed class ReplayCommand : Command
{
    private const double DefaultThinkMs = 20;
    private const double DefaultSpeed = 600;
    private const int MostWarnings = 20;
    private readonly Argument<string> file = new("SCENARIO.jsonl")
    {
        Description = "One fleet's events, one a line; - for standard input",
    };
    private readonly Option<double?> think = Flags.Number(
        "--think",
        "MS",
        0,
        3.6e6,
        $"Search time after each of the scenario's batches; 0 only repairs (default {DefaultThinkMs})"
    );
    private readonly Option<Strategy?> strategy = Flags.Choice<Strategy>(
        "--strategy",
        "How trails adapt to a change, in place of the scenario's"
    );
    private readonly Option<double?> stability = Flags.Number(
        "--stability",
        "COST",
        0,
        JsonValue.Largest,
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
        1e-3,
        1e12,
        $"With a real worker: scenario seconds for each real one (default {DefaultSpeed})"
    );
    private readonly SearchFlags search;
    private readonly WorkerFlags worker;
    private readonly OsrmFlag osrm;
    private readonly OutputFlag output;
    private readonly PlotFlag plot;

    public ReplayCommand()
        : base(
            "replay",
            "Play a scenario with simulated drivers, here or against a real worker. Example: dispatch replay day.jsonl --think 50 --format json"
        )
    {
        Add(file);
        foreach (
            var option in new Option[] { think, strategy, stability, noDrive, ignoreTraffic, plans, format, speed }
        )
            Add(option);
        search = new SearchFlags(this);
        worker = new WorkerFlags(this);
        osrm = new OsrmFlag(this);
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
        var day = writePlot is null ? null : new DayPlot();
        // Only a timed run has anything to gain from warming up.
        var warmUp = address is null && iterations is null ? Task.Run(WarmUp.Run, cancel) : Task.CompletedTask;
        var scenario = WithOverrides(TextFile.Read(parsed.GetRequiredValue(file), Scenario.Read), parsed);
        using var roads = osrm.Connect(parsed);
        if (roads is not null)
            scenario = scenario.OnRoads();
        using var planLog = parsed.GetValue(plans) is { } path ? OutputFlag.Create(plans.Name, path) : null;
        await using var client = address is null
            ? null
            : await WorkerClient.ConnectAsync(address, scenario.Fleet, cancel);
        IEngine engine = client is null
            ? new LocalEngine(
                scenario.Fleet,
                search.Seed(parsed),
                search.Threads(parsed),
                TimeSpan.FromMilliseconds(parsed.GetValue(think) ?? DefaultThinkMs),
                iterations,
                roads
            )
            : new RemoteEngine(
                scenario.Fleet,
                events => client.SendAsync(events, cancel),
                client.Messages,
                parsed.GetValue(speed) ?? DefaultSpeed,
                cancel
            );
        await warmUp;

        var warnings = 0;
        var report = await new Replayer(
            scenario,
            parsed.GetValue(ignoreTraffic) ? scenario.WithoutTraffic() : scenario,
            engine,
            !parsed.GetValue(noDrive),
            search.Seed(parsed),
            roads
        )
        {
            OnMessage = message =>
            {
                planLog?.WriteLine(Json.ToText(message));
                day?.Hear(message);
            },
            OnProgress = (time, tally, _) => day?.Note(time, tally.Plan, tally.LastReplanMs),
            OnRejected = (incoming, outcome) =>
            {
                if (warnings++ < MostWarnings)
                    Console.Error.WriteLine(
                        $"dispatch: {(incoming.Line > 0 ? $"line {incoming.Line}" : "a driver's report")} was rejected: {string.Join("; ", outcome.Errors!.AsEnumerable())}"
                    );
            },
        }.RunAsync(cancel);
        write(parsed.GetValue(format) == ReportFormat.Json ? Json.ToText(report) + "\n" : report.ToText());
        writePlot?.Invoke(Draw(day!, scenario, report));
        return ExitStatus.Done;
    }

    private static string Draw(DayPlot day, Scenario scenario, ReplayReport report) =>
        day.Draw(
            $"{scenario.Fleet}: cost {SvgSheet.Amount(report.Totals.Cost)}",
            $"{report.Totals.Served} served · {report.Totals.Unserved} unserved · {SvgSheet.Counted(report.Totals.LateStops, "late stop")} · "
                + $"{SvgSheet.Counted(report.Events, "event")} · re-plans took a median of {report.ReplanMs.P50:0.0#} ms",
            [
                .. scenario.Batches.SelectMany(batch =>
                    batch
                        .Events.Select(incoming => incoming.Event)
                        .OfType<FleetEvent>()
                        .Select(change => (batch.Time, change))
                ),
            ]
        );

    private Scenario WithOverrides(Scenario scenario, ParseResult parsed)
    {
        var set = search.Parameters(parsed);
        var overrides = new FleetConfigured
        {
            Algorithm = search.Algorithm(parsed),
            Strategy = parsed.GetValue(strategy),
            Stability = parsed.GetValue(stability),
            Set = set.Count > 0 ? set : null,
        };
        if (overrides == new FleetConfigured())
            return scenario;
        SearchSettings.Read(
            overrides.Algorithm
                ?? scenario
                    .Events.Select(incoming => (incoming.Event as FleetConfigured)?.Algorithm)
                    .FirstOrDefault(name => name is not null)
                ?? "auto",
            set
        );
        return scenario.Overridden(overrides);
    }
}
