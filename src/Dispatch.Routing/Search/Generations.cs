using Dispatch.Colony;
using Dispatch.Colony.Focused;
using Dispatch.Routing.Evolution;
using Dispatch.Routing.Model;

namespace Dispatch.Routing.Search;

/// <summary>
/// Cuts a long round into heats, each of which anneals one plan of a <see cref="Population"/>. A plan's shape is
/// settled while it is hot, and by luck, so beyond some length one annealing gains less than several that are mixed.
/// </summary>
internal sealed class Generations(RouteModel model, PlanLoader loader, Focus focus, CoolingSchedule cooling, Rng rng)
{
    /// <summary>How many ants the round will have can be told once it has come this far.</summary>
    private const double ShareToTellPace = 0.03;

    // The shortest round that has a population, in ants for each stop. In a large plan luck evens out between its
    // regions, so one long annealing stays ahead for longer.
    private const double FewestSweepsOfAny = 2400;
    private const double FewestSweepsForAStop = 12;

    /// <summary>A plan with windows gains from slow cooling for longer, and needs so many times more.</summary>
    private const double FactorUnderWindows = 3;

    // A longer round has more founders, by the square root of its length, and longer heats for children, by the fourth.
    private const double FewestFounders = 2.3;
    private const double FewestSweepsOfChild = 40;
    private const int MostFounders = 16;

    private const double ShareOfFounders = 0.55;

    // A child is annealed a little cooler than a founder, and nearly only where it is new.
    private const double WarmthOfChild = 0.8;
    private const double SharpnessOfChild = 6;

    /// <summary>Null unless the round is cut into heats.</summary>
    private Breeding? breeding;
    private bool hasDecided;
    private (double Start, double End) heat;

    /// <summary>The best plan of the heats that have ended.</summary>
    public Candidate? Best => breeding?.Population.Best?.Solution;

    private double FewestSweeps => Math.Max(FewestSweepsOfAny, FewestSweepsForAStop * model.Graph.Members.Length);

    /// <summary>The part of the budget for the plan that is in the model. Without a population, it is all.</summary>
    public Budget HeatOf(Budget budget) => budget == breeding?.Round ? budget.Between(heat.Start, heat.End) : budget;

    /// <summary>Whether it is time for <see cref="BeginHeat"/>.</summary>
    /// <param name="budget">The round's.</param>
    /// <param name="sweeps">How many ants the whole round has for each stop.</param>
    /// <param name="isAnyOrderWaiting">Making room for an order, like saving a vehicle, takes one long search.</param>
    public bool IsDue(Budget budget, double sweeps, bool isAnyOrderWaiting)
    {
        if (hasDecided || budget.Progress < ShareToTellPace)
            return budget == breeding?.Round && budget.Progress >= heat.End;

        hasDecided = true;
        var needsOneSearch = isAnyOrderWaiting || model.IsFleetFirst || model.HasViolation;
        var isLongEnough = sweeps >= FewestSweeps * (model.IsTimed ? FactorUnderWindows : 1);
        return isLongEnough && !needsOneSearch && !model.HasReloads;
    }

    /// <summary>Keeps the model's plan, which must be the best of its heat, and loads the next one.</summary>
    public void BeginHeat(Budget budget, double sweeps)
    {
        breeding?.Population.Admit();
        breeding ??= Begin(budget, sweeps);

        var start = budget.Progress;
        if (breeding.Population.Count < breeding.Founders)
        {
            loader.Load(breeding.Origin);
            heat = (start, start + ShareOfFounders / breeding.Founders);
            return;
        }

        var left = 1 - start;
        cooling.Warmth = WarmthOfChild;
        focus.Sharpness = SharpnessOfChild;
        breeding.Population.LoadChild(shareOfHosts: Math.Min(1, left / (1 - ShareOfFounders)));
        heat = (start, start + left / Math.Max(1, Math.Round(left / breeding.ShareOfChild)));
    }

    /// <summary>Leaves the best of all plans in the model, whose own must be the best of its heat.</summary>
    public void EndRound()
    {
        cooling.Warmth = 1;
        focus.Sharpness = 1;
        breeding?.Population.Admit();
        breeding?.Population.LoadBest();
        breeding = null;
        hasDecided = false;
    }

    private Breeding Begin(Budget budget, double sweeps)
    {
        var scale = Math.Sqrt(sweeps / FewestSweeps);
        return new Breeding(
            budget,
            new Population(model, loader, focus, rng),
            Origin: loader.Keep(),
            Founders: Math.Min(MostFounders, (int)Math.Round(FewestFounders * scale)),
            ShareOfChild: FewestSweepsOfChild * Math.Sqrt(scale) / sweeps
        );
    }

    /// <summary>A round's population, the plan that its founders start from, and how it shares the round out.</summary>
    private sealed record Breeding(
        Budget Round,
        Population Population,
        KeptPlan Origin,
        int Founders,
        double ShareOfChild
    );
}
