using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>
/// Reads the dates, times and windows of one row. A time of day falls on <paramref name="date"/>, if the row has one,
/// or on the morning after if it lies in the small hours of <paramref name="night"/>.
/// </summary>
internal readonly struct RowTimes(TableRow row, TableClock clock, DateOnly? date = null, NightShift? night = null)
{
    private const double Day = TimeSpan.SecondsPerDay;

    /// <summary>22:00 to 2:00 runs overnight. A longer window is more likely a slip, such as 9:00 to 5:00.</summary>
    private const double LongestOvernight = Day / 2;

    /// <summary>The whole of the row's date, if it has one, with the night that starts on it.</summary>
    public Window? WholeDay =>
        date is { } day ? new Window(clock.WholeOf(day).From, night?.End ?? clock.WholeOf(day).To) : null;

    /// <summary>The same row's times, as seconds after any midnight.</summary>
    private RowTimes OnAnyDay => new(row, clock.OnAnyDay);

    private RowTimes OnNextMorning => new(row, clock, night!.Date.AddDays(1));

    /// <summary>The same row's times, on the date that its <paramref name="field"/> gives.</summary>
    public RowTimes OnDateIn(Field field)
    {
        try
        {
            if (row.Text(field) is not { } text)
                return this;

            var own = clock.ParseDate(text);
            var isOfNight = night is { Repeats: false } && night.Date == own;
            return new RowTimes(row, clock, own, isOfNight ? night : null);
        }
        catch (CellException error)
        {
            throw row.Error(field, error.Message);
        }
    }

    /// <summary>A time from which something may be done, for an order that is <paramref name="due"/> by then.</summary>
    public double? Opening(Field field, double? due)
    {
        if (Time(field) is not { } time)
            return null;

        // Whoever works by day, this order is for the night.
        var isDueAtNight = night is not null && due > clock.WholeOf(night.Date).To && due < Window.EndOfTime;
        var ownNight = isDueAtNight ? night! with { HasDayShift = false } : night;
        var isNextMorning = IsTimeOfDay(row.Text(field)) && ownNight?.IsNextMorning(time, closes: null) == true;
        return isNextMorning ? OnNextMorning.Time(field) : time;
    }

    /// <summary>A last time for something. If it <paramref name="mayRepeat"/> and has no date, it is daily.</summary>
    public Moment? Closing(Field field, bool mayRepeat)
    {
        if (mayRepeat && AreTimesOfDay([field]))
            return OnAnyDay.Time(field) is { } seconds ? new Moment(seconds % Day, Daily: true) : null;
        if (Time(field) is not { } time)
            return null;

        var isNextMorning = IsTimeOfDay(row.Text(field)) && night?.IsNextMorning(opens: null, time) == true;
        return new Moment(isNextMorning ? OnNextMorning.Time(field)!.Value : time);
    }

    /// <summary>In order, with those that overlap joined.</summary>
    public Window[] Windows(params WindowFields[] allFields) => Window.Joined(ListedWindows(allFields));

    /// <summary>If the windows <paramref name="mayRepeat"/> and have no date, they are those of every day.</summary>
    public Hours[] Hours(WindowFields[] allFields, bool mayRepeat) =>
        mayRepeat && AreTimesOfDay(allFields.SelectMany(fields => fields.All))
            ? [.. OnAnyDay.Windows(allFields).Select(Daily).OrderBy(hours => hours.Window.From)]
            : Array.ConvertAll(Windows(allFields), window => new Hours(window));

    /// <summary>As <see cref="Hours"/>, but one day's must be over before the next day's begin.</summary>
    public Hours[] Shifts(WindowFields[] allFields, bool mayRepeat)
    {
        var shifts = mayRepeat ? WithNight(null).Hours(allFields, mayRepeat) : DatedShifts(allFields);
        if (shifts is not [{ Daily: true, Window: var first }, ..])
            return shifts;

        var field = allFields.SelectMany(fields => fields.All).First(IsGiven);
        if (shifts[^1].Window.To > first.From + Day)
            throw row.Error(field, "runs into the next day's first shift");
        if (Array.Exists(shifts, shift => shift.Window.From == shift.Window.To))
            throw row.Error(field, "ends when it starts; a whole day is 0:00-24:00");
        return shifts;
    }

    /// <summary>A window with no end lasts until midnight, and 25:00 is 1:00.</summary>
    private static Hours Daily(Window window)
    {
        var midnight = window.From - window.From % Day;
        var to = window.To < Window.EndOfTime ? window.To - midnight : Day;
        return new Hours(new Window(window.From - midnight, to), Daily: true);
    }

    /// <summary>The first part of a split shift tells whether the others fall on the next morning.</summary>
    private Hours[] DatedShifts(WindowFields[] allFields)
    {
        var listed = ListedWindows(allFields);
        if (listed.Count > 1 && NightShift.After(listed[0], clock) is { } ofSplit)
            listed = WithNight(ofSplit).ListedWindows(allFields);
        return Array.ConvertAll(Window.Joined(listed), window => new Hours(window));
    }

    private RowTimes WithNight(NightShift? other) => new(row, clock, date, other);

    private bool IsGiven(Field field) => row.Text(field) is not null;

    private bool AreTimesOfDay(IEnumerable<Field> fields) =>
        date is null && fields.Select(row.Text).OfType<string>().All(clock.HasOnlyTimesOfDay);

    /// <summary>Also true of an end that is not given.</summary>
    private bool IsTimeOfDay(string? text) => text is null || clock.HasOnlyTimesOfDay(text);

    private List<Window> ListedWindows(WindowFields[] allFields)
    {
        List<Window> windows = [];
        foreach (var fields in allFields)
        {
            var from = row.Text(fields.From);
            var to = row.Text(fields.To);
            if (from is not null || to is not null)
                windows.Add(WindowOf(fields.From, from, fields.To, to));
            foreach (var range in Ranges(fields.Range))
                windows.Add(WindowOf(fields.Range, range.From, fields.Range, range.To));
        }
        return windows;
    }

    private (string From, string To)[] Ranges(Field field)
    {
        try
        {
            return row.Text(field) is { } text ? clock.Ranges(text) : [];
        }
        catch (CellException error)
        {
            throw row.Error(field, error.Message);
        }
    }

    private Window WindowOf(Field fromField, string? from, Field toField, string? to)
    {
        var window = WindowOnDate(fromField, from, toField, to);
        if (night is null || !IsTimeOfDay(from) || !IsTimeOfDay(to))
            return window;
        if (!night.IsNextMorning(from is null ? null : window.From, to is null ? null : window.To))
            return window;

        // An end that is not given stays open.
        var next = OnNextMorning.WindowOnDate(fromField, from, toField, to);
        return new Window(from is null ? window.From : next.From, to is null ? window.To : next.To);
    }

    private Window WindowOnDate(Field fromField, string? from, Field toField, string? to)
    {
        double? givenStart = from is null ? null : Time(fromField, from, date, isEnd: false);
        if (to is null)
            return new Window(givenStart!.Value, DayAround(givenStart.Value)?.To ?? Window.EndOfTime);

        // In "2027-03-01 9:00" to "12:00", the end is on the day of the start.
        var startDate = from is null ? null : clock.DateIn(from);
        var end = Time(toField, to, startDate ?? date, isEnd: true);
        var start = givenStart ?? DayAround(end)?.From ?? Math.Min(end, clock.StartOfDay);

        var isNumber = NumberText.IsNumber(to);
        var mayBeHours = isNumber && end > start && end - start <= TimeSpan.HoursPerDay;
        if (mayBeHours && HasUnknownUnit(toField))
        {
            throw row.Error(
                toField,
                $"a window from {from ?? "0"} to {to} would be seconds long; "
                    + "write times as 9:00, or put the unit in the headings, as in 'from (h)'"
                    + HowToSayHours(fromField, toField)
            );
        }

        var mayRunOvernight = end < start && end + Day - start <= LongestOvernight;
        var isTimeOfDay = isNumber ? row.Table[toField]!.Unit.Length > 0 : clock.DateIn(to) is null;
        if (mayRunOvernight && isTimeOfDay)
            end = Time(toField, to, (startDate ?? date ?? clock.Date)?.AddDays(1), isEnd: true);
        if (end >= start)
            return new Window(start, end);

        var advice = isTimeOfDay && !isNumber ? "; write 5 pm as 17:00, and 8 the next morning as 32:00" : "";
        throw row.Error(toField, $"ends at {to}, before it starts at {from}{advice}");
    }

    /// <summary>The row's date, if the time falls on it. It bounds a window that has only one end.</summary>
    private Window? DayAround(double time) => WholeDay is { } day && time >= day.From && time <= day.To ? day : null;

    private string HowToSayHours(params Field[] fields)
    {
        var table = row.Table;
        var choices = fields
            .Distinct()
            .Where(table.Has)
            .Select(field => table.Choice($"{field.Name}_h", table[field]!));
        return string.Join(' ', choices).Trim() is [_, ..] flags ? $", or give {flags}" : "";
    }

    private double? Time(Field field) => row.Text(field) is { } text ? Time(field, text, date, isEnd: false) : null;

    private double Time(Field field, string text, DateOnly? onDate, bool isEnd)
    {
        try
        {
            return NumberText.IsNumber(text) ? TimeOfNumber(field, text, onDate) : clock.ParseTime(text, onDate, isEnd);
        }
        catch (CellException error)
        {
            throw row.Error(field, error.Message);
        }
    }

    private double TimeOfNumber(Field field, string text, DateOnly? onDate)
    {
        var column = row.Table[field]!;
        var number = row[column].Number ?? row.Table.Numbers.Parse(column, text);
        if (!double.IsInteger(number) && number < TableClock.EarliestUnixTime && HasUnknownUnit(field))
        {
            throw new CellException(
                $"{Names.Quote(text)} may be hours, or a spreadsheet's number for a time; "
                    + "write it as 9:30, or put the unit in the heading, as in 'from (h)'"
            );
        }
        return clock.TimeOfNumber(text, number, column.Unit, onDate);
    }

    /// <summary>The heading names no unit, and the table is not on a plane, where any unit will do.</summary>
    private bool HasUnknownUnit(Field field) => row.Table[field]!.Unit.Length == 0 && !row.Table.IsOnPlane;
}
