using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>A fleet's waves on the Unix clock, and its local days. A daily wave in an hour that a clock change skips is skipped too.</summary>
internal sealed class Timetable
{
    public const int Day = 86_400;
    private readonly double[] times;
    private readonly bool isDaily;
    private readonly TimeZoneInfo zone;
    private readonly Dictionary<long, double[]> days = [];

    public Timetable(FleetConfigured settings)
    {
        times = [.. (settings.Waves ?? []).Select(wave => wave.At)];
        isDaily = settings.Waves is [{ Daily: true }, ..];
        zone = settings.TimeZone is { } name ? TimeZoneInfo.FindSystemTimeZoneById(name) : TimeZoneInfo.Utc;
    }

    /// <summary>The first wave at or after a time. Null if none is left.</summary>
    public double? From(double time)
    {
        var lastDay = isDaily ? DayOf(time) + 2 : 0;
        for (var day = isDaily ? lastDay - 2 : 0; day <= lastDay; day++)
        {
            var waves = WavesOf(day);
            var at = Array.BinarySearch(waves, time);
            if ((at = at < 0 ? ~at : at) < waves.Length)
                return waves[at];
        }
        return null;
    }

    public double? After(double time) => From(Math.BitIncrement(time));

    /// <summary>The last wave at or before a time. Null if there was none.</summary>
    public double? UpTo(double time)
    {
        var firstDay = isDaily ? DayOf(time) - 2 : 0;
        for (var day = isDaily ? firstDay + 2 : 0; day >= firstDay; day--)
        {
            var waves = WavesOf(day);
            var at = Array.BinarySearch(waves, time);
            if ((at = at < 0 ? ~at - 1 : at) >= 0)
                return waves[at];
        }
        return null;
    }

    public double? Before(double time) => UpTo(Math.BitDecrement(time));

    /// <summary>Counts local days from 1 January 1970.</summary>
    public long DayOf(double time) =>
        (long)Math.Floor((time + zone.GetUtcOffset(Times.ToUtc(time)).TotalSeconds) / Day);

    /// <summary>The moment at which the local clock shows this many seconds of that day.</summary>
    public double TimeOn(long day, double seconds) =>
        day * (double)Day + seconds - zone.GetUtcOffset(Local(day, seconds)).TotalSeconds;

    private static DateTime Local(long day, double seconds) =>
        new DateTime(1970, 1, 1, 0, 0, 0, DateTimeKind.Unspecified).AddDays(day).AddSeconds(seconds);

    private double[] WavesOf(long day)
    {
        if (!isDaily)
            return times;
        if (days.Count > 64)
            days.Clear();
        return days.TryGetValue(day, out var known)
            ? known
            : days[day] = [
                .. times.Where(time => !zone.IsInvalidTime(Local(day, time))).Select(time => TimeOn(day, time)),
            ];
    }
}
