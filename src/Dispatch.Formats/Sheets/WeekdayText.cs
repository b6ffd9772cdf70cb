using System.Text.RegularExpressions;
using Dispatch.Contracts.Model;

namespace Dispatch.Formats.Sheets;

/// <summary>Reads days of the week as people list them: Mon-Fri, "Mo, We, Fr", 1-5 or weekends.</summary>
internal static partial class WeekdayText
{
    private static readonly string[] English =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];
    private static readonly string[] German =
    [
        "montag",
        "dienstag",
        "mittwoch",
        "donnerstag",
        "freitag",
        "samstag",
        "sonntag",
    ];

    /// <summary>In the week's order, and each once. Null if the text is no such list.</summary>
    public static Weekday[]? Parse(string text)
    {
        var compact = Dash().Replace(text.ToLowerInvariant().Replace("every day", "daily"), "-");
        SortedSet<Weekday> days = [];
        foreach (var item in Separator().Split(compact).Where(item => item.Length > 0))
        {
            if (RangeOf(item) is not var (first, last))
                return null;

            // Sat-Mon runs over the end of the week.
            var count = (last - first + Weekdays.InWeek) % Weekdays.InWeek + 1;
            days.UnionWith(Enumerable.Range((int)first, count).Select(day => (Weekday)(day % Weekdays.InWeek)));
        }
        return days.Count > 0 ? [.. days] : null;
    }

    private static (Weekday First, Weekday Last)? RangeOf(string item) =>
        item switch
        {
            "daily" or "all" or "täglich" => (Weekday.Mon, Weekday.Sun),
            "weekday" or "weekdays" => (Weekday.Mon, Weekday.Fri),
            "weekend" or "weekends" => (Weekday.Sat, Weekday.Sun),
            _ => Array.ConvertAll(item.Split('-'), DayOf) switch
            {
                [{ } only] => (only, only),
                [{ } first, { } last] => (first, last),
                _ => null,
            },
        };

    /// <summary>1 for Monday to 7, or the start of a name that no other day's has.</summary>
    private static Weekday? DayOf(string word)
    {
        if (word is [>= '1' and <= '7'])
            return (Weekday)(word[0] - '1');

        var start = word.TrimEnd('.');
        return Array.FindAll(Enum.GetValues<Weekday>(), IsMeant) is [var only] ? only : null;

        bool IsMeant(Weekday day) =>
            English[(int)day].StartsWith(start, StringComparison.Ordinal)
            || German[(int)day].StartsWith(start, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"\s*(?:[-–—]|\b(?:to|bis)\b)\s*")]
    private static partial Regex Dash();

    [GeneratedRegex(@"[\s,;|/&+]+|\band\b")]
    private static partial Regex Separator();
}
