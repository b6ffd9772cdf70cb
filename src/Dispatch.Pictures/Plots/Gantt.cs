using Dispatch.Scheduling;

namespace Dispatch.Pictures;

/// <summary>A schedule against time: a lane for each machine or, where there is only one, for each job in turn.</summary>
internal static class Gantt
{
    private const double TallestLane = 34;
    private const double MostHeight = 640;
    private const double FontSize = 11;
    private const int LongestName = 22;

    public static void Draw(SvgSheet sheet, SchedulingInstance instance, Booking[] schedule)
    {
        var machines = (instance as Shop)?.Machines ?? (instance as FlowShop)?.Machines;
        var lanes = (machines ?? [.. schedule.Select(booking => booking.Job).Distinct()])
            .Index()
            .ToDictionary(lane => lane.Item, lane => lane.Index);
        var jobs = schedule
            .Select(booking => booking.Job)
            .Distinct()
            .Index()
            .ToDictionary(job => job.Item, job => job.Index);
        var dues = instance is OneMachine one ? one.Jobs.Zip(one.Dues).ToDictionary() : null;
        var theme = sheet.Theme;
        var height = Math.Min(TallestLane, MostHeight / Math.Max(1, lanes.Count));
        var end = schedule.Select(booking => booking.End).DefaultIfEmpty().Max();
        var longestName = Math.Min(LongestName, lanes.Keys.Select(name => name.Length).DefaultIfEmpty().Max());
        var indent = Math.Max(Chart.UsualIndent, 14 + FontSize * SvgSheet.LetterWidth * longestName);

        sheet.Heading(machines is null ? "Jobs, in order" : "Machines", $"Ends at {SvgSheet.Amount(end)}");
        var chart = new Chart(sheet, height * lanes.Count + 4, Chart.Between(0, end), null, indent);
        chart.Draw();
        foreach (var (name, lane) in lanes.Where(lane => lane.Value % (int)Math.Ceiling(FontSize / height) == 0))
            sheet.Text(
                new Dot(chart.Area.Left - 10, chart.Area.Top + (lane + 0.5) * height),
                name,
                FontSize,
                theme.Ink,
                "end",
                LongestName
            );
        foreach (var booking in schedule)
        {
            var top = chart.Area.Top + (lanes[booking.Machine ?? booking.Job] + 0.12) * height;
            Box Bar(double from, double to) =>
                new(chart.XOf(from), top, Math.Max(0.6, chart.XOf(to) - chart.XOf(from)), 0.76 * height);
            var bar = Bar(booking.Start, booking.End);
            var colour =
                machines is not null ? theme.ColourOf(jobs[booking.Job])
                : booking.Tardiness > 0 ? theme.Alert
                : theme.ColourOf(0);
            if (booking.Setup is > 0 and var setup)
                sheet.Rectangle(
                    Bar(booking.Start - setup, booking.Start),
                    theme.ColourOf(1),
                    $"Set-up for {booking.Job}: {SvgSheet.Amount(setup)}"
                );
            if (booking.Tardiness is > 0 and var late)
                sheet.Rectangle(Bar(booking.End - late, booking.End), theme.Alert, opacity: 0.14);
            sheet.Rectangle(bar, colour, Describe(booking), bar.Width > 4 && bar.Height > 8 ? theme.Paper : null);
            if (dues?[booking.Job] is { } due && due <= end)
                sheet.Rectangle(
                    Bar(due, due) with
                    {
                        Width = 1.5,
                    },
                    theme.Ink,
                    $"{booking.Job} is due at {SvgSheet.Amount(due)}"
                );

            var room = (int)((bar.Width - 3) / (FontSize * SvgSheet.LetterWidth));
            if (machines is not null && bar.Height > FontSize && room >= Math.Min(booking.Job.Length, 5))
                sheet.Text(
                    new Dot(bar.Left + bar.Width / 2, bar.Top + bar.Height / 2),
                    booking.Job,
                    FontSize,
                    Theme.InkOn(colour),
                    "middle",
                    Math.Max(1, room)
                );
        }

        if (dues is not null)
            Legend.Draw(sheet, [("On time", theme.ColourOf(0)), ("Late", theme.Alert), ("Due", theme.Ink)]);
        else if (machines is null)
            Legend.Draw(sheet, [("Set-up", theme.ColourOf(1)), ("Job", theme.ColourOf(0))]);
        else if (jobs.Count <= theme.Series.Length)
            Legend.Draw(
                sheet,
                [
                    .. jobs.Select(job =>
                        (int.TryParse(job.Key, out _) ? $"Job {job.Key}" : job.Key, theme.ColourOf(job.Value))
                    ),
                ]
            );
    }

    private static string Describe(Booking booking) =>
        $"{booking.Job}{(booking.Operation is null ? "" : $", {booking.Operation}")}: {SvgSheet.Amount(booking.Start)} to {SvgSheet.Amount(booking.End)}";
}
