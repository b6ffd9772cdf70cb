namespace Dispatch.Routing.Model;

/// <summary>Works out what each route needs, apart from its stops, so that the search skips the rest.</summary>
internal sealed class ActiveRules(RouteModel model, ModelUpdater updater)
{
    // On a route that is not plain, the rate only ranks and prunes places, so it must err low. It counts only these
    // shares of the costs that a detour need not add in full.

    /// <summary>Waiting may absorb a detour's time on duty.</summary>
    private const double ShareOfDutyRate = 0.2;

    /// <summary>Where distances are given apart from durations, a slow leg may be a short cut.</summary>
    private const double ShareOfOwnDistanceRate = 0.5;

    /// <summary>A cost matrix need not follow the durations at all.</summary>
    private const double ShareOfMatrixRate = 0.1;

    /// <summary>What held for all routes at the last update.</summary>
    private (bool IsTimed, Needs Needs, double FastestPace, bool HasDetours) shared;

    /// <summary>Sets the model's flags and each route's rates. A route that is now priced otherwise is stale.</summary>
    public void Update()
    {
        var before = shared;
        UpdateFlags();
        var needs = Needs.Clocks.If(model.Network.VariesWithTime) | Needs.Loads.If(model.Rules.GoodsGoBothWays);
        shared = (model.IsTimed, needs, model.Network.FastestPace, model.Network.HasDetours);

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
        model.IsTimed = model.Network.VariesWithTime || model.Rules.NeedsTimes;
        model.HasReloads = model.Rules.HasReloads;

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
        var needs = NeedsOf(duty) | Needs.Walk.If(isRestricted) | Needs.Totals.If(paysOwnDistances);
        var isPricedOtherwise = needs != route.OwnNeeds || isRestricted != route.IsRestricted;

        route.OwnNeeds = needs;
        route.IsRestricted = isRestricted;
        route.HasAffixes = false;
        route.CountsAsVehicle = model.IsFleetFirst && duty.Duty.Started is null && !duty.IsUnderway;
        route.FixedCost = duty.FixedCost;
        route.FreePace = duty.Pace;
        route.Pace = duty.Pace * shared.FastestPace;
        route.Rate =
            duty.DrivingRate * route.Pace
            + duty.DutyRate * route.Pace * ShareOfDutyRate
            + duty.DistanceRate * model.Metric.MetresPerSecond * (paysOwnDistances ? ShareOfOwnDistanceRate : 1)
            + duty.MatrixRate * ShareOfMatrixRate;

        route.DaysAhead = duty.Duty.DaysAhead;
        model.HasLaterDays |= route.DaysAhead > 0;
        model.DayPrice = Math.Max(model.DayPrice, duty.FixedCost + duty.FullRate * Units.SecondsPerDay);
        return isPricedOtherwise;
    }

    private Needs NeedsOf(DutyRules duty)
    {
        var needs = (duty.Rules.Needs | shared.Needs) & Needs.Pricing;
        needs |= Needs.Walk.If(duty.OwnStreets is not null || (shared.HasDetours && duty.CountsMetres));

        // Clocks run from one start, so only a walk can choose among departures.
        return needs | Needs.Walk.If(needs.HasAny(Needs.Clocks) && duty.GainsByShortDuration);
    }
}
