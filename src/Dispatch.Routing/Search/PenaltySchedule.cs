using Dispatch.Routing.Model;
using Dispatch.Routing.Packed;

namespace Dispatch.Routing.Search;

/// <summary>
/// Adapts the penalties between the batches of a round, so that a share of the routes are overloaded, and a share
/// late. Both shares fall as the round cools, and in its last part the penalties rise until no route is broken.
/// </summary>
internal sealed class PenaltySchedule(RouteModel model, CoolingSchedule cooling)
{
    // A round with fewer ants than this for each stop has no time to mend the routes again. Overloads mend sooner.
    private const double FewestSweepsUnderWindows = 200;
    private const double FewestSweeps = 12;

    /// <summary>A short round keeps at least so many ants for each stop to mend them.</summary>
    private const double SweepsToMend = 4;

    /// <summary>At a high enough penalty a spare vehicle mends any route, so there must be some.</summary>
    private const double LeastShareOfSpareVehicles = 0.05;

    private const double FirstShareOverloaded = 0.12;
    private const double FirstShareLate = 0.05;
    private const double ShareOfRound = 0.85;

    /// <summary>A plan that cannot be driven this late in the round is given up for the best that could.</summary>
    private const double LastChance = 0.97;

    // Below the least weight, one vehicle would do the work of two for less than both cost.
    private const float FirstOverloadWeight = 4;
    private const double LeastOverloadWeight = 1;

    // A second of lateness, in seconds of driving.
    private const double FirstLatenessWeight = 10;
    private const double LeastLatenessWeight = 0.01;

    private const double MostWeight = 1e6;

    // Over a whole round, the logarithm of a weight can change by so much, and but for its last part by at most
    // so much at a time.
    private const double Responsiveness = 150;
    private const double LargestStep = 0.3;

    /// <summary>The <see cref="Penalties.OverloadStep"/>, as a share of the mean load.</summary>
    private const double ShareOfLoadInStep = 0.07;

    /// <summary>Null until a round first asks. Its packed batches all have the same stops in their routes.</summary>
    private bool? areAllRoutesPlain;

    private double lastProgress;
    private double latenessWeight;
    private double costOfASecond;

    public Penalties Penalties { get; } = new();

    /// <summary>The problem may have changed.</summary>
    public void BeginRound() => areAllRoutesPlain = null;

    /// <summary>Whether routes of like vehicles may be broken in a round of so many ants for each stop.</summary>
    public bool Suits(double sweeps)
    {
        var isTooShort = sweeps < (model.IsTimed ? FewestSweepsUnderWindows : FewestSweeps);
        if (isTooShort || model.IsFleetFirst || !HasSpareVehicles())
            return false;
        return areAllRoutesPlain ??= AreAllRoutesPlain();
    }

    /// <summary>Whether to give up a plan that has routes which cannot be driven.</summary>
    public bool IsTooLateToMend(double progress) => progress >= LastChance || Penalties.AreProhibitive;

    /// <summary>Takes the counts of the routes that the last batch left overloaded and late.</summary>
    public void Adapt(double progress, double sweeps, int overloaded, int late)
    {
        var shareOfRound = Math.Min(ShareOfRound, 1 - SweepsToMend / Math.Max(FewestSweeps, sweeps));
        var shareLeft = Math.Max(0, 1 - progress / shareOfRound);
        if (shareLeft == 0 && overloaded + late == 0)
        {
            Penalties.Prohibit();
            return;
        }
        if (Penalties.AreProhibitive)
            Begin(progress);

        var routes = shareLeft * cooling.UsedRoutes;
        var step = Responsiveness * (progress - lastProgress);
        var rise = Math.Exp(shareLeft > 0 ? Math.Min(LargestStep, step) : step);
        var fall = shareLeft > 0 ? 1 / rise : 1;
        lastProgress = progress;
        Penalties.Strictness.Step = (float)rise;

        var areTooManyOverloaded = overloaded > Math.Round(FirstShareOverloaded * routes);
        var overloadWeight = Penalties.OverloadWeight * (areTooManyOverloaded ? rise : fall);
        Penalties.OverloadWeight = (float)Math.Clamp(overloadWeight, LeastOverloadWeight, MostWeight);

        var areTooManyLate = late > Math.Round(FirstShareLate * routes);
        latenessWeight *= areTooManyLate ? rise : fall;
        latenessWeight = Math.Clamp(latenessWeight, LeastLatenessWeight, MostWeight);
        Penalties.LatenessRate = (float)(latenessWeight * costOfASecond);
    }

    private bool HasSpareVehicles() =>
        model.VehicleTypes.Sum(routes => routes.Count) >= 1 + (1 + LeastShareOfSpareVehicles) * cooling.UsedRoutes;

    /// <summary>A broken route is not walked, so it may have no rule that only the evaluator sees.</summary>
    private bool AreAllRoutesPlain()
    {
        foreach (ref readonly var route in model.Routes.AsSpan(0, model.RouteSlots))
        {
            if (route.Needs != Needs.None)
                return false;
        }
        return true;
    }

    private void Begin(double progress)
    {
        double load = 0;
        foreach (var node in model.Graph.Members)
            load += model.Sites[node].Drop + model.Sites[node].Collect;
        var seconds = model.RoutesInUse.Sum(index => model.Routes[index].Length * model.Routes[index].Pace);

        lastProgress = progress;
        latenessWeight = FirstLatenessWeight;
        costOfASecond = (model.TotalScore().Cost + cooling.Unit) / (seconds + 1);
        Penalties.Strictness.Reset(model.RouteSlots);
        Penalties.OverloadWeight = FirstOverloadWeight;
        Penalties.OverloadStep = (float)(ShareOfLoadInStep * load / model.Graph.Members.Length);
        Penalties.BaseCost = (float)(cooling.MeanRouteSize * cooling.Unit);
    }
}
