using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>About <paramref name="Count"/> orders like <paramref name="Examples"/> will be known in time for <paramref name="Wave"/>, and not for the one before.</summary>
internal sealed record Arrivals(double Wave, double Count, Order[] Examples, bool Mix);

/// <summary>What is likely to come: the fleet's forecast, or where that has run out, what came on its earlier days.</summary>
internal sealed class Demand(FleetFacts facts, Timetable timetable)
{
    private const int MostWaves = 48;

    /// <summary>For each wave that expects any, from the coming one to <paramref name="until"/>.</summary>
    public IEnumerable<Arrivals> UpTo(double until)
    {
        var today = timetable.DayOf(facts.Now);
        var from = facts.Now;
        var wave = timetable.From(facts.Now);
        var forecast =
            facts.Forecast is { } given
            && Array.Exists(given.Expected, expected => timetable.DayOf(expected.Time) >= today)
                ? given
                : null;
        PastDay[] days = [.. (facts.PastDays ?? []).Where(day => day.Day < today)];
        for (
            var count = 0;
            wave <= until && count < MostWaves && (forecast is not null || days.Length > 0);
            count++, from = wave.Value, wave = timetable.After(from)
        )
        {
            var arrivals = forecast is null
                ? FromEarlierDays(days, from, wave.Value)
                : new Arrivals(
                    wave.Value,
                    forecast
                        .Expected.Where(expected => expected.Time > from && expected.Time <= wave)
                        .Sum(expected => expected.Count),
                    forecast.Examples,
                    forecast.Mix
                );
            if (arrivals.Count > 0)
                yield return arrivals;
        }
    }

    private static Order Shifted(Order order, double seconds)
    {
        return order with
        {
            ReadyAt = order.ReadyAt + seconds,
            Pickup = Shift(order.Pickup),
            Delivery = Shift(order.Delivery),
        };

        Visit? Shift(Visit? visit) =>
            visit is null
                ? null
                : visit with
                {
                    Windows =
                    [
                        .. visit.Windows.Select(window => new Window(window.From + seconds, window.To + seconds)),
                    ],
                };
    }

    /// <summary>The orders that came between the same times on the local clock, moved to the wave's day.</summary>
    private Arrivals FromEarlierDays(PastDay[] days, double from, double wave)
    {
        const double Noon = Timetable.Day / 2;
        List<Order> examples = [];
        double count = 0;
        foreach (var day in days)
        {
            var shift = timetable.TimeOn(timetable.DayOf(wave), Noon) - timetable.TimeOn(day.Day, Noon);
            var alike = day.Examples.FindAll(past => past.Placed + shift > from && past.Placed + shift <= wave);
            examples.AddRange(alike.Select(past => Shifted(past.Spec, shift)));
            count += (double)alike.Count * day.Count / day.Examples.Count;
        }
        return new Arrivals(wave, count / days.Length, [.. examples], Mix: false);
    }
}
