using System.Globalization;
using System.Text.RegularExpressions;

namespace Dispatch.Contracts;

/// <summary>Converts between Unix seconds and the text forms of a time.</summary>
internal static partial class Times
{
    private const double LastMillisecond = 253_402_300_799_999;

    public static DateTime ToUtc(double seconds) =>
        DateTime.UnixEpoch.AddTicks(
            (long)Math.Clamp(Math.Round(seconds * 1000), 0, LastMillisecond) * TimeSpan.TicksPerMillisecond
        );

    public static double ToSeconds(DateTimeOffset time) =>
        (time - DateTimeOffset.UnixEpoch).Ticks / (double)TimeSpan.TicksPerSecond;

    public static string Format(double seconds) => ToUtc(seconds).ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'");

    public static bool TryParse(string text, out double seconds)
    {
        seconds = 0;
        if (
            !WithOffset().IsMatch(text)
            || !DateTimeOffset.TryParse(text.ToUpperInvariant(), CultureInfo.InvariantCulture, out var time)
        )
            return false;
        seconds = ToSeconds(time);
        return true;
    }

    public static bool TryParseTimeOfDay(string text, out double seconds)
    {
        var parsed = TimeOnly.TryParseExact(
            text,
            ["H:mm", "H:mm:ss"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        );
        seconds = time.ToTimeSpan().TotalSeconds;
        return parsed;
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d(:\d\d(\.\d+)?)?([Zz]|[+-]\d\d:?\d\d)$")]
    private static partial Regex WithOffset();
}
