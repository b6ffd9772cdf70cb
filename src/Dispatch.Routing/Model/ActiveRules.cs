using System.Runtime.CompilerServices;

namespace Dispatch.Routing.Model;

/// <summary>Works out which rules the problem has right now, so that the search can skip the others.</summary>
internal static class ActiveRules
{
    // On a walked route the rate only ranks and prunes places, so it must err low. It counts only these shares of the
    // costs that a detour need not add in full.

    /// <summary>Waiting may absorb a detour's time on duty.</summary>
    private const double ShareOfDutyRate = 0.2;

    /// <summary>Where distances are given apart from durations, a slow leg may be a short cut.</summary>
    private const double ShareOfOwnDistanceRate = 0.5;

    /// <summary>A cost matrix need not follow the durations at all.</summary>
    private const double ShareOfMatrixRate = 0.1;

    /// <summary>Sets the model's flags and each route's rates. A route that is now priced otherwise is stale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Update(RouteModel model, ModelUpdater updater)
    {
        var stops = SummariseStops(model);
        int[] routes = [.. model.RoutesInUse];
        var wasTimed = model.IsTimed;
        UpdateFlags(model, stops, routes);

        // Goods going both ways make the load peak somewhere along a route.
        var walksAll = model.Network.VariesWithTime || stops.NeedsWalk || (stops.HasDrops && stops.HasCollections);
        foreach (var index in routes)
        {
            var duty = model.Duties[index];
            ref var route = ref model.Routes[index];
            var isRestricted = duty.IsRestricted || stops.CommittedVehicles.Contains(duty.Duty.Vehicle.Id);
            var paysOwnDistances = model.Metric.HasOwnDistances && duty.DistanceRate > 0;
            var isWalked = walksAll || isRestricted || paysOwnDistances || duty.NeedsWalk;
            if (wasTimed != model.IsTimed || isWalked != route.IsWalked || isRestricted != route.IsRestricted)
                updater.MarkStale(index);

            route.IsWalked = isWalked;
            route.IsRestricted = isRestricted;
            route.CountsAsVehicle = model.IsFleetFirst && duty.Duty.Started is null && !duty.IsUnderway;
            route.FixedCost = duty.FixedCost;
            route.Pace = duty.Pace * model.Network.FastestPace;
            route.Rate =
                duty.DrivingRate * route.Pace
                + duty.DutyRate * route.Pace * ShareOfDutyRate
                + duty.DistanceRate * model.Metric.MetresPerSecond * (paysOwnDistances ? ShareOfOwnDistanceRate : 1)
                + duty.MatrixRate * ShareOfMatrixRate;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static StopSummary SummariseStops(RouteModel model)
    {
        var summary = new StopSummary();
        foreach (var node in model.Graph.Members)
        {
            var stop = model.Stops[node];
            summary.NeedsWalk |= stop.NeedsWalk;
            summary.NeedsTimes |= stop.Windows.Length > 0 || stop.Job.IsShipment;
            summary.HasWindowChoice |= stop.Windows.Length > 1;
            summary.HasDrops |= model.Sites[node].Drop > 0;
            summary.HasCollections |= model.Sites[node].Collect > 0;
            summary.Dimensions = Math.Max(summary.Dimensions, stop.Load.Length);
            if (stop.Job.Vehicle is { } vehicle)
                summary.CommittedVehicles.Add(vehicle);
        }
        return summary;
    }

    private static void UpdateFlags(RouteModel model, StopSummary stops, int[] routes)
    {
        var hasShiftEnd = routes.Any(index => model.Duties[index].Until < double.PositiveInfinity);
        model.IsTimed = model.Network.VariesWithTime || stops.NeedsTimes || hasShiftEnd;
        model.Dimensions = stops.Dimensions;
        model.HasWindowChoice = stops.HasWindowChoice;
        model.HasReloads = routes.Any(index => model.Duties[index].CanReload);
        model.VehicleTypes = [.. routes.GroupBy(index => model.Duties[index].TypeKey).Select(type => type.ToArray())];

        // It is set once, and never to 0, which means that it has not been.
        if (model.UrgencyOrigin == 0 && routes.Length > 0)
            model.UrgencyOrigin = Math.Max(1, routes.Min(index => model.Duties[index].Ready));
    }

    /// <summary>The rules that at least one stop has.</summary>
    private sealed class StopSummary
    {
        public bool NeedsWalk { get; set; }
        public bool NeedsTimes { get; set; }
        public bool HasWindowChoice { get; set; }
        public bool HasDrops { get; set; }
        public bool HasCollections { get; set; }
        public int Dimensions { get; set; }
        public HashSet<string> CommittedVehicles { get; } = [];
    }
}
