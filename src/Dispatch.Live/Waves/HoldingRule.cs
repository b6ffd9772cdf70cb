using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>
/// Decides which planned routes stay at the depot. One that could leave in the following wave just as it is loses nothing by waiting,
/// and may gain orders; but a vehicle that waits is idle, which a busy fleet cannot afford.
/// </summary>
internal static class HoldingRule
{
    /// <summary>Traffic may make the later trip this much dearer.</summary>
    private const double Dearer = 1.05;

    /// <summary>With more than this share of the vehicles at work, only routes that are less than half full wait.</summary>
    private const double Busy = 2.0 / 3;

    public static HashSet<DutyKey> Withheld(
        IReadOnlyList<CheckedRoute> routes,
        WaveShares shares,
        FleetFacts facts,
        PlainTravel travel
    )
    {
        if (shares.Following is not { } following)
            return [];
        var isBusy =
            routes.Count + facts.Vehicles.Values.Count(vehicle => vehicle.IsAway()) > Busy * facts.Vehicles.Count;
        return
        [
            .. routes
                .Where(route =>
                    route.Route.Departure == shares.Next && !(isBusy && IsHalfFull(route)) && CanWait(route)
                )
                .Select(route => route.Sketch.Duty.Key),
        ];

        bool CanWait(CheckedRoute route)
        {
            var sketch = route.Sketch;
            if (
                sketch.Duty.Underway
                || Array.Exists(sketch.Steps, step =>
                    step.Job is { } job && (job.IsCommitted || !shares.CanWait(job.Id))
                )
            )
                return false;
            var later = RouteCheck.Run(
                travel,
                sketch with
                {
                    Duty = sketch.Duty with { Ready = following },
                    Departure = following,
                }
            );
            return later.Violations.Count == 0
                && later.Route.Cost <= Dearer * route.Route.Cost
                && later.Route.Stops.Sum(stop => stop.Late) == 0;
        }
    }

    private static bool IsHalfFull(CheckedRoute route)
    {
        var vehicle = route.Sketch.Duty.Vehicle;
        return 2 * route.Route.Stops.Length > vehicle.MaxStops
            || route
                .Route.Stops.Select(stop => stop.Load)
                .Append(route.Route.LoadAtStart)
                .Any(load => load.Where((amount, dimension) => 2 * amount > vehicle.CapacityIn(dimension)).Any());
    }
}
