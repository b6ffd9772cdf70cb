using System.Text.RegularExpressions;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;

namespace Dispatch.Formats.Sheets;

/// <summary>
/// Turns a table's times into Unix seconds, and writes a result's times back in the table's own style.
/// </summary>
internal sealed partial class TableClock
{
    /// <summary>Smaller numbers count from the start of a plan, not from 1970.</summary>
    public const double EarliestUnixTime = 1e9;

    private const double LastSecondOfDay = TimeSpan.SecondsPerDay - 1;
    private const double OutOfRange = -1;
    private const string ZoneOfOffset = "table";

    private readonly TimeCellParser parser;
    private readonly TimeZoneInfo zone;

    // How the table spells its times.
    private readonly bool hasDates;
    private readonly bool hasNumbers;

    /// <param name="cells">All the times of all the tables, since one may settle how another is read.</param>
    /// <param name="dateOrder">Overrides the order that the dates show.</param>
    /// <param name="timeZone">The name of the zone of the times that have no offset.</param>
    /// <param name="date">The day of the times that have no date.</param>
    /// <param name="isLive">The times are for a running fleet, so by default they are today and here.</param>
    public TableClock(IEnumerable<string> cells, DateOrder? dateOrder, string? timeZone, DateOnly? date, bool isLive)
    {
        string[] texts = [.. cells.Distinct()];
        parser = new TimeCellParser(dateOrder ?? OrderShownBy(texts));
        TimeText[] times = [.. texts.Where(text => !NumberText.IsNumber(text)).SelectMany(parser.TimesIn)];
        DateOnly[] dates = [.. times.Select(time => time.Date).OfType<DateOnly>().Distinct()];
        var offset = times.Select(time => time.Offset).FirstOrDefault(given => given is not null);

        HasClockTimes = times.Length > 0;
        hasDates = dates.Length > 0 || date is not null;
        HasOffsets = offset is not null;
        hasNumbers = texts.Any(NumberText.IsNumber);

        // A time of day with no date and no zone stays one, by falling on the first day of Unix time.
        var statedZone = StatedZone(timeZone, offset);
        zone = statedZone ?? (isLive ? TimeZoneInfo.Local : TimeZoneInfo.Utc);
        var isFloating = statedZone is null && !isLive;
        var today = isFloating ? DateOnly.FromDateTime(DateTime.UnixEpoch) : LocalDate(DateTime.UtcNow);
        Date = date ?? OnlyDay(dates, today);
        KnowsDate = hasDates || !isFloating;

        if (isLive && statedZone is null && HasClockTimes)
        {
            var onDay = hasDates ? "" : $", on {Date:yyyy-MM-dd}";
            Assumption = $"times are read in this machine's zone, {zone.Id}{onDay}; --time-zone and --date change that";
        }
    }

    /// <summary>The clock of another's times of day, whose day is the first of Unix time.</summary>
    private TableClock(TableClock other)
    {
        parser = other.parser;
        HasClockTimes = other.HasClockTimes;
        zone = TimeZoneInfo.Utc;
        Date = DateOnly.FromDateTime(DateTime.UnixEpoch);
    }

    /// <summary>Reads a time of day as the seconds after midnight.</summary>
    public TableClock OnAnyDay => field ??= new TableClock(this);

    /// <summary>The times fall on real days, which some cell, a flag or the calendar gives.</summary>
    public bool KnowsDate { get; }

    /// <summary>Some time has an offset, which the others share unless a zone is given.</summary>
    public bool HasOffsets { get; }

    /// <summary>Some time is no bare number.</summary>
    public bool HasClockTimes { get; }

    /// <summary>The day on which a time without a date falls. Null if the table names several.</summary>
    public DateOnly? Date { get; }

    public bool NamesSeveralDays => Date is null;

    /// <summary>The table's one day, if it has one and <see cref="KnowsDate"/>.</summary>
    public Window? WholeDay => KnowsDate && Date is { } date ? WholeOf(date) : null;

    /// <summary>What the user should know that was taken for granted.</summary>
    public string? Assumption { get; }

    /// <summary>Midnight before the table's one day, or 0.</summary>
    public double StartOfDay => Date is { } date && (HasClockTimes || hasDates) ? Math.Max(0, Midnight(date)) : 0;

    public double MidnightBefore(double seconds) => Midnight(LocalDate(Times.ToUtc(seconds)));

    public Window WholeOf(DateOnly date) =>
        new(
            Math.Max(0, Midnight(date)),
            Math.Max(0, ToUnix(date, LastSecondOfDay, offset: null, mustBeUnambiguous: false))
        );

    /// <summary>The cell has no date, no offset and no Unix time.</summary>
    public bool HasOnlyTimesOfDay(string text) =>
        !UnixTime().IsMatch(text) && parser.TimesIn(text).TrueForAll(time => time is { Date: null, Offset: null });

    /// <summary>The zone in which times of day repeat, by a name that a fleet's settings take.</summary>
    public string ZoneName()
    {
        if (zone.Id != ZoneOfOffset)
            return zone.Id;

        // These zones' names have the opposite sign.
        var hours = zone.BaseUtcOffset.TotalHours;
        var name = $"Etc/GMT{-hours:+0;-0;+0}";
        return double.IsInteger(hours) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out _)
            ? name
            : throw new InputException("--time-zone", "is needed for times of day that repeat, such as Asia/Kolkata");
    }

    /// <inheritdoc cref="TimeCellParser.Ranges"/>
    public (string From, string To)[] Ranges(string text) => parser.Ranges(text);

    public DateOnly ParseDate(string text) =>
        parser.Parse(text)?.Date
        ?? throw new CellException($"expected a date, such as 2027-03-01, found {Names.Quote(text)}");

    /// <summary>The date that this time names, if it names one.</summary>
    public DateOnly? DateIn(string text) => NumberText.IsNumber(text) ? null : parser.Parse(text)?.Date;

    /// <summary>
    /// A date alone is its first moment or, as an end, its last. A time of day falls on <paramref name="date"/>, or
    /// else on the table's day.
    /// </summary>
    public double ParseTime(string text, DateOnly? date, bool isEnd)
    {
        if (parser.Parse(text) is not { } time)
        {
            throw new CellException(
                $"expected a time, such as 9:30, 2027-03-01 09:30 or a number of seconds, found {Names.Quote(text)}"
            );
        }
        if ((time.Date ?? date ?? Date) is not { } onDate)
        {
            throw new CellException(
                $"{Names.Quote(text)} has no date, and the table names several days; add a date, or give --date"
            );
        }

        var secondsOfDay = time.Seconds ?? (isEnd ? LastSecondOfDay : 0);
        var seconds = ToUnix(onDate, secondsOfDay, time.Offset, mustBeUnambiguous: time.Seconds is not null);
        if (seconds is < 0 or > Window.EndOfTime)
            throw new CellException($"{Names.Quote(text)} is not between the years 1970 and 5000");
        return seconds;
    }

    /// <summary>
    /// A bare number is seconds, unless it looks like something else. A small one counts from the start of its
    /// <paramref name="date"/> or of the table's day, in its heading's <paramref name="unit"/> if there is one.
    /// </summary>
    public double TimeOfNumber(string text, double number, string unit, DateOnly? date)
    {
        if (number > Window.EndOfTime)
            throw new CellException($"{text} is beyond the year 5000; if it is in milliseconds, give seconds");
        if (number < 0)
            throw new CellException($"{text} is negative");
        if (number >= EarliestUnixTime)
            return number;

        var isClockPattern = unit.Contains("mm", StringComparison.Ordinal);
        if (unit.Length > 0 && !isClockPattern)
            return AfterMidnight(number * DurationText.SecondsIn(unit), date);

        // 0930 may well be 9:30, and so may any number in a table that has times of day.
        var looksLikeHhmm = text is ['0', not ('.' or ','), _, _];
        if (isClockPattern || looksLikeHhmm || (HasClockTimes && number > 0))
        {
            throw new CellException(
                $"{Names.Quote(text)} may be seconds or a time of day; "
                    + "write a time as 9:00, or put the unit in the heading, as in 'from (s)'"
            );
        }
        return AfterMidnight(number, date);
    }

    /// <summary>A time as the table would have given it.</summary>
    public TableTime InOwnStyle(double seconds)
    {
        if (seconds < EarliestUnixTime && !hasDates)
        {
            return hasNumbers && !HasClockTimes
                ? new TableTime.Number(seconds)
                : new TableTime.OfDay(Math.Round(seconds));
        }

        var utc = new DateTimeOffset(Times.ToUtc(Math.Min(Window.EndOfTime, Math.Round(seconds))));
        var hasLocalTimes = !HasOffsets && (HasClockTimes || hasDates);
        var pattern = hasLocalTimes ? "yyyy-MM-dd HH:mm:ss" : "yyyy-MM-dd'T'HH:mm:sszzz";
        return new TableTime.Dated(TimeZoneInfo.ConvertTime(utc, zone), pattern);
    }

    public string Format(double seconds) => InOwnStyle(seconds).Text;

    /// <summary>Null if no date proves an order, or if they disagree.</summary>
    private static DateOrder? OrderShownBy(string[] texts)
    {
        DateOrder[] shown = [.. texts.Select(DateText.OrderShownBy).OfType<DateOrder>().Distinct()];
        return shown is [var only] ? only : null;
    }

    private static DateOnly? OnlyDay(DateOnly[] dates, DateOnly today) =>
        dates switch
        {
            [] => today,
            [var only] => only,
            _ => null,
        };

    /// <summary>The zone that the user names, or else that of the table's first offset.</summary>
    private static TimeZoneInfo? StatedZone(string? name, TimeSpan? offset)
    {
        if (name is null)
            return offset is null ? null : TimeZoneInfo.CreateCustomTimeZone(ZoneOfOffset, offset.Value, null, null);
        if (TimeZoneInfo.TryFindSystemTimeZoneById(name, out var found))
            return found;
        throw new InputException(
            "--time-zone",
            $"unknown time zone {Names.Quote(name)}; use an IANA name such as Europe/Berlin"
        );
    }

    private double AfterMidnight(double seconds, DateOnly? date)
    {
        if (date is { } own && seconds < EarliestUnixTime)
            return Math.Clamp(ToUnix(own, seconds, offset: null, mustBeUnambiguous: false), 0, Window.EndOfTime);
        return Math.Min(Window.EndOfTime, StartOfDay + seconds);
    }

    private DateOnly LocalDate(DateTime utc) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(utc, zone));

    private double Midnight(DateOnly date) => ToUnix(date, secondsOfDay: 0, offset: null, mustBeUnambiguous: false);

    private double ToUnix(DateOnly date, double secondsOfDay, TimeSpan? offset, bool mustBeUnambiguous)
    {
        if (!DateText.IsUsableYear(date.Year))
            return OutOfRange;

        var local = date.ToDateTime(TimeOnly.MinValue).AddSeconds(secondsOfDay);
        if (offset is null && mustBeUnambiguous)
            EnsureOccursOnce(local);
        return (local - DateTime.UnixEpoch - (offset ?? zone.GetUtcOffset(local))).TotalSeconds;
    }

    private void EnsureOccursOnce(DateTime local)
    {
        if (!zone.IsInvalidTime(local) && !zone.IsAmbiguousTime(local))
            return;

        var fault = zone.IsInvalidTime(local) ? "does not occur" : "occurs twice";
        throw new CellException(
            $"the clocks change then, so {local:yyyy-MM-dd HH:mm} {fault} in {zone.Id}; give it with an offset"
        );
    }

    [GeneratedRegex("[0-9]{10}")]
    private static partial Regex UnixTime();
}
