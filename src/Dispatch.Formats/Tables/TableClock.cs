using System.Text.RegularExpressions;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Turns a table's times into Unix seconds, and writes a result's times back in the table's own style.</summary>
internal sealed partial class TableClock
{
    private const double Day = 86_400;

    /// <summary>Smaller numbers count from the start of a plan, not from 1970.</summary>
    public const double EarliestUnixTime = 1e9;

    private readonly Dictionary<string, TimeText?> parsed = [];
    private readonly DateOrder? order;
    private readonly TimeZoneInfo zone;
    private readonly DateOnly? day;
    private readonly bool hasClockTimes;
    private readonly bool hasDates;
    private readonly bool hasOffsets;
    private readonly bool hasNumbers;

    /// <summary><paramref name="cells"/> are all the times of all the tables, since one may settle how another is read.</summary>
    public TableClock(IReadOnlyCollection<string> cells, TableOptions options, bool isLive)
    {
        string[] texts = [.. cells.Distinct()];
        DateOrder[] orders = [.. texts.Select(TimeText.OrderShownBy).OfType<DateOrder>().Distinct()];
        order = options.DateOrder ?? (orders is [var only] ? only : null);
        TimeText[] times = [.. texts.Where(text => !NumberText.IsNumeral(text)).SelectMany(Parts)];
        DateOnly[] dates = [.. times.Select(time => time.Date).OfType<DateOnly>().Distinct()];
        var offset = times.Select(time => time.Offset).FirstOrDefault(given => given is not null);

        hasClockTimes = times.Length > 0;
        hasOffsets = offset is not null;
        hasNumbers = texts.Any(NumberText.IsNumeral);
        zone =
            options.TimeZone is { } name ? ZoneNamed(name)
            : offset is { } fixedOffset ? TimeZoneInfo.CreateCustomTimeZone("table", fixedOffset, null, null)
            : isLive ? TimeZoneInfo.Local
            : TimeZoneInfo.Utc;
        // A time of day with no date and no zone stays one, by falling on the first day of Unix time.
        var isFloating = !isLive && options.TimeZone is null && offset is null;
        var today = DateOnly.FromDateTime(
            isFloating ? DateTime.UnixEpoch : TimeZoneInfo.ConvertTime(DateTime.UtcNow, zone)
        );
        day = options.Date
            ?? dates switch
            {
                [] => today,
                [var date] => date,
                _ => null,
            };
        hasDates = dates.Length > 0 || options.Date is not null;
        if (isLive && options.TimeZone is null && offset is null && hasClockTimes)
            Assumption =
                $"times are read in this machine's zone, {zone.Id}{(hasDates ? "" : $", on {day:yyyy-MM-dd}")}; --time-zone and --date change that";
    }

    /// <summary>What the user should know that was taken for granted.</summary>
    public string? Assumption { get; }

    /// <summary>Midnight before the table's one day, or 0.</summary>
    public double StartOfDay =>
        day is { } date && (hasClockTimes || hasDates) ? Math.Max(0, Unix(date, 0, null, isStrict: false)) : 0;

    public double MidnightBefore(double seconds) =>
        Unix(DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(Times.ToUtc(seconds), zone)), 0, null, isStrict: false);

    /// <summary>h:mm:ss, with hours that count on past 24.</summary>
    public static string Elapsed(double seconds)
    {
        var whole = Math.Round(seconds);
        return $"{Math.Floor(whole / 3600):00}:{Math.Floor(whole / 60) % 60:00}:{whole % 60:00}";
    }

    /// <summary>The ends of each stretch in a cell such as 9:00-12:00; 14:00-17:00.</summary>
    public IEnumerable<(string From, string To)> Stretches(string text)
    {
        if (Stretch(text) is { } whole)
            return [whole];
        return text.Split([';', '|', '\n', ','], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(part =>
                Stretch(part)
                ?? throw new CellException(
                    $"expected a start and an end, such as 9:00-12:00, found {Names.Quote(text)}"
                )
            );
    }

    public DateOnly Date(string text) =>
        Parse(text)?.Date ?? throw new CellException($"expected a date, such as 2027-03-01, found {Names.Quote(text)}");

    /// <summary>The date that this time names, if it names one.</summary>
    public DateOnly? DateIn(string text) => NumberText.IsNumeral(text) ? null : Parse(text)?.Date;

    /// <summary>A date alone is its first moment or, as an end, its last. A time of day falls on <paramref name="date"/>, or else on the table's day.</summary>
    public double Time(string text, DateOnly? date, bool isEnd)
    {
        var time = Parse(text)
            ?? throw new CellException(
                $"expected a time, such as 9:30, 2027-03-01 09:30 or a number of seconds, found {Names.Quote(text)}"
            );
        var on = time.Date
            ?? date
            ?? day
            ?? throw new CellException(
                $"{Names.Quote(text)} has no date, and the table names several days; add a date, or give --date"
            );
        var seconds = Unix(on, time.Seconds ?? (isEnd ? Day - 1 : 0), time.Offset, isStrict: time.Seconds is not null);
        return seconds is >= 0 and <= Window.EndOfTime
            ? seconds
            : throw new CellException($"{Names.Quote(text)} is not between the years 1970 and 5000");
    }

    /// <summary>
    /// A bare number is seconds, unless it looks like something else.
    /// With a <paramref name="unit"/> from its heading, it counts from the start of the day.
    /// </summary>
    public double Time(string text, double number, string unit)
    {
        if (number > Window.EndOfTime)
            throw new CellException($"{text} is beyond the year 5000; if it is in milliseconds, give seconds");
        if (number < 0)
            throw new CellException($"{text} is negative");
        if (number >= EarliestUnixTime)
            return number;
        if (unit.Length > 0 && !unit.Contains("mm", StringComparison.Ordinal))
            return Math.Min(Window.EndOfTime, StartOfDay + number * NumberText.SecondsIn(unit));
        if (unit.Length > 0 || text is ['0', _, _, _] and not [_, '.' or ',', ..] || (hasClockTimes && number > 0))
            throw new CellException(
                $"{Names.Quote(text)} may be seconds or a time of day; write a time as 9:00, or put the unit in the heading, as in 'from (s)'"
            );
        return StartOfDay + number;
    }

    public string Format(double seconds)
    {
        if (seconds < EarliestUnixTime && !hasDates)
            return hasNumbers && !hasClockTimes ? seconds.ToString("0.###") : Elapsed(seconds);
        var local = TimeZoneInfo.ConvertTime(
            new DateTimeOffset(Times.ToUtc(Math.Min(Window.EndOfTime, Math.Round(seconds)))),
            zone
        );
        return local.ToString(
            hasOffsets || !(hasClockTimes || hasDates) ? "yyyy-MM-dd'T'HH:mm:sszzz" : "yyyy-MM-dd HH:mm:ss"
        );
    }

    private static TimeZoneInfo ZoneNamed(string name) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(name, out var found)
            ? found
            : throw new InputException(
                "--time-zone",
                $"unknown time zone {Names.Quote(name)}; use an IANA name such as Europe/Berlin"
            );

    private double Unix(DateOnly date, double seconds, TimeSpan? offset, bool isStrict)
    {
        if (date.Year is < 1970 or >= 5000)
            return -1;
        var local = date.ToDateTime(default).AddSeconds(seconds);
        if (offset is null && isStrict && (zone.IsInvalidTime(local) || zone.IsAmbiguousTime(local)))
            throw new CellException(
                $"the clocks change then, so {local:yyyy-MM-dd HH:mm} "
                    + $"{(zone.IsInvalidTime(local) ? "does not occur" : "occurs twice")} in {zone.Id}; give it with an offset"
            );
        return (local - DateTime.UnixEpoch - (offset ?? zone.GetUtcOffset(local))).TotalSeconds;
    }

    /// <summary>A table repeats a few times over and over, and each is slow to take apart.</summary>
    private TimeText? Parse(string text) =>
        parsed.TryGetValue(text, out var known) ? known : parsed[text] = TimeText.Parse(text, order);

    /// <summary>Every time in a cell. One that cannot be read is reported later, with its row.</summary>
    private List<TimeText> Parts(string text)
    {
        try
        {
            if (Stretch(text) is null && Parse(text) is { } single)
                return [single];
            return
            [
                .. Stretches(text)
                    .SelectMany(ends => new[] { ends.From, ends.To })
                    .Where(end => !NumberText.IsNumeral(end))
                    .Select(Parse)
                    .OfType<TimeText>(),
            ];
        }
        catch (CellException)
        {
            return [];
        }
    }

    /// <summary>Dates and offsets have dashes too, so each dash is tried, and the one with a time on both sides wins.</summary>
    private (string From, string To)? Stretch(string text)
    {
        if (text.Length > 130)
            return null;
        text = text.Trim('[', ']', ' ');
        foreach (Match dash in Dash().Matches(text))
        {
            var from = text[..dash.Index];
            var to = text[(dash.Index + dash.Length)..];
            if (IsSeconds(from) && IsSeconds(to))
                return (from, to);
            // In 2027-03-01T09:00-05:00 the dash starts an offset.
            if (HasClock(from) && HasClock(to) && !(dash.Value == "-" && from.Contains('T') && to.Length <= 5))
                return (from, to);
        }
        return null;

        static bool IsSeconds(string end) =>
            NumberText.IsNumeral(end)
            && char.IsAsciiDigit(end[0])
            && end.Count(letter => !char.IsAsciiDigit(letter)) <= 1;

        // Whether the date is ambiguous is for the reader of the time to say.
        bool HasClock(string end) =>
            end.AsSpan().ContainsAny(":hHmM")
            && TimeText.Parse(end, order ?? TimeText.OrderShownBy(end) ?? DateOrder.Dmy)?.Seconds is not null;
    }

    [GeneratedRegex(@"\s*([-–—/]|\.\.|\bto\b|\bbis\b)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Dash();
}
