using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Dispatch.Contracts.Reading;

/// <summary>Converts between Unix seconds and the text forms of a time.</summary>
internal static partial class Times
{
    /// <summary>The latest time that input may name. Larger numbers are almost surely milliseconds.</summary>
    public const double EndOfTime = 1e11;

    public const string UtcPattern = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    /// <summary>The end of the year 9999, after which <see cref="DateTime"/> has no values.</summary>
    private const double LastMillisecond = 253_402_300_799_999;

    public static DateTime ToUtc(double seconds) =>
        DateTime.UnixEpoch.AddTicks(
            (long)Math.Clamp(Math.Round(seconds * 1000), 0, LastMillisecond) * TimeSpan.TicksPerMillisecond
        );

    public static double ToSeconds(DateTimeOffset time) =>
        (time - DateTimeOffset.UnixEpoch).Ticks / (double)TimeSpan.TicksPerSecond;

    public static string Format(double seconds) => ToUtc(seconds).ToString(UtcPattern);

    public static string FormatTimeOfDay(double seconds) => TimeSpan.FromSeconds(seconds).ToString(@"hh\:mm\:ss");

    /// <summary>A duration as people say it: "45 s", "12 min 30 s" or "18 h 4 min".</summary>
    public static string InWords(double seconds)
    {
        if (seconds < 1 || !double.IsFinite(seconds))
            return $"{seconds:0.###} s";

        var isLong = Math.Round(seconds) >= TimeSpan.SecondsPerHour;
        var step = isLong ? TimeSpan.SecondsPerMinute : 1;
        var (hours, rest) = Math.DivRem((long)Math.Round(seconds / step) * step, TimeSpan.SecondsPerHour);
        (long Count, string Unit)[] parts =
        [
            (hours, "h"),
            (rest / TimeSpan.SecondsPerMinute, "min"),
            (rest % TimeSpan.SecondsPerMinute, "s"),
        ];
        return string.Join(' ', parts.Where(part => part.Count > 0).Select(part => $"{part.Count} {part.Unit}"));
    }

    /// <summary>Takes a number as it is, and text as RFC 3339.</summary>
    public static bool TryRead(JsonElement time, out double seconds)
    {
        seconds = 0;
        return time.ValueKind == JsonValueKind.Number
            ? time.TryGetDouble(out seconds)
            : time.ValueKind == JsonValueKind.String && TryParse(time.GetString()!, out seconds);
    }

    public static bool TryParse(string text, out double seconds)
    {
        seconds = 0;
        if (!WithOffset().IsMatch(text))
            return false;
        if (!DateTimeOffset.TryParse(text.ToUpperInvariant(), CultureInfo.InvariantCulture, out var time))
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
