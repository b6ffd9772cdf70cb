using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Longest or shortest processing time, and longest or shortest remaining work of the operation's job.</summary>
internal enum ShopVisibility
{
    Lpt,
    Spt,
    Lrt,
    Srt,
}

/// <summary>Walks the disjunctive graph from operation to operation. Its local search is a few steps of the tabu search.</summary>
internal sealed class ShopAnt(ShopModel model, Rng rng, ShopVisibility visibility)
    : PrecedenceAnt(model, model.Graph, rng)
{
    private readonly BlockSearch search = new(model, rng);
    private readonly float[] attraction = new float[model.Count];
    private readonly long[] workLeft = new long[model.Users.Length];
    private readonly double usualDuration = model.Durations.Average();

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        search.Load(built.Items);
        for (var before = long.MaxValue; search.BestCost < before && !colony.IsOver; search.Wander(10))
            before = search.BestCost;
        return model.Priced(search.Best);
    }

    protected override ReadOnlySpan<float> WeightsAfter(AntColony colony, ReadOnlySpan<int> walked)
    {
        if (walked is not [.., var last])
        {
            Array.Clear(workLeft);
            for (var item = 0; item < model.Count; item++)
                workLeft[model.JobOf[item]] += model.Durations[item];
            for (var item = 0; item < model.Count; item++)
                Attract(item, colony);
        }
        else if (visibility is ShopVisibility.Lrt or ShopVisibility.Srt)
        {
            workLeft[model.JobOf[last]] -= model.Durations[last];
            foreach (var item in model.Users[model.JobOf[last]])
                Attract(item, colony);
        }
        Lanes.Multiply(base.WeightsAfter(colony, walked), attraction, Weights);
        Lanes.Scale(Weights, 1, ChoiceRule.Lightest, ChoiceRule.Heaviest);
        return Weights;
    }

    private void Attract(int item, AntColony colony)
    {
        var length =
            (
                visibility is ShopVisibility.Lpt or ShopVisibility.Spt
                    ? model.Durations[item]
                    : Math.Max(1, workLeft[model.JobOf[item]])
            ) / usualDuration;
        attraction[item] = ChoiceRule.Allowed(
            Lanes.Power(
                visibility is ShopVisibility.Lpt or ShopVisibility.Lrt ? length : 1 / length,
                colony.Trails.Beta
            )
        );
    }
}
