using Dispatch.Pictures.Drawing;

namespace Dispatch.Pictures.Plots;

/// <summary>The legs of a tour or a path as bars, numbered from 1.</summary>
internal static class LegChart
{
    private const double Height = 110;
    private const double BarWidth = 0.8;

    /// <summary>The first bar is centred on 1.</summary>
    private const double FirstBarLeft = 0.6;

    public static void Draw(SvgSheet sheet, double[] legs)
    {
        sheet.Heading("Each leg, in order");
        var bars = legs.Select((leg, index) => new Box(index + FirstBarLeft, 0, BarWidth, leg));
        var chart = new Chart(sheet, Height, Chart.Between(0.4, legs.Length + 0.6), Chart.FromZero(legs));
        chart.AddBars(bars, sheet.Theme.ColourOf(0)).Draw();
    }
}
