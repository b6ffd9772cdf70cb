using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Maniezzo's ANTS weighs a location by α·τ + (1 − α)·η.</summary>
internal sealed class ManiezzoAnt(QapModel model, Rng rng, double alpha) : QapAnt(model, rng, ObjectOrder.Falling)
{
    private readonly float[] visibility = Visibility(model)[..model.Count];

    protected override ReadOnlySpan<float> WeightsOf(AntColony colony, int item)
    {
        var trails = colony.Trails.Weights(item);
        for (var place = 0; place < Weights.Length; place++)
            Weights[place] = ChoiceRule.Allowed(alpha * trails[place] + (1 - alpha) * visibility[place]);
        return Weights;
    }
}

/// <summary>Nothing evaporates. Each ant adds τ0·(1 − (z − LB)/(z̄ − LB)), so one that is worse than the mean z̄ of the last few takes trail away.</summary>
internal sealed class ManiezzoUpdate(double lowerBound, int window) : UpdateRule
{
    private readonly Queue<double> recent = [];

    public override void Start(TrailTable trails, Candidate first, int ants)
    {
        recent.Clear();
        trails.Reset(1);
    }

    public override void Update(TrailTable trails, Iteration iteration)
    {
        foreach (var solution in iteration.Ranked)
            recent.Enqueue(solution.Cost);
        while (recent.Count > Math.Max(window, iteration.Ranked.Length))
            recent.Dequeue();
        var usualGap = recent.DefaultIfEmpty().Average() - lowerBound;
        if (usualGap <= 0)
            return;
        foreach (var solution in iteration.Ranked)
            trails.Deposit(solution, trails.Initial * (1 - (solution.Cost - lowerBound) / usualGap));
    }
}
