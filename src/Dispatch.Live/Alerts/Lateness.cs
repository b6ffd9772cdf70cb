using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Days;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Alerts;

/// <summary>The orders that a vehicle will serve after their window, or after their day.</summary>
internal static class Lateness
{
    public static IEnumerable<Alert> AlertsOf(VehicleWork work, WorkingDays days)
    {
        foreach (var route in work.Routes)
        {
            var midnight = work.Facts.StartOfDay(work.Vehicle.Roster().HoursOf(route.Shift).From);
            foreach (var (stop, order) in work.OpenStopsOf(route))
            {
                if (days.HasSlipped(order, midnight))
                    yield return AfterDay(work, route, stop);
                else if (AfterWindow(work, stop, order) is { } alert)
                    yield return alert;
            }
        }
    }

    private static Alert AfterDay(VehicleWork work, PlannedRoute route, PlannedStop stop)
    {
        var begins = Times.Format(work.Vehicle.Roster().HoursOf(route.Shift).From);
        var detail = $"it has slipped from its own day to the shift that {work.Name} begins at {begins}";
        return work.Alert(AlertKind.Late, stop.Order, detail);
    }

    private static Alert? AfterWindow(VehicleWork work, PlannedStop stop, OrderFacts order)
    {
        if (stop.Late <= 0 && !work.Has(AlertKind.Late, stop.Order))
            return null;

        // A stop at a depot that goods are fetched from is none of the order's own.
        var windows = order.Spec.VisitOf(stop.Kind)?.Windows ?? [];
        var latest = Array.FindLastIndex(windows, window => window.From <= stop.Start);
        if (latest < 0)
            return null;

        var closes = windows[latest].To;
        var detail = $"{work.Name} is late for its {Names.Of(stop.Kind)}, whose window ends at {Times.Format(closes)}";
        var alert = work.Alert(AlertKind.Late, stop.Order, detail);
        return stop.Late > 0 || work.Lingers(alert, secondsToSpare: closes - stop.Start) ? alert : null;
    }
}
