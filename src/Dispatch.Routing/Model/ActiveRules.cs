namespace Dispatch.Routing.Model;

/// <summary>Works out which rules the problem has right now, so that the search can skip the others.</summary>
internal sealed class ActiveRules(RouteModel model, ModelUpdater updater)
{
    // On a walked route the rate only ranks and prunes places, so it must err low. It counts only these shares of the
    // costs that a detour need not add in full.

    /// <summary>Waiting may absorb a detour's time on duty.</summary>
    private const double ShareOfDutyRate = 0.2;

    /// <summary>Where distances are given apart from durations, a slow leg may be a short cut.</summary>
    private const double ShareOfOwnDistanceRate = 0.5;

    /// <summary>A cost matrix need not follow the durations at all.</summary>
    private const double ShareOfMatrixRate = 0.1;

    /// <summary>What held for all routes at the last update.</summary>
    private (bool IsTimed, bool WalksAll, double FastestPace) shared;

    /// <summary>Sets the model's flags and each route's rates. A route that is now priced otherwise is stale.</summary>
    public void Update()
    {
        var before = shared;
        UpdateFlags();
        shared = (model.IsTimed, model.Network.VariesWithTime || model.Rules.NeedsWalk, model.Network.FastestPace);

        var recommitted = model.Rules.RecommittedVehicles.SelectMany(model.RoutesOf);
        int[] routes = shared == before ? [.. updater.StaleRoutes.Keys, .. recommitted] : [.. model.RoutesInUse];
        model.Rules.RecommittedVehicles.Clear();
        foreach (var index in routes)
        {
            if (UpdateRoute(index) || before.IsTimed != shared.IsTimed)
                updater.MarkStale(index);
        }
    }

    private void UpdateFlags()
    {
        var rules = model.Rules;
        model.IsTimed = model.Network.VariesWithTime || rules.NeedsTimes;
        model.Dimensions = rules.Dimensions;
        model.HasWindowChoice = rules.HasWindowChoice;
        model.HasReloads = rules.HasReloads;

        // It is set once, and never to 0, which means that it has not been.
        if (model.UrgencyOrigin == 0 && model.VehicleTypes.Count > 0)
            model.UrgencyOrigin = Math.Max(1, model.RoutesInUse.Min(index => model.Duties[index].Ready));
    }

    /// <summary>Returns whether the route is now priced in another way.</summary>
    private bool UpdateRoute(int index)
    {
        var duty = model.Duties[index];
        ref var route = ref model.Routes[index];
        var isRestricted = duty.IsRestricted || model.Rules.HasCommitments(duty.Duty.Vehicle.Id);
        var paysOwnDistances = model.Metric.HasOwnDistances && duty.DistanceRate > 0;
        var isWalked = shared.WalksAll || isRestricted || paysOwnDistances || duty.NeedsWalk;
        var isPricedOtherwise = isWalked != route.IsWalked || isRestricted != route.IsRestricted;

        route.IsWalked = isWalked;
        route.IsRestricted = isRestricted;
        route.CountsAsVehicle = model.IsFleetFirst && duty.Duty.Started is null && !duty.IsUnderway;
        route.FixedCost = duty.FixedCost;
        route.Pace = duty.Pace * shared.FastestPace;
        route.Rate =
            duty.DrivingRate * route.Pace
            + duty.DutyRate * route.Pace * ShareOfDutyRate
            + duty.DistanceRate * model.Metric.MetresPerSecond * (paysOwnDistances ? ShareOfOwnDistanceRate : 1)
            + duty.MatrixRate * ShareOfMatrixRate;
        return isPricedOtherwise;
    }
}
