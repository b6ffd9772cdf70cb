using System.CommandLine;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Simulator;

namespace Dispatch.Cli;

internal sealed class ScenarioCommand : Command
{
    private const int DefaultOrders = 200;
    private readonly Option<double?> dynamism = Flags.Number(
        "--dynamism",
        "0..1",
        0,
        1,
        "The share of the file's orders that arrive during the day (default 0.5)"
    );
    private readonly Option<bool> generate = Flags.Switch("--generate", "Make up a city day, in place of reading FILE");
    private readonly Option<long?> orders = Flags.Count(
        "--orders",
        0,
        1_000_000,
        $"The size of a generated day (default {DefaultOrders})"
    );
    private readonly Option<bool> traffic = Flags.Switch("--traffic", "Add rush hours, jams and closures");
    private readonly Option<string?> speeds = Flags.Text(
        "--speeds",
        "TABLE.csv",
        "Add a recorded table of speeds; on its own, write only that traffic"
    );
    private readonly Option<long?> waves = Flags.Count(
        "--waves",
        1,
        1000,
        "Vehicles leave only in this many waves, spread over the day"
    );
    private readonly Option<bool> forecast = Flags.Switch(
        "--forecast",
        "With --waves: add a forecast, made from another day of the same kind"
    );
    private readonly Option<long?> seed = Flags.Seed();
    private readonly InstanceFlags instance;
    private readonly FleetFlag fleet;
    private readonly OutputFlag output;

    public ScenarioCommand()
        : base(
            "scenario",
            "Make a scenario from an order table or an instance, or make one up. Example: dispatch scenario --generate --orders 500 --traffic --output day.jsonl"
        )
    {
        instance = new InstanceFlags(this, optional: true);
        foreach (var option in new Option[] { dynamism, generate, orders, traffic, speeds, waves, forecast, seed })
            Add(option);
        fleet = new FleetFlag(this);
        output = new OutputFlag(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var path = instance.Path(parsed);
        var generates = parsed.GetValue(generate);
        var table = parsed.GetValue(speeds);
        var rng = new Rng(parsed.GetValue(seed) ?? 1);
        if (path is not null && generates)
            throw new InputException(generate.Name, $"takes no FILE; set the size with {orders.Name}");
        if (path is null && !generates && table is null)
            throw new InputException("", $"give an instance FILE, {generate.Name} or {speeds.Name}");
        if (!generates && parsed.GetValue(orders) is not null)
            throw new InputException(orders.Name, $"goes with {generate.Name}");
        if (path is null && instance.Options(parsed).Table?.FirstFlag() is { } flag)
            throw new InputException(flag, "goes with an order table");
        if (parsed.GetValue(forecast) && parsed.GetValue(waves) is null)
            throw new InputException(forecast.Name, $"goes with {waves.Name}");
        var name = fleet.Name(parsed, path);

        var share = parsed.GetValue(dynamism);
        var problem = path is null ? null : instance.Read(parsed);
        List<FleetEvent> Day() =>
            generates
                ? new CityDay(
                    (int)(parsed.GetValue(orders) ?? DefaultOrders),
                    instance.Vehicles(parsed),
                    share ?? CityDay.UsualDynamism,
                    rng
                ).Create()
            : problem is not null ? InstanceScenario.Create(problem, share ?? 0.5, rng)
            : [];
        var events = parsed.GetValue(waves) is { } count ? WaveMaker.AddTo(Day(), (int)count) : Day();
        // A file has only the one set of orders, so its forecast mixes them.
        if (parsed.GetValue(forecast))
            events = WaveMaker.WithForecast(events, Day(), scale: 1, mix: !generates);
        if (parsed.GetValue(traffic))
            events = TrafficMaker.AddTo(events, rng);
        if (table is not null)
            events.AddRange(
                TextFile.Read(table, text =>
                    SpeedTable.Read(text, events.OfType<FleetConfigured>().FirstOrDefault()?.Travel ?? new GeoTravel())
                )
            );
        output.Prepare(parsed)(
            Scenario.Write(events.OrderBy(change => change.Time).Select(change => change with { Fleet = name }))
        );
        return ExitStatus.Done;
    }
}
