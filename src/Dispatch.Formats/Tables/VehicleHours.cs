using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>
/// The columns that say when a vehicle works. Its times of day repeat if its row names days of the week, or if the
/// tables name several dates. Otherwise they fall on the tables' one day.
/// </summary>
internal static class VehicleHours
{
    private static readonly WindowFields Shift = new(
        WindowFields.Usual.From.OptionallyQualified("shift", "work"),
        WindowFields.Usual.To.OptionallyQualified("shift", "work"),
        Field.Time("shift", "shifts hours workinghours window timewindow")
    );
    private static readonly Field Days = Field.Text("days", "workingdays workdays weekdays shiftdays wochentage tage");
    private static readonly Field Break = Field.Number("break", "breakduration breaklength pause");
    private static readonly WindowFields BreakWindow = WindowFields.Usual.Select(field => field.Qualified("break"));
    private static readonly Field LastPickup = Field.Time("last_pickup");

    public static Field[] All => [.. Shift.All, Days, Break, .. BreakWindow.All, LastPickup];

    /// <summary>A column that has only bare numbers, or no day in any row, is about something else.</summary>
    public static bool NamesDays(Table? vehicles) =>
        vehicles?[Days] is { } column
        && vehicles.Texts(column).Any(text => !text.All(char.IsAsciiDigit) && WeekdayText.Parse(text) is not null);

    public static void IgnoreDaysUnlessNamed(Table vehicles)
    {
        if (!NamesDays(vehicles))
            vehicles.Ignore(Days);
    }

    /// <summary>The vehicle with its row's shifts, days, break and last pickup.</summary>
    public static Vehicle ApplyTo(Vehicle vehicle, TableRow row, TableClock clock, VehicleDefaults defaults)
    {
        var givenDays = ReadDays(row);
        var days = clock.KnowsDate ? givenDays : null;
        var repeats = days is not null || clock.NamesSeveralDays;

        var ownShifts = new RowTimes(row, clock).Shifts([Shift], repeats);
        var night = repeats ? null : NightShift.Of([ownShifts is [] ? defaults.Shifts : ownShifts], clock);
        var times = new RowTimes(row, clock, night: night);
        var breaks = ReadBreaks(row, times, repeats);
        var lastPickup = times.Closing(LastPickup, repeats);

        var hasRoutine = days is not null || breaks is [{ DailyWindows: [_, ..] }] || lastPickup is { Daily: true };
        var usualShifts = hasRoutine ? defaults.RepeatingShifts : defaults.Shifts;
        var shifts = ownShifts is [] ? usualShifts : ownShifts;
        if (days is not null && shifts is [{ Daily: false }, ..])
            throw row.Error(Days, "needs a shift that is times of day with no date or offset, such as 8:00-17:00");

        return vehicle with
        {
            GivenShifts = shifts,
            Days = days,
            Breaks = breaks,
            LastPickup = lastPickup,
        };
    }

    private static Weekday[]? ReadDays(TableRow row)
    {
        if (row.List(Days) is [])
            return null;

        var text = row.Text(Days)!;
        return WeekdayText.Parse(text)
            ?? throw row.Error(Days, $"expected days such as Mon-Fri or Sat, Sun, found {Names.Quote(text)}");
    }

    private static DriverBreak[] ReadBreaks(TableRow row, RowTimes times, bool repeats)
    {
        var duration = row.Duration(Break);
        var windows = times.Hours([BreakWindow], repeats);

        // A break with only a start and an end lasts from the one to the other.
        var hasEnd = (row.Text(BreakWindow.To) ?? row.Text(BreakWindow.Range)) is not null;
        if (duration is null && hasEnd && windows is [{ Window: var whole } only])
        {
            duration = whole.To - whole.From;
            windows = [only with { Window = new Window(whole.From, whole.From) }];
        }
        if (duration is null && windows.Length > 0)
            throw row.Error(Break, "the break needs a length, in a column 'break'");
        return duration > 0 ? [new DriverBreak("break", duration.Value) { GivenWindows = windows }] : [];
    }
}
