using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;

namespace Dispatch.Live.Alerts;

/// <summary>A vehicle whose route ends after its current shift, whether or not it is allowed overtime.</summary>
internal static class ShiftOverrun
{
    /// <summary>The times of a stored plan are cut to milliseconds.</summary>
    private const double Rounding = 0.002;

    public static IEnumerable<Alert> AlertsOf(VehicleWork work)
    {
        if (EndOfShift(work) is not { } end)
            yield break;

        // A route with no order left is not timed again as the clock moves.
        var secondsToSpare = end - Math.Max(work.CurrentRoute!.End, work.Facts.Now);
        var isOver = secondsToSpare < -Rounding;
        if (!isOver && !work.Has(AlertKind.Overtime, order: null))
            yield break;

        var detail = $"{work.Name} is not done by the end of its shift, at {Times.Format(end)}";
        var alert = work.Alert(AlertKind.Overtime, order: null, detail);
        if (isOver || work.Lingers(alert, secondsToSpare))
            yield return alert;
    }

    /// <summary>Null if it has no route, or no shift that ends.</summary>
    public static double? BeginsAt(VehicleWork work) => EndOfShift(work) + Rounding;

    private static double? EndOfShift(VehicleWork work)
    {
        if (work.CurrentRoute is not { } route)
            return null;

        var end = work.Vehicle.Roster().HoursOf(route.Shift).To;
        return end < Window.EndOfTime ? end : null;
    }
}
