using System.Text.RegularExpressions;

namespace Dispatch.Formats.Sheets;

/// <summary>
/// A time as a cell spells it: a date, a time of day in seconds, or both, and perhaps an offset from UTC.
/// </summary>
internal readonly partial record struct TimeText(DateOnly? Date, double? Seconds, TimeSpan? Offset)
{
    private const int LongestText = 60;
    private const int Noon = 12;
    private const int LargestOffsetMinutes = 14 * 60;

    /// <summary>Timetables count on past midnight, to 25:30 and so on, but not beyond the next day.</summary>
    private const int LastHour = 47;

    /// <summary>9:30, 9:30:15, 9h30, 9.30 pm, 9 am or 9 Uhr, and then perhaps Z, UTC or +01:00.</summary>
    private const string TimeOfDayPattern = """
        (?<hour>[0-9]{1,2})(
          (:|\s?h\s?|\.(?=[0-9]{2}\s?[apu]))(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9]([.,][0-9]+)?))?
            \s?((?<half>[ap])\.?\s?m\.?|h|hrs|uhr)?
          |\s?((?<half>[ap])\.?\s?m\.?|h|uhr))
        \s?(?<zone>z|(utc|gmt)?(?<offset>[-+](0[0-9]|1[0-4]):?([0-5][0-9])?)|utc|gmt)?
        """;

    /// <summary>
    /// Null if the text is no time. Throws if its date can be read in two ways and there is no
    /// <paramref name="order"/>.
    /// </summary>
    public static TimeText? Parse(string text, DateOrder? order)
    {
        if (text.Length > LongestText)
            return null;

        // No-break spaces become plain ones, and 20270301T093000 becomes 20270301 09:30:00.
        text = text.Replace('\u202F', ' ').Replace('\u00A0', ' ');
        text = IsoBasicFormat().Replace(text, "$1 $2:$3:$4");

        var time = EndsInTimeOfDay().Match(text);
        var dateText = (time.Success ? text[..time.Index] : text).TrimEnd(' ', ',', 'T', 't');
        var date = dateText.Length > 0 ? DateText.Parse(dateText, order) : null;
        if (date is null && dateText.Length > 0)
            return null;
        if (!time.Success)
            return date is null ? null : new TimeText(date, Seconds: null, Offset: null);
        return SecondsOfDay(time) is { } seconds ? new TimeText(date, seconds, OffsetOf(time)) : null;
    }

    /// <summary>Null if there is no such hour.</summary>
    private static double? SecondsOfDay(Match time)
    {
        var hour = NumberIn(time.Groups["hour"]);
        if (time.Groups["half"] is { Success: true } half)
        {
            if (hour > Noon)
                return null;
            hour = hour % Noon + (half.Value is "p" or "P" ? Noon : 0);
        }
        if (hour > LastHour)
            return null;

        var minute = NumberIn(time.Groups["minute"]);
        var second = NumberIn(time.Groups["second"]);
        return hour * TimeSpan.SecondsPerHour + minute * TimeSpan.SecondsPerMinute + second;
    }

    private static TimeSpan? OffsetOf(Match time)
    {
        if (!time.Groups["zone"].Success)
            return null;
        var text = time.Groups["offset"].Value;
        if (text.Length == 0)
            return TimeSpan.Zero;

        var hours = int.Parse(text[1..3]);
        var minutes = text.Length >= "+hhmm".Length ? int.Parse(text[^2..]) : 0;
        var offset = TimeSpan.FromMinutes(Math.Min(LargestOffsetMinutes, hours * TimeSpan.MinutesPerHour + minutes));
        return text[0] == '-' ? -offset : offset;
    }

    private static double NumberIn(Group group) => group.Success ? double.Parse(group.Value.Replace(',', '.')) : 0;

    [GeneratedRegex(
        @"(?<=^|[\sT,])" + TimeOfDayPattern + "$",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex EndsInTimeOfDay();

    [GeneratedRegex("^([0-9]{8})T([0-9]{2})([0-9]{2})([0-9]{2})")]
    private static partial Regex IsoBasicFormat();
}
