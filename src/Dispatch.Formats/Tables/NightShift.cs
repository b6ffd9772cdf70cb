using Dispatch.Contracts.Model;
using Dispatch.Formats.Sheets;

namespace Dispatch.Formats.Tables;

/// <summary>
/// Work that starts on a table's day and runs past midnight. A time of day in its small hours means the next morning,
/// since on the day itself nobody is at work yet.
/// </summary>
/// <param name="Date">The day on which it starts.</param>
/// <param name="FirstStart">When the first shift of any kind starts.</param>
/// <param name="Morning">The time of day at which the night ends, taken on <paramref name="Date"/>.</param>
internal sealed record NightShift(DateOnly Date, double FirstStart, double Morning)
{
    public const string Note =
        "a shift runs past midnight, so times of day in its small hours are taken for the morning after it starts";

    private const double Day = TimeSpan.SecondsPerDay;

    /// <summary>Two parts of one night's work lie at most this far apart.</summary>
    private const double LongestPause = 4 * TimeSpan.SecondsPerHour;

    /// <summary>Some vehicle works by day, so that "from 5:00" may well mean the day itself.</summary>
    public bool HasDayShift { get; init; }

    /// <summary>It is worked every night, so that a row's own date finds the night before it.</summary>
    public bool Repeats { get; private init; }

    public double End => Morning + Day;

    /// <summary>Null unless some vehicle's shifts run past the midnight that ends the table's one day.</summary>
    public static NightShift? Of(IEnumerable<Hours[]> shiftsOfVehicles, TableClock clock)
    {
        if (clock is not { HasClockTimes: true, Date: { } date })
            return null;

        Hours[][] all = [.. shiftsOfVehicles];
        var day = clock.WholeOf(date);
        var spans = Array.ConvertAll(all, shifts => SpanOf(shifts, day.From));
        var midnight = day.To + 1;
        var nights = Array.FindAll(spans, span =>
            span.From < midnight && span.To > midnight && span.To < span.From + Day
        );
        if (nights.Length == 0)
            return null;

        return new NightShift(date, spans.Min(span => span.From), nights.Max(span => span.To) - Day)
        {
            HasDayShift = nights.Length < spans.Length,
            Repeats = all.Any(shifts => shifts is [{ Daily: true }, ..]),
        };
    }

    /// <summary>The night in which the other parts of a split shift follow this one: 22:00-1:00, 2:00-6:00.</summary>
    public static NightShift? After(Window first, TableClock clock) =>
        clock is { HasClockTimes: true, Date: { } date } && first.To < first.From + Day
            ? new NightShift(date, first.From, first.To + LongestPause - Day)
            : null;

    /// <summary>Whether a window that has been read on <see cref="Date"/> belongs to the morning after.</summary>
    public bool IsNextMorning(double? opens, double? closes)
    {
        if (closes >= FirstStart)
            return false;
        if (opens is not null)
            return opens < Morning && (closes is not null || !HasDayShift);

        // "By 7:00" is for the night that ends at 6:00, and "by 21:00" has been missed by the one that starts at 22:00.
        return closes < (Math.Min(Morning, FirstStart) + FirstStart) / 2;
    }

    private static Window SpanOf(Hours[] shifts, double startOfDay)
    {
        if (shifts.Length == 0)
            return Window.Always;

        var origin = shifts[0].Daily ? startOfDay : 0;
        return new Window(origin + shifts[0].Window.From, origin + shifts[^1].Window.To);
    }
}
