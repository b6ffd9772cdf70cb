using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Simulator;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace Dispatch.Cli;

/// <summary>The demo's live view on standard error: a map and figures on a terminal, and a line each hour anywhere else.</summary>
internal sealed class DemoView(Scenario day)
{
    private const int Columns = 48;
    private const int Rows = 18;
    private static readonly string[] Colours =
    [
        "deepskyblue1",
        "orange1",
        "springgreen2",
        "hotpink",
        "yellow1",
        "mediumpurple1",
        "cyan1",
        "salmon1",
    ];
    private readonly TimeZoneInfo zone = TimeZoneInfo.TryFindSystemTimeZoneById(CityDay.TimeZone, out var found)
        ? found
        : TimeZoneInfo.Utc;
    private readonly Place[] places =
    [
        .. day
            .Events.Select(incoming => incoming.Event)
            .OfType<OrderPlaced>()
            .Select(placed => (placed.Order.Pickup ?? placed.Order.Delivery!).Place),
    ];

    public static async Task<ReplayReport> ShowAsync(
        Scenario day,
        Func<Action<double, Tally, Crew>, Task<ReplayReport>> play
    )
    {
        var view = new DemoView(day);
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        var lastHour = -1.0;
        if (Console.IsErrorRedirected || !console.Profile.Capabilities.Ansi)
            return await play(
                (time, tally, crew) =>
                {
                    if (lastHour < (lastHour = Math.Floor(time / 3600)))
                        Console.Error.WriteLine(
                            string.Join(
                                ", ",
                                view.Figures(time, tally, crew)
                                    .Select(figure => $"{figure.Label.ToLowerInvariant()} {figure.Value}")
                            )
                        );
                }
            );
        var sinceDrawn = Stopwatch.StartNew();
        return await console
            .Live(Text.Empty)
            .StartAsync(live =>
                play(
                    (time, tally, crew) =>
                    {
                        if (sinceDrawn.ElapsedMilliseconds < 100)
                            return;
                        live.UpdateTarget(view.Draw(time, tally, crew));
                        sinceDrawn.Restart();
                    }
                )
            );
    }

    private (string Label, string Value)[] Figures(double time, Tally tally, Crew crew) =>
        [
            ("Time", TimeZoneInfo.ConvertTimeFromUtc(Times.ToUtc(time), zone).ToString("HH:mm")),
            ("Vans out", $"{crew.VehiclesOut}"),
            ("Served", $"{tally.Served}"),
            ("Stops planned", $"{tally.Plan?.Routes?.Sum(route => route.Stops.Count(stop => stop.Order is not null))}"),
            ("Unassigned", $"{tally.Plan?.Unassigned.Length}"),
            ("Jams", $"{Jams(time).Count()}"),
            ("Plan", $"{tally.Plan?.Version}"),
            ("Re-plan", $"{tally.LastReplanMs:0.0} ms"),
        ];

    private IEnumerable<Area> Jams(double time) =>
        day
            .Events.Select(incoming => incoming.Event)
            .OfType<TrafficChanged>()
            .Where(jam => jam.Time <= time && jam.Until > time)
            .Select(jam => jam.Area)
            .OfType<Area>();

    private Grid Draw(double time, Tally tally, Crew crew)
    {
        var figures = new Grid().AddColumn().AddColumn(new GridColumn().RightAligned().Width(8));
        foreach (var (label, value) in Figures(time, tally, crew))
            figures.AddRow($"[grey]{label}[/]", $"[bold]{value}[/]");
        IRenderable side = new Rows(
            Text.NewLine,
            figures,
            new Markup("\n• a stop, by van\n@ a van's next stop\n[red]░[/] a jam")
        );
        return new Grid()
            .AddColumn()
            .AddColumn()
            .AddRow(new Panel(Map(time, tally.Plan)).Header(" Dispatch ").RoundedBorder(), side);
    }

    private Markup Map(double time, Plan? plan)
    {
        double south = places.Min(place => place.Lat!.Value);
        double west = places.Min(place => place.Lon!.Value);
        double height = Math.Max(1e-6, places.Max(place => place.Lat!.Value) - south) / (Rows - 1);
        double width = Math.Max(1e-6, places.Max(place => place.Lon!.Value) - west) / (Columns - 1);
        Area[] jams = [.. Jams(time)];
        string[][] cells =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(row =>
                    Enumerable
                        .Range(0, Columns)
                        .Select(column =>
                            jams.Any(jam =>
                                Geometry.Distance(
                                    jam.Center,
                                    Place.OnGlobe(south + row * height, west + column * width)
                                ) < jam.Radius
                            )
                                ? "[red]░[/]"
                                : " "
                        )
                        .ToArray()
                ),
        ];
        foreach (
            var (route, stop) in (plan?.Routes ?? [])
                .SelectMany(route => route.Stops.Where(stop => stop.Order is not null).Select(stop => (route, stop)))
                .OrderBy(item => item.stop.Fixed)
        )
        {
            var row = (int)Math.Round((stop.Place.Lat!.Value - south) / height);
            var column = (int)Math.Round((stop.Place.Lon!.Value - west) / width);
            if (row is >= 0 and < Rows && column is >= 0 and < Columns)
                cells[row][column] =
                    $"[{Colours[route.Vehicle.Sum(letter => letter) % Colours.Length]}]{(stop.Fixed ? '@' : '•')}[/]";
        }
        return new Markup(string.Join('\n', cells.Reverse().Select(row => string.Concat(row))));
    }
}
