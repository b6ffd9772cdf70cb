using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>Works out which rules the problem has right now, so that routes pay only for those.</summary>
internal static class Features
{
    private const double UnabsorbedShare = 0.2;

    /// <summary>A cost matrix need not follow the durations at all.</summary>
    private const double MatrixShare = 0.1;

    /// <summary>Sets the model's flags and each route's rates, and marks the routes whose way of being priced has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Survey(RouteModel model, Roster roster)
    {
        bool rich = model.Network.VariesWithTime;
        bool timed = rich;
        bool drops = false;
        bool collects = false;
        bool windowChoice = false;
        var dimensions = 0;
        HashSet<string> bound = [];
        foreach (var node in model.Graph.Members)
        {
            var stop = model.Stops[node];
            rich |= stop.IsRich;
            timed |= stop.Windows.Length > 0 || stop.Job.IsShipment;
            windowChoice |= stop.Windows.Length > 1;
            drops = drops || model.Sites[node].Drop > 0;
            collects = collects || model.Sites[node].Collect > 0;
            dimensions = Math.Max(dimensions, stop.Load.Length);
            if (stop.Job.Vehicle is { } vehicle)
                bound.Add(vehicle);
        }
        int[] routes = [.. model.RoutesInUse];
        timed |= routes.Any(index => model.Duties[index].Until < double.PositiveInfinity);
        var retime = timed != model.Timed;
        model.Timed = timed;
        model.Dimensions = dimensions;
        model.HasWindowChoice = windowChoice;
        model.HasReloads = routes.Any(index => model.Duties[index].CanReload);
        model.Fleets = [.. routes.GroupBy(index => model.Duties[index].Likeness).Select(fleet => fleet.ToArray())];
        if (model.Epoch == 0 && routes.Length > 0)
            model.Epoch = Math.Max(1, routes.Min(index => model.Duties[index].Ready));

        foreach (var index in routes)
        {
            var duty = model.Duties[index];
            ref var route = ref model.Routes[index];
            var picky = duty.Underway || duty.Duty.Sealed || !duty.Duty.AtDepot || bound.Contains(duty.Duty.Vehicle.Id);
            var ownDistances = model.Metric.HasOwnDistances && duty.DistanceRate > 0;
            var walked = rich || (drops && collects) || picky || ownDistances || duty.IsRich;
            if (retime || walked != route.Walked || picky != route.Picky)
                roster.MarkStale(index);
            route.Walked = walked;
            route.Picky = picky;
            route.Fixed = duty.Fixed;
            route.Counted = model.FleetFirst && duty.Duty.Started is null && !duty.Underway;
            route.Pace = duty.Pace * model.Network.FastestPace;
            // On a walked route the rate only ranks and prunes, so it errs low where waiting or a short cut could absorb a detour.
            route.Rate =
                duty.DrivingRate * route.Pace
                + duty.DutyRate * route.Pace * UnabsorbedShare
                + duty.DistanceRate * model.Metric.MetresPerSecond * (ownDistances ? 0.5 : 1)
                + duty.MatrixRate * MatrixShare;
        }
    }
}
