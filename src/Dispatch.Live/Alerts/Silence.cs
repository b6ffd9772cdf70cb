using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Alerts;

/// <summary>With <c>tracking</c>: a vehicle that is at work, or should have left, and sends nothing.</summary>
internal static class Silence
{
    public static IEnumerable<Alert> AlertsOf(VehicleWork work)
    {
        if (BeginsAt(work) is not { } begins || work.Facts.Now <= begins)
            yield break;

        var heard = LastHeardOf(work.Vehicle);
        var detail = heard > 0 ? $"has sent nothing since {Times.Format(heard)}" : "has never sent anything";
        var alert = work.Alert(AlertKind.Silent, order: null, $"{work.Name} {detail}");
        yield return alert with
        {
            Since = ExpectedFrom(work),
        };
    }

    /// <summary>Null if no word is expected of it.</summary>
    public static double? BeginsAt(VehicleWork work) =>
        work.CurrentRoute is not null && work.Facts.Tracking() is { } tracking
            ? ExpectedFrom(work) + tracking.SilentAfter
            : null;

    private static double LastHeardOf(VehicleFacts vehicle) =>
        new[] { vehicle.Fix?.Time, vehicle.Progressed, vehicle.LastBreakStart(), vehicle.BreakEnded }.Max() ?? 0;

    /// <summary>A phone may be off until its vehicle is due to leave with some work.</summary>
    private static double ExpectedFrom(VehicleWork work)
    {
        var route = work.CurrentRoute!;
        var heard = LastHeardOf(work.Vehicle);
        if (work.Vehicle.Phase is not (VehiclePhase.AtDepot or VehiclePhase.Standing))
            return heard;

        var firstPlaced = work.OpenStopsOf(route).Min(open => (double?)open.Order.Placed);
        if (work.Vehicle.Phase == VehiclePhase.Standing)
            return Math.Max(heard, firstPlaced ?? 0);
        if (route.Departure > work.Facts.Now)
            return route.Departure;

        // The departure of a vehicle that is overdue slides with the clock, and so cannot say since when.
        var onDuty = work.Vehicle.Roster().HoursOf(route.Shift).From;
        return Math.Max(heard, Math.Max(onDuty, firstPlaced ?? work.Facts.Now));
    }
}
