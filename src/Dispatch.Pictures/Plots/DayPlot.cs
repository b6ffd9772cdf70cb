using Dispatch.Contracts;
using OxyPlot.Axes;

namespace Dispatch.Pictures;

/// <summary>Follows a replay, and draws its day: cost, lateness and re-plan time, on one time axis with the scenario's events.</summary>
internal sealed class DayPlot
{
    private const int Bins = 120;
    private const double Day = 86_400;
    private const double Year = 365 * Day;
    private const double PanelHeight = 110;
    private static readonly double[] ClockSteps = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
    private static readonly string[] EventKinds =
    [
        "New orders",
        "Changed or cancelled",
        "Traffic",
        "Vehicles",
        "Other",
    ];
    private readonly List<Moment> moments = [];
    private double lateSoFar;
    private long version;

    public void Hear(FleetMessage message) => lateSoFar += (message as OrderClosed)?.Late ?? 0;

    /// <summary>Call it after each step. One that brought no new plan is passed over.</summary>
    public void Note(double time, Plan? plan, double replanMs)
    {
        if (plan is null || plan.Version == version)
            return;
        moments.Add(
            new Moment(
                time,
                plan.Totals.Cost,
                lateSoFar,
                plan.Totals.Late,
                plan.Unassigned.Count(order => order.Reason != UnassignedReason.Held),
                replanMs
            )
        );
        version = plan.Version;
    }

    public string Draw(string title, string summary, IReadOnlyList<(double Time, FleetEvent Event)> events)
    {
        var sheet = new SvgSheet(Theme.Light, title, summary);
        double[] times =
        [
            .. events.Select(each => each.Time).Concat(moments.Select(moment => moment.Time)).DefaultIfEmpty(),
        ];
        var theme = sheet.Theme;
        var start = times.Min();
        var end = Math.Max(times.Max(), times.Min() + 1);
        var zone = events
            .Select(each => (each.Event as FleetConfigured)?.TimeZone)
            .LastOrDefault(name => name is not null)
            is { } named
            ? TimeZoneInfo.FindSystemTimeZoneById(named)
            : TimeZoneInfo.Utc;
        // A benchmark's day starts near 0, and counts its own units.
        var isClock = start >= Year;
        var (offset, lateUnit) = isClock ? (zone.GetUtcOffset(Times.ToUtc(start)).TotalSeconds, 60.0) : (0, 1);

        Panel("Cost of what is left to do", moment => moment.Cost)
            .Steps(Series(moment => moment.Cost), theme.Accent)
            .Draw();
        Panel(
                isClock ? "Lateness, in minutes" : "Lateness",
                moment => (moment.LateSoFar + moment.LateAhead) / lateUnit,
                leastTop: 1
            )
            .Steps(Series(moment => (moment.LateSoFar + moment.LateAhead) / lateUnit), theme.ColourOf(1))
            .Steps(Series(moment => moment.LateSoFar / lateUnit), theme.Alert)
            .Draw();
        Legend.Draw(sheet, [("So far", theme.Alert), ("With what the plan expects", theme.ColourOf(1))]);
        Panel("Unassigned orders", moment => moment.Unassigned, leastTop: 4)
            .Steps(Series(moment => moment.Unassigned), theme.Alert)
            .Draw();
        sheet.Heading("Re-plan time, in ms", "After an event or a driver's report");
        new Chart(
            sheet,
            PanelHeight,
            TimeAxis(start + offset, end + offset, isClock),
            Decades(moments.Select(moment => moment.ReplanMs))
        )
            .Points(Series(moment => moment.ReplanMs).Where(point => point.Y > 0), theme.Accent)
            .Draw();
        DrawEvents();
        return sheet.ToString();

        IEnumerable<Dot> Series(Func<Moment, double> value) =>
            moments.Select(moment => new Dot(moment.Time + offset, value(moment)));

        Chart Panel(string heading, Func<Moment, double> highest, double leastTop = 0)
        {
            sheet.Heading(heading);
            return new Chart(
                sheet,
                PanelHeight,
                TimeAxis(start + offset, end + offset, isClock),
                Chart.FromZero(moments.Select(highest), leastTop)
            );
        }

        void DrawEvents()
        {
            // The first batch builds the fleet, and would dwarf the rest.
            var width = (end - start) / Bins;
            var stacked = new double[Bins];
            var later = events
                .Where(each => each.Time > start)
                .ToLookup(each => KindOf(each.Event), each => Math.Min(Bins - 1, (int)((each.Time - start) / width)));
            var bars = later
                .OrderBy(kind => kind.Key)
                .Select(kind =>
                    (
                        Kind: kind.Key,
                        Bars: kind.CountBy(bin => bin)
                            .Select(bin => new Box(
                                start + offset + bin.Key * width,
                                (stacked[bin.Key] += bin.Value) - bin.Value,
                                0.85 * width,
                                bin.Value
                            ))
                            .ToArray()
                    )
                )
                .ToArray();
            sheet.Heading(
                "Events",
                $"After the {events.Count(each => each.Time <= start):#,0} at the start{(isClock ? $"; times are {zone.Id}" : "")}"
            );
            var chart = new Chart(
                sheet,
                PanelHeight,
                TimeAxis(start + offset, end + offset, isClock),
                Chart.FromZero(stacked, leastTop: 4)
            );
            foreach (var (kind, boxes) in bars)
                chart.Bars(boxes, theme.ColourOf(kind));
            chart.Draw();
            Legend.Draw(sheet, [.. bars.Select(each => (EventKinds[each.Kind], theme.ColourOf(each.Kind)))]);
        }
    }

    private static int KindOf(FleetEvent change) =>
        change switch
        {
            OrderPlaced or CityAdded => 0,
            OrderChanged
            or OrderCancelled
            or OrderUnloaded
            or OrderPinned
            or OrderUnpinned
            or CityMoved
            or CityRemoved => 1,
            TrafficEvent => 2,
            VehicleAdded or VehicleChanged or VehicleRemoved => 3,
            _ => 4,
        };

    private static LogarithmicAxis Decades(IEnumerable<double> values)
    {
        double[] powers = [.. values.Where(value => value > 0).Select(Math.Log10).DefaultIfEmpty()];
        return new LogarithmicAxis
        {
            Minimum = Math.Pow(10, Math.Floor(powers.Min())),
            Maximum = Math.Pow(10, Math.Floor(powers.Max()) + 1),
        };
    }

    private static LinearAxis TimeAxis(double start, double end, bool isClock)
    {
        var axis = Chart.Between(start, end);
        if (!isClock)
            return axis;
        var least = (end - start) / 12;
        axis.MajorStep = axis.MinorStep = ClockSteps.FirstOrDefault(
            step => step >= least,
            Day * Math.Ceiling(least / Day)
        );
        axis.LabelFormatter = time =>
            Times
                .ToUtc(time)
                .ToString(
                    axis.MajorStep < 60 ? "HH:mm:ss"
                    : end - start < Day ? "HH:mm"
                    : "d MMM HH:mm"
                );
        return axis;
    }

    private sealed record Moment(
        double Time,
        double Cost,
        double LateSoFar,
        double LateAhead,
        int Unassigned,
        double ReplanMs
    );
}
