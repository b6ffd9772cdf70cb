using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Simulator;

/// <summary>Turns a day into one with waves, and writes forecasts for it.</summary>
internal static class WaveMaker
{
    /// <summary>
    /// Spreads waves evenly from the first shift's start over the time in which orders come. An order that came between two waves
    /// is placed at the earlier one, so that the waves cost it none of its time.
    /// </summary>
    public static List<FleetEvent> AddTo(List<FleetEvent> day, int count)
    {
        double[] starts =
        [
            .. day.OfType<VehicleAdded>()
                .Select(added => Math.Max(added.Time!.Value, added.Vehicle.ShiftsOrAlways()[0].From)),
        ];
        if (starts.Length == 0)
            throw new InputException("--waves", "waves need vehicles, and this scenario has none");
        var first = starts.Min();
        var apart =
            (day.OfType<OrderPlaced>().Select(placed => placed.Time!.Value).Append(first).Max() - first) / count;
        apart = apart >= 600 ? Math.Floor(apart / 300) * 300 : Math.Floor(apart * 1000) / 1000;
        Wave[] waves = [.. Enumerable.Range(0, count).Select(number => new Wave(first + number * apart)).Distinct()];
        var timetable = new Timetable(new FleetConfigured { Waves = waves });
        return
        [
            .. day.Select(change =>
                    change switch
                    {
                        FleetConfigured settings => settings with { Waves = waves },
                        OrderPlaced => change with { Time = timetable.UpTo(change.Time!.Value) ?? change.Time },
                        _ => change,
                    }
                )
                .OrderBy(change => change.Time),
        ];
    }

    /// <summary>
    /// Adds a forecast to a day with waves, made from <paramref name="otherDay"/> so that it does not give the real one away.
    /// <paramref name="scale"/> multiplies its counts, to make it wrong on purpose.
    /// </summary>
    public static List<FleetEvent> WithForecast(List<FleetEvent> day, List<FleetEvent> otherDay, double scale, bool mix)
    {
        var settings = day.OfType<FleetConfigured>().First();
        var timetable = new Timetable(settings);
        var arrivals = otherDay
            .OfType<OrderPlaced>()
            .Select(placed => (Wave: timetable.UpTo(placed.Time!.Value), placed.Order))
            .Where(placed => placed.Wave > settings.Waves![0].At)
            .ToList();
        if (arrivals.Count == 0)
            throw new InputException(
                "--forecast",
                "no order comes after the first wave, so there is nothing to forecast"
            );
        Order[] examples =
        [
            .. arrivals
                .Take(WaveReader.MostExamples)
                .Select(placed => placed.Order with { Id = "example", Meta = null }),
        ];

        // A draw whose window has closed is dropped, so a late wave needs more draws than it has orders.
        ExpectedOrders[] expected =
        [
            .. arrivals
                .CountBy(placed => placed.Wave!.Value)
                .OrderBy(wave => wave.Key)
                .Select(wave => new ExpectedOrders(
                    wave.Key,
                    Math.Min(
                        WaveReader.LargestCount,
                        Math.Round(
                            scale
                                * wave.Value
                                * examples.Length
                                / Math.Max(1, examples.Count(order => IsOpenAt(order, wave.Key))),
                            1
                        )
                    )
                )),
        ];
        return
        [
            settings,
            new DemandForecast(examples, expected, mix) { Time = settings.Time },
            .. day.Where(change => !ReferenceEquals(change, settings)),
        ];
    }

    private static bool IsOpenAt(Order order, double time) =>
        (order.Pickup ?? order.Delivery)!.Windows is not [.., var last] || last.To > time;
}
