using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Colony.Focused;
using Dispatch.Routing.Editing;
using Dispatch.Routing.Model;
using Dispatch.Routing.Packed;

namespace Dispatch.Routing.Search;

/// <summary>
/// Sends batches of <see cref="PackedAnt"/>s where they do well. Each thread packs its routes, anneals them, and loads
/// them back. A <see cref="FocusedAnt"/> then goes to each place where one was wrong about a rule.
/// </summary>
internal sealed class PackedBatches(
    RouteModel model,
    FocusedAnt[] focusedAnts,
    Focus focus,
    BatchClock clock,
    CoolingSchedule cooling,
    Incumbent best,
    FocusedBatches focusedBatches
)
{
    /// <summary>Packing reads every stop, which a round with fewer ants than this for each would not repay.</summary>
    private const double FewestSweeps = 0.2;

    // A long round has larger batches, for less packing, but enough of them for the penalties to adapt.
    private const double BatchesInALongRound = 800;
    private const double MostUsualBatchesInOne = 8;
    private const double FewestUsualBatchesInOne = 2;

    // While it is hot, a plan with windows runs its routes together, and cannot part them again as it cools. So early
    // in a long round each route earns a share of the mean route's driving, as far as the trails are flat.
    private const double FewestSweepsForBonus = 200;
    private const double FirstShareInBonus = 0.2;
    private const double ShareOfRoundWithBonus = 0.6;

    /// <summary>A cost is as it looked if it is within so many cost units of its estimate.</summary>
    private const double Precision = 0.25;

    private readonly PackedAnt?[] ants = new PackedAnt?[focusedAnts.Length];
    private readonly PackingRecord record = new();
    private readonly PenaltySchedule schedule = new(model, cooling);

    // How many routes the last batch left so.
    private int overloaded;
    private int late;

    /// <summary>The first batch breaks no route, so that its quick gains last if an event ends the round.</summary>
    private bool isFirstBatch;

    /// <summary>Some route of the model is overloaded or late, so nothing else may work on it.</summary>
    public bool HasBrokenRoutes { get; private set; }

    /// <summary>Packed ants would only tighten the routes in which such an order needs room.</summary>
    public bool IsAnyOrderWaiting => Array.Exists(focusedAnts, ant => ant.Waiting.Count > 0);

    /// <summary>Packed ants leave no order out and take none in, and move no route to another vehicle.</summary>
    private bool NeedsOtherAnts => model.HasMixedVehicles || model.Rules.HasOptionalStops;

    public void BeginRound()
    {
        isFirstBatch = true;
        schedule.BeginRound();
    }

    /// <summary>The model has been given a solution that can be driven.</summary>
    public void ForgetPenalties()
    {
        schedule.Penalties.Prohibit();
        HasBrokenRoutes = false;
    }

    /// <summary>Whether the next batch is theirs.</summary>
    public bool TakeTurn(Budget budget)
    {
        if (HasBrokenRoutes)
            return true;
        var isWorthPacking = clock.ExpectedSweeps(budget) >= FewestSweeps && !IsAnyOrderWaiting;
        return isWorthPacking && PackingRules.Allow(model) && record.TakeTurn();
    }

    /// <summary>Returns how many ants it sent.</summary>
    public long Run(Budget budget)
    {
        var sweeps = clock.ExpectedSweeps(budget);
        if (HasBrokenRoutes || (!isFirstBatch && !NeedsOtherAnts && schedule.Suits(sweeps * focus.Sharpness)))
            schedule.Adapt(budget.Progress, sweeps, overloaded, late);
        else
            ForgetPenalties();
        isFirstBatch = false;
        schedule.Penalties.RouteBonus = (float)RouteBonus(budget.Progress, sweeps);

        var batches = Math.Clamp(sweeps / BatchesInALongRound, FewestUsualBatchesInOne, MostUsualBatchesInOne);
        var count = Math.Max(1, budget.Grant((int)(batches * focusedBatches.BatchSize)) / clock.Threads);
        var sent = clock.RunOnAllThreads(thread => Send(AntOf(thread), focusedAnts[thread].Rng, budget, count));
        Unpack();

        if (!HasBrokenRoutes)
            FollowUp(budget);
        else if (schedule.IsTooLateToMend(budget.Progress))
            ReturnToBest();
        return sent;
    }

    private double RouteBonus(double progress, double sweeps)
    {
        var shareLeft = 1 - progress / ShareOfRoundWithBonus;
        if (!model.IsTimed || NeedsOtherAnts || sweeps < FewestSweepsForBonus || shareLeft <= 0)
            return 0;

        double driving = 0;
        foreach (ref readonly var route in model.Routes.AsSpan(0, model.RouteSlots))
            driving += route.Count > 0 ? route.Rate * route.Length : 0;
        return FirstShareInBonus * shareLeft * focus.MeanFlatness() * driving / cooling.UsedRoutes;
    }

    private PackedAnt AntOf(int thread) =>
        ants[thread] ??= new PackedAnt(model, focusedAnts[thread].Editor, schedule.Penalties, focusedAnts[thread].Rng);

    private int Send(PackedAnt ant, Rng rng, Budget budget, int count)
    {
        var hasStops = ant.Pack(cooling.MeanRouteSize, Precision * cooling.Unit);
        return hasStops ? clock.Send(new Sender(ant, focus, rng), budget, count) : 0;
    }

    private void Unpack()
    {
        var scoreBefore = model.TotalScore();
        overloaded = 0;
        late = 0;
        for (var thread = 0; thread < clock.Threads; thread++)
        {
            var ant = AntOf(thread);
            var broken = ant.Unpack();
            overloaded += broken.Overloaded;
            late += broken.Late;
            record.Note(ant.Proposals, ant.Misjudged.Count);
        }

        var score = model.TotalScore();
        best.Record(score - scoreBefore);
        HasBrokenRoutes = score.Violation > 0;
        if (NeedsOtherAnts)
            record.GiveWay(batches: 1);
    }

    private void FollowUp(Budget budget)
    {
        if (ants.Take(clock.Threads).Any(ant => ant!.Misjudged.Count > 0))
            focusedBatches.RunAt(budget, thread => AntOf(thread).Misjudged);
    }

    private void ReturnToBest()
    {
        best.Restore(focusedAnts[0].Editor);
        ForgetPenalties();
        RouteOwnership.AssignToFirst(model, focusedAnts);
    }

    private readonly struct Sender(PackedAnt ant, Focus focus, Rng rng) : IAntSender
    {
        public bool IsPacked => true;

        public long Work => 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Send(int number, in Temperatures temperatures)
        {
            var start = ant.PickStart(focus);
            ant.Run(start, focus.Tolerance(start, temperatures, rng));
        }
    }
}
