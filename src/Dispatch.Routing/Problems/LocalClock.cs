using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;

namespace Dispatch.Routing.Problems;

/// <summary>The days and times of day of a time zone. Days count from 1 January 1970.</summary>
internal sealed class LocalClock(string? timeZone)
{
    /// <summary>Clocks change at a quarter of an hour, and by some of them.</summary>
    private const double QuarterHour = 900;

    private static readonly DateTime Epoch = DateTime.SpecifyKind(DateTime.UnixEpoch, DateTimeKind.Unspecified);

    private readonly TimeZoneInfo zone = timeZone is null
        ? TimeZoneInfo.Utc
        : TimeZoneInfo.FindSystemTimeZoneById(timeZone);

    public static Weekday WeekdayOf(long day) => Weekdays.Of(Epoch.AddDays(day).DayOfWeek);

    public long DayOf(double time) =>
        (long)Math.Floor((time + zone.GetUtcOffset(Times.ToUtc(time)).TotalSeconds) / Hours.SecondsPerDay);

    /// <summary>A clock change skips this time of that day.</summary>
    public bool Skips(long day, double seconds) => zone.IsInvalidTime(LocalTime(day, seconds));

    /// <summary>
    /// When the clock shows this many seconds of that day: for the second time if it shows them twice, and if it skips
    /// them, when it does so.
    /// </summary>
    public double TimeOn(long day, double seconds)
    {
        while (Skips(day, seconds))
            seconds = (Math.Floor(seconds / QuarterHour) + 1) * QuarterHour;
        return day * Hours.SecondsPerDay + seconds - zone.GetUtcOffset(LocalTime(day, seconds)).TotalSeconds;
    }

    public Window WindowOn(long day, Window daily) => new(TimeOn(day, daily.From), TimeOn(day, daily.To));

    /// <summary>From a date's midnight to the last moment before the next.</summary>
    public Window DayOn(DateOnly date)
    {
        var day = Math.Clamp(date.DayNumber - DateOnly.FromDateTime(Epoch).DayNumber, 0, DayOf(Times.EndOfTime));
        return new Window(TimeOn(day, 0), Math.BitDecrement(TimeOn(day + 1, 0)));
    }

    private static DateTime LocalTime(long day, double seconds) => Epoch.AddDays(day).AddSeconds(seconds);
}
