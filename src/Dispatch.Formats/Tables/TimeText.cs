using System.Globalization;
using System.Text.RegularExpressions;
using Dispatch.Contracts;

namespace Dispatch.Formats;

internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>A time as a cell spells it: a date, a time of day in seconds, or both, and perhaps an offset from UTC.</summary>
internal readonly partial record struct TimeText(DateOnly? Date, double? Seconds, TimeSpan? Offset)
{
    private const string Clock = """
        (?<hour>[0-9]{1,2})(
          (:|\s?h\s?|\.(?=[0-9]{2}\s?[apu]))(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9]([.,][0-9]+)?))?\s?((?<half>[ap])\.?\s?m\.?|h|hrs|uhr)?
          |\s?((?<half>[ap])\.?\s?m\.?|h|uhr))
        \s?(?<zone>z|(utc|gmt)?(?<offset>[-+](0[0-9]|1[0-4]):?([0-5][0-9])?)|utc|gmt)?
        """;

    private static readonly string[] SpeltDates =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "d MMM yy",
        "yyyy MMM d",
        "yyyyMMdd",
    ];

    /// <summary>Null if the text is no time. Throws if its date can be read in two ways and there is no <paramref name="order"/>.</summary>
    public static TimeText? Parse(string text, DateOrder? order)
    {
        if (text.Length > 60)
            return null;
        text = Compact().Replace(text.Replace('\u202F', ' ').Replace('\u00A0', ' '), "$1 $2:$3:$4");
        var clock = EndsInClock().Match(text);
        var dateText = (clock.Success ? text[..clock.Index] : text).TrimEnd(' ', ',', 'T', 't');
        var date = dateText.Length > 0 ? DateOf(dateText, order) : null;
        if (date is null && (dateText.Length > 0 || !clock.Success))
            return null;
        if (!clock.Success)
            return new TimeText(date, null, null);

        double Part(string name) =>
            clock.Groups[name].Success ? double.Parse(clock.Groups[name].Value.Replace(',', '.')) : 0;
        var hour = Part("hour");
        if (clock.Groups["half"].Success)
        {
            if (hour > 12)
                return null;
            hour = hour % 12 + (clock.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }
        TimeSpan? offset = clock.Groups["zone"].Success ? OffsetOf(clock.Groups["offset"].Value) : null;
        // Timetables count on past midnight, to 25:30 and so on.
        return hour < 48 ? new TimeText(date, hour * 3600 + Part("minute") * 60 + Part("second"), offset) : null;
    }

    /// <summary>The order that a date in this text proves, as 13/04/2027 does.</summary>
    public static DateOrder? OrderShownBy(string text) =>
        Numbered().Match(text) is { Success: true } date && date.Groups["first"].Length <= 2
            ? int.Parse(date.Groups["first"].Value) > 12
                ? DateOrder.Dmy
                : int.Parse(date.Groups["second"].Value) > 12
                    ? DateOrder.Mdy
                    : null
            : null;

    private static DateOnly? DateOf(string text, DateOrder? order)
    {
        text = Weekday().Replace(text, "");
        if (Numbered().Match(text) is not { Success: true } match || match.Length < text.TrimEnd('.').Length)
        {
            var words = Filler().Replace(text, " ").Trim();
            return DateOnly.TryParseExact(
                words,
                SpeltDates,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AllowInnerWhite,
                out var spelt
            )
                ? spelt
                : null;
        }
        var first = int.Parse(match.Groups["first"].Value);
        var second = int.Parse(match.Groups["second"].Value);
        var third = int.Parse(match.Groups["third"].Value);
        if (match.Groups["first"].Length > 2)
            return Checked(first, second, third);
        var year = third < 100 ? 2000 + third : third;
        // Nobody puts the month first in a date with dots.
        return (order ?? OrderShownBy(text) ?? (text.Contains('.') || first == second ? DateOrder.Dmy : null)) switch
        {
            DateOrder.Dmy => Checked(year, second, first),
            DateOrder.Mdy => Checked(year, first, second),
            _ => throw new CellException(
                $"{Names.Quote(text)} is ambiguous: it may be {Checked(year, second, first):d MMMM} or {Checked(year, first, second):d MMMM}; "
                    + "write it as YYYY-MM-DD, or give --date-order dmy or mdy"
            ),
        };

        DateOnly Checked(int year, int month, int day) =>
            year is >= 1970 and < 5000
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
                ? new DateOnly(year, month, day)
                : throw new CellException(
                    $"{Names.Quote(text)} is no date from 1970 on: it has day {day} of month {month} in {year}"
                );
    }

    private static TimeSpan OffsetOf(string text) =>
        text.Length == 0
            ? TimeSpan.Zero
            : (text[0] == '-' ? -1 : 1)
                * TimeSpan.FromMinutes(
                    Math.Min(14 * 60, int.Parse(text[1..3]) * 60 + (text.Length >= 5 ? int.Parse(text[^2..]) : 0))
                );

    [GeneratedRegex(
        @"(?<=^|[\sT,])" + Clock + "$",
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex EndsInClock();

    [GeneratedRegex("^([0-9]{8})T([0-9]{2})([0-9]{2})([0-9]{2})")]
    private static partial Regex Compact();

    [GeneratedRegex("^(?<first>[0-9]{4}|[0-9]{1,2})[-/.] ?(?<second>[0-9]{1,2})[-/.] ?(?<third>[0-9]{4}|[0-9]{1,2})")]
    private static partial Regex Numbered();

    [GeneratedRegex(@"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]*\s+", RegexOptions.IgnoreCase)]
    private static partial Regex Weekday();

    [GeneratedRegex(@"[-/,.\s]+|(?<=[0-9])(st|nd|rd|th)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();
}
