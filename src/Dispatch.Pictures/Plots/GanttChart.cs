using Dispatch.Pictures.Drawing;
using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Pictures.Plots;

/// <summary>
/// A schedule against time: a lane for each machine or, where there is only one, for each job in turn.
/// </summary>
internal sealed class GanttChart
{
    private const double MaxHeight = 640;
    private const double MaxLaneHeight = 34;
    private const double FontSize = 11;
    private const int MaxLaneNameLength = 22;
    private const double LaneNameGap = 10;

    // As shares of a lane's height.
    private const double BarTop = 0.12;
    private const double BarHeight = 0.76;

    /// <summary>Keeps the shortest operation visible.</summary>
    private const double MinBarWidth = 0.6;
    private const double DueMarkWidth = 1.5;

    /// <summary>A bar shows its job's name if all of it fits, or this many letters.</summary>
    private const int MinLettersOnBar = 5;

    private readonly SvgSheet sheet;
    private readonly bool hasMachineLanes;
    private readonly Dictionary<string, int> jobs;
    private readonly Dictionary<string, int> lanes;
    private readonly Dictionary<string, double>? dueDates;
    private readonly double makespan;
    private readonly double laneHeight;
    private readonly Chart chart;

    private GanttChart(SvgSheet sheet, SchedulingInstance instance, Booking[] schedule)
    {
        this.sheet = sheet;

        var machines = (instance as Shop)?.Machines ?? (instance as FlowShop)?.Machines;
        hasMachineLanes = machines is not null;
        jobs = IndexByName(schedule.Select(booking => booking.Job).Distinct());
        lanes = machines is null ? jobs : IndexByName(machines);
        dueDates = instance is OneMachine single ? single.Jobs.Zip(single.Dues).ToDictionary() : null;
        makespan = schedule.Select(booking => booking.End).DefaultIfEmpty().Max();
        laneHeight = Math.Min(MaxLaneHeight, MaxHeight / Math.Max(1, lanes.Count));

        sheet.Heading(hasMachineLanes ? "Machines" : "Jobs, in order", $"Ends at {Captions.Number(makespan)}");
        chart = new Chart(sheet, laneHeight * lanes.Count + 4, Chart.Between(0, makespan), yAxis: null, Indent());
    }

    private Theme Theme => sheet.Theme;

    private string JobColour => Theme.ColourOf(0);

    private string SetupColour => Theme.ColourOf(1);

    public static void Draw(SvgSheet sheet, SchedulingInstance instance, Booking[] schedule)
    {
        var gantt = new GanttChart(sheet, instance, schedule);
        gantt.DrawLanes();
        foreach (var booking in schedule)
            gantt.DrawBooking(booking);
        Legend.Draw(sheet, gantt.LegendEntries());
    }

    private static Dictionary<string, int> IndexByName(IEnumerable<string> names) =>
        names.Index().ToDictionary(name => name.Item, name => name.Index);

    private static string Describe(Booking booking)
    {
        var name = booking.Operation is null ? booking.Job : $"{booking.Job}, {booking.Operation}";
        return $"{name}: {Captions.Number(booking.Start)} to {Captions.Number(booking.End)}";
    }

    /// <summary>The space that the lanes' names need.</summary>
    private double Indent()
    {
        var letters = Math.Min(MaxLaneNameLength, lanes.Keys.Select(name => name.Length).DefaultIfEmpty().Max());
        return Math.Max(Chart.DefaultIndent, Chart.IndentPadding + FontSize * SvgSheet.LetterWidth * letters);
    }

    private void DrawLanes()
    {
        chart.Draw();

        // Where lanes are thinner than the font, only some are named.
        var lanesPerName = (int)Math.Ceiling(FontSize / laneHeight);
        foreach (var (name, lane) in lanes.Where(entry => entry.Value % lanesPerName == 0))
        {
            var at = new Point2D(chart.Area.Left - LaneNameGap, chart.Area.Top + (lane + 0.5) * laneHeight);
            sheet.Text(at, name, FontSize, Theme.Ink, anchor: "end", MaxLaneNameLength);
        }
    }

    private void DrawBooking(Booking booking)
    {
        var lane = lanes[booking.Machine ?? booking.Job];
        if (booking.Setup is > 0 and { } setup)
        {
            var tooltip = $"Set-up for {booking.Job}: {Captions.Number(setup)}";
            sheet.Rectangle(Bar(lane, booking.Start - setup, booking.Start), SetupColour, tooltip);
        }
        if (booking.Tardiness is > 0 and { } tardiness)
            sheet.Rectangle(Bar(lane, booking.End - tardiness, booking.End), Theme.Alert, opacity: 0.14);

        var bar = Bar(lane, booking.Start, booking.End);
        var colour = ColourOf(booking);
        var hasSpaceForOutline = bar.Width > 4 && bar.Height > 8;
        sheet.Rectangle(bar, colour, Describe(booking), outline: hasSpaceForOutline ? Theme.Paper : null);

        if (dueDates?[booking.Job] is { } due && due <= makespan)
        {
            var mark = Bar(lane, due, due) with { Width = DueMarkWidth };
            sheet.Rectangle(mark, Theme.Ink, $"{booking.Job} is due at {Captions.Number(due)}");
        }
        if (hasMachineLanes)
            NameBar(bar, booking.Job, colour);
    }

    private void NameBar(Box bar, string job, string colour)
    {
        var letters = (int)((bar.Width - 3) / (FontSize * SvgSheet.LetterWidth));
        if (bar.Height > FontSize && letters >= Math.Min(job.Length, MinLettersOnBar))
            sheet.Text(bar.Centre, job, FontSize, Theme.InkOn(colour), anchor: "middle", Math.Max(1, letters));
    }

    private Box Bar(int lane, double from, double to)
    {
        var top = chart.Area.Top + (lane + BarTop) * laneHeight;
        var width = Math.Max(MinBarWidth, chart.XOf(to) - chart.XOf(from));
        return new Box(chart.XOf(from), top, width, BarHeight * laneHeight);
    }

    private string ColourOf(Booking booking)
    {
        if (hasMachineLanes)
            return Theme.ColourOf(jobs[booking.Job]);
        return booking.Tardiness > 0 ? Theme.Alert : JobColour;
    }

    private LegendEntry[] LegendEntries()
    {
        if (dueDates is not null)
            return [new("On time", JobColour), new("Late", Theme.Alert), new("Due", Theme.Ink)];
        if (!hasMachineLanes)
            return [new("Set-up", SetupColour), new("Job", JobColour)];

        // Jobs are worth listing only while each has a colour of its own.
        if (jobs.Count > Theme.Series.Length)
            return [];
        return [.. jobs.Select(job => new LegendEntry(Title(job.Key), Theme.ColourOf(job.Value)))];

        static string Title(string job) => int.TryParse(job, out _) ? $"Job {job}" : job;
    }
}
