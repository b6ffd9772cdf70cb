using System.Globalization;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Worker.Store;

/// <summary>A range as a user gives it. An end that is a date takes in the whole of that local day.</summary>
internal readonly record struct GivenRange(GivenTime From, GivenTime To)
{
    public async Task<RecordRange> OnClockOfAsync(FleetStore store, string fleet)
    {
        var hasDate = From.Date is not null || To.Date is not null;
        var facts = hasDate ? (await store.LoadAsync(fleet)).FactsOf(fleet) : null;
        var clock = new LocalClock(facts?.Settings.TimeZone);
        return new RecordRange(
            From.Date is { } first ? clock.DayOn(first).From : From.Seconds,
            To.Date is { } last ? clock.DayOn(last).To : To.Seconds
        );
    }
}

/// <summary>Unix seconds, a date, or neither if nothing was given.</summary>
internal readonly record struct GivenTime(double? Seconds, DateOnly? Date)
{
    private const string DateFormat = "yyyy-MM-dd";

    /// <summary>Reads the flag or the parameter of this <paramref name="name"/>.</summary>
    public static GivenTime Read(string name, string text)
    {
        if (text.Length == 0)
            return default;
        if (Times.TryParse(text, out var seconds))
            return new GivenTime(seconds, Date: null);
        if (double.TryParse(text, CultureInfo.InvariantCulture, out seconds) && seconds is >= 0 and <= Times.EndOfTime)
            return new GivenTime(seconds, Date: null);
        if (DateOnly.TryParseExact(text, DateFormat, out var date))
            return new GivenTime(Seconds: null, date);

        throw new InputException(
            name,
            $"expected a date such as 2027-03-01, RFC 3339 with an offset, or Unix seconds, found {Names.Quote(text)}"
        );
    }

    /// <summary>As <see cref="Read"/> takes it.</summary>
    public override string ToString() => Date?.ToString(DateFormat) ?? $"{Seconds}";
}
