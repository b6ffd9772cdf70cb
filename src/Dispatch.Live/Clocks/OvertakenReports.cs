using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Clocks;

/// <summary>
/// Warns of reports that do not move their vehicle, because it has sent later ones. They may only be late, but a phone
/// whose clock has jumped back sends nothing else until it has caught up.
/// </summary>
internal static class OvertakenReports
{
    /// <summary>Null if the event counts. Call it before the event is applied.</summary>
    public static InputError? WarningFor(FleetEvent change, FleetFacts facts)
    {
        if (DriverReports.VehicleOf(change) is not { } id)
            return null;

        var vehicle = facts.Vehicles[id];
        if (change is VehicleLocated)
        {
            // Fixes that are seconds apart often overtake each other, and the older one is not missed.
            var isLongBefore = change.Time < vehicle.Fix?.Time - FleetClock.Skew;
            return isLongBefore ? Warning(change, id, "position", vehicle.Fix!.Time) : null;
        }

        // With tracking, a driver's report often follows what was inferred from the same moment.
        if (facts.Tracking() is not null)
            return null;

        var latest = vehicle.Progressed ?? vehicle.Left;
        if (change is not (VehicleDeparted or VehicleReturned) || change.Time >= latest)
            return null;

        var isIgnored = new LateReportResolver(facts).Resolve(change) is { } news && !news.Contains(change);
        return isIgnored ? Warning(change, id, "departure, stop or return", latest) : null;
    }

    private static InputError Warning(FleetEvent report, string vehicle, string what, double latest) =>
        new(
            "time",
            $"{Times.Format(report.Time!.Value)} is before the last {what} of {Names.Quote(vehicle)}, at "
                + $"{Times.Format(latest)}, so it does not move the vehicle; unless it is just late, check its clock"
        );
}
