using Dispatch.Contracts.Reading;
using Dispatch.Pictures.Drawing;
using OxyPlot.Axes;

namespace Dispatch.Pictures.Plots;

/// <summary>The time axis that the panels of a day share, in seconds from its start to its end.</summary>
internal sealed class TimeScale
{
    private const double Minute = 60;
    private const double Day = 86_400;
    private const double Year = 365 * Day;
    private const int MaxTicks = 12;

    /// <summary>The steps between ticks that read well on a clock.</summary>
    private static readonly double[] ClockSteps = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

    private readonly double utcOffset;

    public TimeScale(double first, double last, TimeZoneInfo zone)
    {
        Start = first;
        End = Math.Max(last, first + 1);
        Zone = zone;
        utcOffset = IsClock ? zone.GetUtcOffset(Times.ToUtc(first)).TotalSeconds : 0;
    }

    public double Start { get; }

    public double End { get; }

    public TimeZoneInfo Zone { get; }

    /// <summary>False for a benchmark's day, which starts near 0 and counts its own units.</summary>
    public bool IsClock => Start >= Year;

    /// <summary>A time as a value on the axis, which shows the fleet's local time.</summary>
    public double ToAxis(double time) => time + utcOffset;

    /// <summary>A duration in minutes, or in a benchmark's own units.</summary>
    public double ToDurationUnit(double duration) => IsClock ? duration / Minute : duration;

    /// <summary>Each chart needs an axis of its own.</summary>
    public LinearAxis CreateAxis()
    {
        var axis = Chart.Between(ToAxis(Start), ToAxis(End));
        if (!IsClock)
            return axis;

        var span = ToAxis(End) - ToAxis(Start);
        var minStep = span / MaxTicks;
        var step = ClockSteps.FirstOrDefault(candidate => candidate >= minStep, Day * Math.Ceiling(minStep / Day));
        var format = LabelFormat(step, span);
        axis.MajorStep = step;
        axis.MinorStep = step;
        axis.LabelFormatter = time => Times.ToUtc(time).ToString(format);
        return axis;
    }

    private static string LabelFormat(double step, double span)
    {
        if (step < Minute)
            return "HH:mm:ss";
        return span < Day ? "HH:mm" : "d MMM HH:mm";
    }
}
