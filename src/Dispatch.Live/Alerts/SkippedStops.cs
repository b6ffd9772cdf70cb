using Dispatch.Contracts.Plans;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Alerts;

/// <summary>
/// The stops that a driver went past on the way to a later one. Either they were left out, or a report was forgotten.
/// </summary>
internal static class SkippedStops
{
    /// <summary>A driver who passes more at once has chosen another order, and has not forgotten them all.</summary>
    private const int MostAtOnce = 3;

    /// <summary>The orders that the driver's last route had before one of the stops that are now done.</summary>
    public static string[] PassedOver(PlannedRoute[] routes, HashSet<FinishedStop> done)
    {
        if (routes is not [var route, ..])
            return [];

        var furthest = Array.FindLastIndex(route.Stops, IsDone);
        if (furthest <= 0)
            return [];

        // Several orders at one door are reported in any order.
        var door = route.Stops[furthest].Place;
        var passed = route.Stops[..furthest].Where(stop => !IsDone(stop) && !stop.Place.IsSameAs(door));
        return [.. passed.Select(stop => stop.Order).OfType<string>().Take(MostAtOnce)];

        bool IsDone(PlannedStop stop) => done.Contains(new FinishedStop(route.Vehicle, stop.Order ?? "", stop.Kind));
    }

    /// <summary>An alert lasts until the driver is at that stop, or it is no longer part of the trip.</summary>
    public static IEnumerable<Alert> AlertsOf(VehicleWork work, string[] passedOver, HashSet<FinishedStop> finished)
    {
        if (work.CurrentRoute is not { } route || work.Vehicle.Phase == VehiclePhase.AtDepot)
            return [];

        var earlier = work.Standing.Where(alert => alert.Kind == AlertKind.Skipped).Select(alert => alert.Order!);
        var orders = earlier.Where(order => !finished.Any(stop => stop.Order == order)).Union(passedOver);
        return orders.Where(IsStillToDo).Select(order => work.Alert(AlertKind.Skipped, order, DetailFor(work)));

        bool IsStillToDo(string order)
        {
            var isThere = work.Vehicle.Phase == VehiclePhase.Serving && work.Vehicle.TargetOrder() == order;
            return !isThere && Array.Exists(route.Stops, stop => stop.Order == order);
        }
    }

    private static string DetailFor(VehicleWork work) =>
        $"{work.Name} has gone on to a later stop; if this one was served, stop.completed closes it";
}
