using Dispatch.Contracts.Model;

namespace Dispatch.Routing.Problems;

/// <summary>
/// A vehicle's shifts by number, each with its dates, breaks and last pickup. Daily shifts have no last, so each is
/// worked out from its number.
/// </summary>
internal sealed class Roster
{
    /// <summary>Daily shifts are planned for this many days after today.</summary>
    public const int DaysPlannedAhead = 7;

    /// <summary>A Monday well before any time that input may name.</summary>
    private const long FirstMonday = -10;

    private static readonly LocalClock Utc = new(timeZone: null);
    private static readonly Weekday[] EveryDay = Enum.GetValues<Weekday>();
    private static readonly Window[] WholeDay = [new(0, Hours.SecondsPerDay)];

    private readonly Window[] daily;
    private readonly Weekday[] days;

    /// <summary>How many daily shifts lie between <see cref="FirstMonday"/> and shift 0.</summary>
    private readonly long shiftsBefore;

    /// <summary>Daily shifts count from the first that is not over at <paramref name="since"/>.</summary>
    public Roster(Vehicle vehicle, LocalClock? clock = null, double since = 0)
    {
        Vehicle = vehicle;
        Clock = clock ?? Utc;
        days = vehicle.Days ?? EveryDay;

        // A daily break or last pickup comes round once a shift, so a vehicle that has no shifts gets one a day.
        var needsDays = vehicle is { Shifts: [], DailyShifts: [] } && UsesLocalClock(vehicle);
        daily = needsDays ? WholeDay : vehicle.DailyShifts;
        if (Repeats)
            shiftsBefore = DailyShiftsOverBy(since);
    }

    public Vehicle Vehicle { get; }

    public LocalClock Clock { get; }

    public bool Repeats => daily.Length > 0;

    public int Count => Repeats ? int.MaxValue : Math.Max(1, Vehicle.Shifts.Length);

    public static bool UsesLocalClock(Vehicle vehicle) =>
        vehicle.DailyShifts.Length > 0
        || vehicle.LastPickup is { Daily: true }
        || Array.Exists(vehicle.Breaks, pause => pause.DailyWindows.Length > 0 || pause.Days is not null);

    public Window HoursOf(int shift) => Repeats ? DailyHours(shiftsBefore + shift) : Vehicle.ShiftsOrAlways()[shift];

    /// <summary>The local day on which a shift begins.</summary>
    public long DayOf(int shift) => Repeats ? DailyDay(shiftsBefore + shift) : Clock.DayOf(HoursOf(shift).From);

    /// <summary>The first shift that is not over at this time, or else the last.</summary>
    public int ShiftAt(double time)
    {
        if (Repeats)
            return (int)Math.Clamp(DailyShiftsOverBy(time) - shiftsBefore, 0, int.MaxValue / 2);

        var open = Array.FindIndex(Vehicle.Shifts, shift => shift.To >= time);
        return open >= 0 ? open : Count - 1;
    }

    /// <summary>The shifts from this one on that a live fleet plans for.</summary>
    public IEnumerable<int> ShiftsFrom(int first, double now)
    {
        if (!Repeats)
            return Enumerable.Range(first, Math.Max(0, Count - first));

        first = Math.Max(first, ShiftAt(now));
        var lastDay = Clock.DayOf(now) + DaysPlannedAhead;
        return Enumerable.Range(first, Count - first).TakeWhile(shift => DayOf(shift) <= lastDay);
    }

    /// <summary>A shift that has not begun.</summary>
    public Duty DutyOf(int shift, double now = 0)
    {
        var hours = HoursOf(shift);
        var until = hours.To < Window.EndOfTime ? hours.To : double.PositiveInfinity;
        return new Duty(Vehicle, shift, Vehicle.Start, Math.Max(now, hours.From), Vehicle.End, until)
        {
            ShiftStart = hours.From,
            Breaks = Vehicle.Extra is { RestsMidLeg: true } ? Vehicle.Breaks : BreaksOf(shift, now),
            IsAfterStop = Vehicle.Extra is { StartsSetUp: true },
            MostOvertime = OvertimeAfter(shift),
            LastPickup = LastPickupOf(shift),
        };
    }

    /// <summary>The same for a live fleet, which should not put off to another day what it can do today.</summary>
    public Duty DutyAsOf(int shift, double now, double freeFrom = 0)
    {
        var duty = DutyOf(shift, Math.Max(now, freeFrom));
        if (!Repeats)
            return duty;

        var today = Clock.DayOf(now);
        return duty with
        {
            DaysAhead = (int)Math.Max(0, DayOf(shift) - today),
            Horizon = Clock.TimeOn(today + DaysPlannedAhead + 1, 0),
        };
    }

    /// <summary>
    /// The times at which a shift or a break's window ends, or the shifts that are planned for change.
    /// </summary>
    public IEnumerable<double> Deadlines(double now)
    {
        var dated = Vehicle.Breaks.SelectMany(pause => pause.Windows).Concat(Vehicle.Shifts);
        if (!UsesLocalClock(Vehicle))
            return dated.Select(window => window.To);

        var shift = ShiftAt(now);
        var windows = Vehicle.Breaks.SelectMany(pause => WindowsOf(pause, shift)).Append(HoursOf(shift));
        var endOfToday = Math.BitDecrement(Clock.TimeOn(Clock.DayOf(now) + 1, 0));
        return dated.Concat(windows).Select(window => window.To).Append(endOfToday);
    }

    /// <summary>The breaks that can start within a shift, at <paramref name="now"/> or later.</summary>
    public DriverBreak[] BreaksOf(int shift, double now)
    {
        if (Vehicle.Breaks.Length == 0)
            return [];

        var hours = HoursOf(shift);
        var earliest = Math.Max(now, hours.From);
        List<DriverBreak> breaks = [];
        foreach (var pause in Vehicle.Breaks)
        {
            var usable = Array.FindAll(WindowsOf(pause, shift), window =>
                window.To >= earliest && window.From <= hours.To
            );
            if (usable.Length > 0)
                breaks.Add(pause with { Windows = usable, DailyWindows = [] });
        }
        return [.. breaks.OrderBy(pause => pause.Windows[^1].To)];
    }

    /// <summary>The seconds that a route may run past a shift. They end where the next one begins.</summary>
    public double OvertimeAfter(int shift)
    {
        if (Vehicle.Overtime is not { } overtime)
            return 0;

        var rest = shift + 1 < Count ? HoursOf(shift + 1).From - HoursOf(shift).To : double.PositiveInfinity;
        return Math.Min(overtime.Max ?? double.PositiveInfinity, rest);
    }

    private Window[] WindowsOf(DriverBreak pause, int shift)
    {
        if (pause.Days?.Contains(LocalClock.WeekdayOf(DayOf(shift))) == false)
            return [];
        if (pause.DailyWindows.Length == 0)
            return pause.Windows.Length > 0 ? pause.Windows : [HoursOf(shift)];

        // Either the shift or the window may run over midnight.
        var day = DayOf(shift);
        var start = HoursOf(shift).From;
        long[] near = [day - 1, day, day + 1];
        var windows = near.SelectMany(each => pause.DailyWindows.Select(window => Clock.WindowOn(each, window)));
        return Window.Joined([
            .. windows.Where(window => window.To >= start && window.From < start + Hours.SecondsPerDay),
        ]);
    }

    /// <summary>A time of day is of the shift's own day, or of the next if that is nearer to the shift.</summary>
    private double? LastPickupOf(int shift)
    {
        if (Vehicle.LastPickup is not { Daily: true } last)
            return Vehicle.LastPickup?.At;

        var hours = HoursOf(shift);
        var sameDay = Clock.TimeOn(DayOf(shift), last.At);
        var nextDay = Clock.TimeOn(DayOf(shift) + 1, last.At);
        return sameDay <= hours.From && nextDay - hours.To <= hours.From - sameDay ? nextDay : sameDay;
    }

    private long DailyDay(long number)
    {
        var (week, workingDay) = Math.DivRem(number / daily.Length, days.Length);
        return FirstMonday + week * Weekdays.InWeek + (int)days[workingDay];
    }

    private Window DailyHours(long number) => Clock.WindowOn(DailyDay(number), daily[number % daily.Length]);

    private long DailyShiftsOverBy(double time)
    {
        // Those that began before yesterday are over.
        var (weeks, weekday) = Math.DivRem(Clock.DayOf(time) - 1 - FirstMonday, Weekdays.InWeek);
        var count = (weeks * days.Length + days.Count(day => (int)day < weekday)) * daily.Length;
        while (DailyHours(count).To < time)
            count++;
        return count;
    }
}
