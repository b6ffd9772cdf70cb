using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Formats.Problems;

/// <summary>
/// The days on which a static problem has its daily shifts: those on which its orders or its other shifts have dates.
/// With no date at all, each vehicle works its first day from 1 January 1970.
/// </summary>
internal sealed class WorkingDays
{
    private readonly LocalClock clock;

    /// <summary>Whole local days, in order and apart.</summary>
    private readonly Window[] days;

    /// <summary>The earliest time at which anything can be done, or 0 if something can be done at any.</summary>
    private readonly double opening;

    /// <summary><paramref name="statedDay"/> counts as a date, even if no order or shift has it.</summary>
    public WorkingDays(string? timeZone, Vehicle[] vehicles, Job[] jobs, Window? statedDay = null)
    {
        clock = new LocalClock(timeZone);
        var hasDailyShifts = Array.Exists(vehicles, Roster.UsesLocalClock);
        Window[] dates = hasDailyShifts
            ? [.. jobs.SelectMany(DatesOf), .. vehicles.SelectMany(vehicle => vehicle.Shifts)]
            : [];
        dates = Array.FindAll(dates, date => date.From > 0 || date.To < Window.EndOfTime);
        opening = dates.Min(date => (double?)date.From) ?? 0;
        if (hasDailyShifts && statedDay is { } stated)
            dates = [.. dates, stated];
        days = Window.Joined(Array.ConvertAll(dates, DaysOf));
    }

    /// <summary>For problems whose shifts all have dates.</summary>
    public static WorkingDays None { get; } = new(null, [], []);

    /// <summary>Shift 0 of a vehicle with daily shifts is the first that could be of use.</summary>
    public Roster RosterOf(Vehicle vehicle)
    {
        var firstMidnight = days is [var first, ..] ? first.From : clock.TimeOn(0, 0);
        var roster = new Roster(vehicle, clock, Math.BitIncrement(firstMidnight));
        var isLastNightsShift = roster.Repeats && roster.HoursOf(0).From < firstMidnight;
        var isOfUse = !isLastNightsShift || (days.Length > 0 && roster.HoursOf(0).To >= opening);
        return isOfUse ? roster : new Roster(vehicle, clock, Math.BitIncrement(roster.HoursOf(0).To));
    }

    public IEnumerable<Duty> DutiesOf(Vehicle vehicle)
    {
        var roster = RosterOf(vehicle);
        return ShiftsOf(roster).Select(shift => roster.DutyOf(shift));
    }

    private static IEnumerable<Window> DatesOf(Job job)
    {
        var windows = job.Stops.SelectMany(kind => job.Order.VisitOf(kind)!.Windows);
        return job.Order.ReadyAt is { } ready ? windows.Append(new Window(ready, ready)) : windows;
    }

    /// <summary>
    /// A window that is open from the beginning of time has only its last day, and a long one its first week.
    /// </summary>
    private Window DaysOf(Window date)
    {
        var first = clock.DayOf(date.From > 0 ? date.From : date.To);
        var last = Math.Min(clock.DayOf(date.To), first + Roster.DaysPlannedAhead);
        return new Window(clock.TimeOn(first, 0), clock.TimeOn(last + 1, 0));
    }

    private IEnumerable<int> ShiftsOf(Roster roster)
    {
        if (!roster.Repeats)
            return Enumerable.Range(0, roster.Count);
        if (days.Length == 0)
            return From(0).TakeWhile(shift => roster.DayOf(shift) == roster.DayOf(0));

        return days.SelectMany(span =>
                From(roster.ShiftAt(Math.BitIncrement(span.From)))
                    .TakeWhile(shift => roster.HoursOf(shift).From < span.To)
            )
            .Distinct();

        static IEnumerable<int> From(int first) => Enumerable.Range(first, int.MaxValue - first);
    }
}
