using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// The trail update of Maniezzo's ANTS. Nothing evaporates. Each ant adds τ0·(1 − (z − LB)/(z̄ − LB)), so one that is
/// worse than the mean z̄ of the last few takes trail away.
/// </summary>
internal sealed class ManiezzoUpdate(double lowerBound, int window) : UpdateRule
{
    private readonly Queue<double> recentCosts = [];

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        recentCosts.Clear();
        trails.Reset(1);
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        foreach (var solution in iteration.Ranked)
            recentCosts.Enqueue(solution.Cost);
        while (recentCosts.Count > Math.Max(window, iteration.Ranked.Length))
            recentCosts.Dequeue();

        var meanGap = recentCosts.DefaultIfEmpty().Average() - lowerBound;
        if (meanGap <= 0)
            return;
        foreach (var solution in iteration.Ranked)
            trails.Deposit(solution, trails.Initial * (1 - (solution.Cost - lowerBound) / meanGap));
    }
}
