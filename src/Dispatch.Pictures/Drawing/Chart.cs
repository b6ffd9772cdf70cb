using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Dispatch.Pictures.Drawing;

/// <summary>
/// A panel with axes, drawn by OxyPlot. No user's text goes through it, since it reads <c>_{…}</c> and <c>^{…}</c>
/// as markup.
/// </summary>
internal sealed class Chart
{
    /// <summary>The space left of the data, for the labels of the y axis.</summary>
    public const double DefaultIndent = 76;

    /// <summary>How far an axis reaches past its data, as a share of the data's range.</summary>
    public const double AxisSlack = 0.08;

    /// <summary>What an indent needs beyond its longest label.</summary>
    public const double IndentPadding = 14;

    private const double AxisHeight = 26;
    private const double Headroom = 6;
    private const double XTickSpacing = 90;
    private const double YTickSpacing = 26;
    private const double FontSize = 11;
    private const double LabelGap = 7;
    private const double LineWidth = 1.8;
    private const double MarkerRadius = 1.8;
    private const byte MarkerAlpha = 150;

    /// <summary>A longer series is thinned to about this many points, to keep the file small.</summary>
    private const double MaxPoints = 1500;

    private readonly SvgSheet sheet;
    private readonly Box strip;
    private readonly PlotModel model;
    private readonly Axis xAxis;

    /// <summary>
    /// Takes the sheet's next strip. With no <paramref name="yAxis"/>, there is only the x axis, for the caller to
    /// draw above.
    /// </summary>
    public Chart(SvgSheet sheet, double height, Axis xAxis, Axis? yAxis, double indent = DefaultIndent)
    {
        this.sheet = sheet;
        this.xAxis = xAxis;
        strip = sheet.TakeStrip(Headroom + height + AxisHeight);
        Area = new Box(strip.Left + indent, strip.Top + Headroom, strip.Width - indent - SvgSheet.Margin / 2, height);
        model = new PlotModel
        {
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(indent, Headroom, strip.Right - Area.Right, AxisHeight),
            PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
            PlotAreaBorderColor = OxyColor.Parse(sheet.Theme.Muted),
            TextColor = OxyColor.Parse(sheet.Theme.Muted),
            DefaultFont = SvgSheet.Font,
            DefaultFontSize = FontSize,
        };

        AddAxis(xAxis, AxisPosition.Bottom, XTickSpacing);
        AddAxis(yAxis ?? new LinearAxis { IsAxisVisible = false }, AxisPosition.Left, YTickSpacing);
    }

    /// <summary>Where the data goes on the sheet.</summary>
    public Box Area { get; }

    /// <summary>An axis that holds both ends, even where they are the same.</summary>
    public static LinearAxis Between(double min, double max) =>
        new() { Minimum = min, Maximum = max > min ? max : min + 1 };

    /// <summary>An axis from 0 to a little past the largest value, and at least to <paramref name="minTop"/>.</summary>
    public static LinearAxis FromZero(IEnumerable<double> values, double minTop = 0)
    {
        var largest = values.Where(double.IsFinite).DefaultIfEmpty().Max();
        return Between(0, Math.Max(minTop, (1 + AxisSlack) * largest));
    }

    /// <summary>Where a value lies on the sheet. The x axis must be linear, with both ends set.</summary>
    public double XOf(double value) =>
        Area.Left + Area.Width * (value - xAxis.Minimum) / (xAxis.Maximum - xAxis.Minimum);

    /// <summary>Each value holds until the next.</summary>
    public Chart AddSteps(IEnumerable<Point2D> points, string colour)
    {
        var series = new StairStepSeries
        {
            Color = OxyColor.Parse(colour),
            StrokeThickness = LineWidth,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(Thinned(points).Select(point => new DataPoint(point.X, point.Y)));
        return Add(series);
    }

    public Chart AddPoints(IEnumerable<Point2D> points, string colour)
    {
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = MarkerRadius,
            MarkerFill = OxyColor.FromAColor(MarkerAlpha, OxyColor.Parse(colour)),
        };
        series.Points.AddRange(Thinned(points).Select(point => new ScatterPoint(point.X, point.Y)));
        return Add(series);
    }

    /// <summary>A bar's <see cref="Box.Top"/> is where it starts, and it rises by its height.</summary>
    public Chart AddBars(IEnumerable<Box> bars, string colour)
    {
        var series = new RectangleBarSeries
        {
            FillColor = OxyColor.Parse(colour),
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        foreach (var bar in bars.Where(bar => bar.Height > 0 && double.IsFinite(bar.Height)))
            series.Items.Add(new RectangleBarItem(bar.Left, bar.Top, bar.Right, bar.Bottom));
        return Add(series);
    }

    public void Draw()
    {
        var exporter = new SvgExporter
        {
            Width = strip.Width,
            Height = strip.Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        };
        using var svg = new MemoryStream();
        exporter.Export(model, svg);
        sheet.Embed(Encoding.UTF8.GetString(svg.ToArray()).TrimStart('\uFEFF'), strip);
    }

    /// <summary>Keeps both ends, and the lowest and highest of each run of points, so that no spike is lost.</summary>
    private static Point2D[] Thinned(IEnumerable<Point2D> points)
    {
        Point2D[] all = [.. points.Where(point => double.IsFinite(point.Y))];
        if (all.Length <= MaxPoints)
            return all;

        var runLength = (int)Math.Ceiling(2 * all.Length / MaxPoints);
        return [all[0], .. all.Chunk(runLength).SelectMany(Extremes), all[^1]];
    }

    private static IEnumerable<Point2D> Extremes(Point2D[] run)
    {
        Point2D[] extremes = [run.MinBy(point => point.Y), run.MaxBy(point => point.Y)];
        return extremes.OrderBy(point => point.X);
    }

    private void AddAxis(Axis axis, AxisPosition position, double tickSpacing)
    {
        axis.Position = position;
        axis.IntervalLength = tickSpacing;
        axis.TickStyle = TickStyle.None;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse(sheet.Theme.Grid);
        axis.AxisTickToLabelDistance = LabelGap;
        axis.LabelFormatter ??= Captions.Number;
        model.Axes.Add(axis);
    }

    private Chart Add(Series series)
    {
        model.Series.Add(series);
        return this;
    }
}
