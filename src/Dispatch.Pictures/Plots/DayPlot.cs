using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Pictures.Drawing;
using OxyPlot.Axes;

namespace Dispatch.Pictures.Plots;

/// <summary>
/// Follows a replay, and draws its day: cost, lateness and re-plan time, on one time axis with the scenario's events.
/// </summary>
internal sealed class DayPlot
{
    private const double PanelHeight = 110;

    private readonly List<Sample> samples = [];
    private double lateSoFar;
    private long lastVersion;

    /// <summary>Call it with each message that the fleet publishes.</summary>
    public void RecordMessage(FleetMessage message) => lateSoFar += (message as OrderClosed)?.Late ?? 0;

    /// <summary>Call it after each step of the replay. One that brought no new plan is passed over.</summary>
    public void RecordStep(double time, Plan? plan, double replanMs)
    {
        if (plan is null || plan.Version == lastVersion)
            return;

        var unassigned = plan.Unassigned.Count(order => order.Reason != UnassignedReason.Held);
        samples.Add(new Sample(time, plan.Totals.Cost, lateSoFar, plan.Totals.Late, unassigned, replanMs));
        lastVersion = plan.Version;
    }

    public string Draw(string title, string summary, IReadOnlyList<PlayedEvent> events)
    {
        var sheet = new SvgSheet(Theme.Light, title, summary);
        var scale = ScaleOf(events);

        DrawCost(sheet, scale);
        DrawLateness(sheet, scale);
        DrawUnassigned(sheet, scale);
        DrawReplanTimes(sheet, scale);
        EventHistogram.Draw(sheet, PanelHeight, scale, events);
        return sheet.ToString();
    }

    private static TimeZoneInfo ZoneOf(IReadOnlyList<PlayedEvent> events)
    {
        var names = events.Select(played => (played.Event as FleetConfigured)?.TimeZone);
        var last = names.LastOrDefault(name => name is not null);
        return last is null ? TimeZoneInfo.Utc : TimeZoneInfo.FindSystemTimeZoneById(last);
    }

    /// <summary>A chart whose y axis runs from 0 to past the top of <paramref name="highest"/>.</summary>
    private static Chart Panel(SvgSheet sheet, TimeScale scale, Point2D[] highest, double minTop = 0) =>
        new(sheet, PanelHeight, scale.CreateAxis(), Chart.FromZero(highest.Select(point => point.Y), minTop));

    /// <summary>An axis of whole powers of ten that holds all the values, which must be above 0.</summary>
    private static LogarithmicAxis Decades(IEnumerable<double> values)
    {
        double[] powers = [.. values.Select(Math.Log10).DefaultIfEmpty()];
        return new LogarithmicAxis
        {
            Minimum = Math.Pow(10, Math.Floor(powers.Min())),
            Maximum = Math.Pow(10, Math.Floor(powers.Max()) + 1),
        };
    }

    private TimeScale ScaleOf(IReadOnlyList<PlayedEvent> events)
    {
        double[] times = [.. events.Select(played => played.Time), .. samples.Select(sample => sample.Time)];
        return new TimeScale(times.DefaultIfEmpty().Min(), times.DefaultIfEmpty().Max(), ZoneOf(events));
    }

    private void DrawCost(SvgSheet sheet, TimeScale scale)
    {
        var cost = Series(scale, sample => sample.Cost);
        sheet.Heading("Cost of what is left to do");
        Panel(sheet, scale, cost).AddSteps(cost, sheet.Theme.Accent).Draw();
    }

    private void DrawLateness(SvgSheet sheet, TimeScale scale)
    {
        var soFar = Series(scale, sample => scale.ToDurationUnit(sample.LateSoFar));
        var expected = Series(scale, sample => scale.ToDurationUnit(sample.LateSoFar + sample.LateAhead));
        var soFarColour = sheet.Theme.Alert;
        var expectedColour = sheet.Theme.ColourOf(1);

        sheet.Heading(scale.IsClock ? "Lateness, in minutes" : "Lateness");
        Panel(sheet, scale, expected, minTop: 1).AddSteps(expected, expectedColour).AddSteps(soFar, soFarColour).Draw();
        Legend.Draw(sheet, [new("So far", soFarColour), new("With what the plan expects", expectedColour)]);
    }

    private void DrawUnassigned(SvgSheet sheet, TimeScale scale)
    {
        var unassigned = Series(scale, sample => sample.Unassigned);
        sheet.Heading("Unassigned orders");
        Panel(sheet, scale, unassigned, minTop: 4).AddSteps(unassigned, sheet.Theme.Alert).Draw();
    }

    private void DrawReplanTimes(SvgSheet sheet, TimeScale scale)
    {
        Point2D[] replans = [.. Series(scale, sample => sample.ReplanMs).Where(point => point.Y > 0)];
        sheet.Heading("Re-plan time, in ms", "After an event or a driver's report");
        var chart = new Chart(sheet, PanelHeight, scale.CreateAxis(), Decades(replans.Select(point => point.Y)));
        chart.AddPoints(replans, sheet.Theme.Accent).Draw();
    }

    private Point2D[] Series(TimeScale scale, Func<Sample, double> value) =>
        [.. samples.Select(sample => new Point2D(scale.ToAxis(sample.Time), value(sample)))];

    /// <summary>The figures of one plan. <paramref name="LateAhead"/> is the lateness that it expects.</summary>
    private sealed record Sample(
        double Time,
        double Cost,
        double LateSoFar,
        double LateAhead,
        int Unassigned,
        double ReplanMs
    );
}
