using System.Text;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Dispatch.Pictures;

/// <summary>A panel with axes, drawn by OxyPlot. No user's text goes through it, since it reads <c>_{…}</c> and <c>^{…}</c> as markup.</summary>
internal sealed class Chart
{
    public const double UsualIndent = 76;
    private const double AxisHeight = 26;
    private const double Headroom = 6;
    private const double MostPoints = 1500;
    private readonly SvgSheet sheet;
    private readonly Box box;
    private readonly PlotModel model;
    private readonly Axis across;

    /// <summary>Takes the sheet's next strip. With no <paramref name="up"/>, there is only the horizontal axis, for the caller to draw above.</summary>
    public Chart(SvgSheet sheet, double height, Axis across, Axis? up, double indent = UsualIndent)
    {
        this.sheet = sheet;
        this.across = across;
        box = sheet.Take(Headroom + height + AxisHeight);
        Area = new Box(box.Left + indent, box.Top + Headroom, box.Width - indent - SvgSheet.Margin / 2, height);
        model = new PlotModel
        {
            Padding = new OxyThickness(0),
            PlotMargins = new OxyThickness(indent, Headroom, box.Right - Area.Right, AxisHeight),
            PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
            PlotAreaBorderColor = OxyColor.Parse(sheet.Theme.Muted),
            TextColor = OxyColor.Parse(sheet.Theme.Muted),
            DefaultFont = SvgSheet.Font,
            DefaultFontSize = 11,
        };
        up ??= new LinearAxis { IsAxisVisible = false };
        across.Position = AxisPosition.Bottom;
        up.Position = AxisPosition.Left;
        across.IntervalLength = 90;
        up.IntervalLength = 26;
        foreach (var axis in (Axis[])[across, up])
        {
            axis.TickStyle = TickStyle.None;
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.Parse(sheet.Theme.Grid);
            axis.AxisTickToLabelDistance = 7;
            axis.LabelFormatter ??= SvgSheet.Amount;
            model.Axes.Add(axis);
        }
    }

    /// <summary>Where the data goes on the sheet.</summary>
    public Box Area { get; }

    /// <summary>An axis that holds both ends, even where they are the same.</summary>
    public static LinearAxis Between(double least, double most) =>
        new() { Minimum = least, Maximum = most > least ? most : least + 1 };

    public static LinearAxis FromZero(IEnumerable<double> values, double leastTop = 0) =>
        Between(0, Math.Max(leastTop, 1.08 * values.Where(double.IsFinite).DefaultIfEmpty().Max()));

    /// <summary>On a linear axis with both ends set.</summary>
    public double XOf(double value) =>
        Area.Left + Area.Width * (value - across.Minimum) / (across.Maximum - across.Minimum);

    /// <summary>Each value holds until the next.</summary>
    public Chart Steps(IEnumerable<Dot> points, string colour)
    {
        var series = new StairStepSeries
        {
            Color = OxyColor.Parse(colour),
            StrokeThickness = 1.8,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(Thinned(points).Select(point => new DataPoint(point.X, point.Y)));
        return With(series);
    }

    public Chart Points(IEnumerable<Dot> points, string colour)
    {
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 1.8,
            MarkerFill = OxyColor.FromAColor(150, OxyColor.Parse(colour)),
        };
        series.Points.AddRange(Thinned(points).Select(point => new ScatterPoint(point.X, point.Y)));
        return With(series);
    }

    /// <summary>A bar's <see cref="Box.Top"/> is where it starts, and it rises by its height.</summary>
    public Chart Bars(IEnumerable<Box> bars, string colour)
    {
        var series = new RectangleBarSeries
        {
            FillColor = OxyColor.Parse(colour),
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        foreach (var bar in bars.Where(bar => bar.Height > 0 && double.IsFinite(bar.Height)))
            series.Items.Add(new RectangleBarItem(bar.Left, bar.Top, bar.Right, bar.Bottom));
        return With(series);
    }

    public void Draw()
    {
        using var svg = new MemoryStream();
        new SvgExporter
        {
            Width = box.Width,
            Height = box.Height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        }.Export(model, svg);
        sheet.Embed(Encoding.UTF8.GetString(svg.ToArray()).TrimStart('\uFEFF'), box);
    }

    /// <summary>Keeps both ends, and the lowest and highest of each run of points, so that no spike is lost.</summary>
    private static Dot[] Thinned(IEnumerable<Dot> points)
    {
        Dot[] all = [.. points.Where(point => double.IsFinite(point.Y))];
        if (all.Length <= MostPoints)
            return all;
        var runs = all.Chunk((int)Math.Ceiling(2 * all.Length / MostPoints))
            .SelectMany(run =>
                ((Dot[])[run.MinBy(point => point.Y), run.MaxBy(point => point.Y)]).OrderBy(point => point.X)
            );
        return [all[0], .. runs, all[^1]];
    }

    private Chart With(Series series)
    {
        model.Series.Add(series);
        return this;
    }
}
