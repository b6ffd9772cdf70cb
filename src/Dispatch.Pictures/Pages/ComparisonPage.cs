using Dispatch.Formats.Reports;
using Dispatch.Pictures.Drawing;

namespace Dispatch.Pictures.Pages;

/// <summary>A comparison as a page.</summary>
internal static class ComparisonPage
{
    private const double RowHeight = 38;
    private const double LabelDrop = 9;
    private const double MarkDrop = 26;
    private const double FontSize = 12;
    private const int LongestLabel = 52;
    private const double IntervalWidth = 3;
    private const double MeanRadius = 5;
    private const double SeedRadius = 2.2;

    /// <summary>A number at the start of the axis reaches this far to the left of it.</summary>
    private const double Indent = 24;

    private static readonly (string Name, string Title)[] OtherFigures =
    [
        ("distance", "Distance (m)"),
        ("driving", "Driving (s)"),
        ("reassignments", "Reassignments"),
    ];

    public static string Write(Comparison comparison)
    {
        var page = new HtmlPage($"Comparison for fleet {comparison.Fleet}", comparison.Method());
        page.Paragraph(comparison.Verdict);
        page.Charts(Comparison.Headlines.Select(figure => (figure.Title, ChartOf(comparison, figure))));

        AddTable("Cost and service", Comparison.Headlines);
        AddTable("Driving and changes", OtherFigures);
        return page.ToString();

        // On a phone, a difference may not stand beside its figure, so its heading names that.
        void AddTable(string heading, (string Name, string Title)[] figures)
        {
            var rows = ComparisonWriter.Table(comparison, figures, title => $"{title}, against the first");
            page.Heading(heading);
            page.Table(rows[0], rows[1..]);
        }
    }

    private static Func<Theme, SvgSheet> ChartOf(Comparison comparison, (string Name, string Title) shown) =>
        theme =>
        {
            var figures = Array.ConvertAll(comparison.Combinations, combination => combination.Figures[shown.Name]);
            double[] all = [.. figures.SelectMany(figure => figure.Values.Concat(EndsOf(figure.Estimate)))];
            var slack = Chart.AxisSlack * (all.Max() - all.Min());
            var axis = Chart.Between(all.Min() - slack, all.Max() + slack);

            var sheet = new SvgSheet(theme, shown.Title, "Each seed, the mean and its interval", HtmlPage.ChartWidth);
            var chart = new Chart(sheet, figures.Length * RowHeight, axis, yAxis: null, Indent);
            chart.Draw();
            foreach (var (row, combination) in comparison.Combinations.Index())
            {
                var top = chart.Area.Top + row * RowHeight;
                var label = new Point2D(chart.Area.Left, top + LabelDrop);
                sheet.Text(label, combination.Label(), FontSize, theme.Ink, maxLength: LongestLabel);
                DrawFigure(sheet, figures[row], value => new Point2D(chart.XOf(value), top + MarkDrop));
            }
            return sheet;
        };

    /// <summary>No figure can be below 0.</summary>
    private static double[] EndsOf(Estimate estimate) =>
        [Math.Max(0, estimate.Mean - (estimate.Margin ?? 0)), estimate.Mean + (estimate.Margin ?? 0)];

    private static void DrawFigure(SvgSheet sheet, Figure figure, Func<double, Point2D> pointOf)
    {
        sheet.Lines([EndsOf(figure.Estimate).Select(pointOf)], sheet.Theme.Accent, IntervalWidth);
        sheet.Circle(pointOf(figure.Estimate.Mean), MeanRadius, sheet.Theme.Accent);
        foreach (var value in figure.Values)
            sheet.Circle(pointOf(value), SeedRadius, sheet.Theme.Ink);
    }
}
