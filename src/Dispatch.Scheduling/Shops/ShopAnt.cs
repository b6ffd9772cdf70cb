using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Shops;

/// <summary>
/// Longest or shortest processing time, and longest or shortest remaining work of the operation's job.
/// </summary>
internal enum ShopVisibility
{
    Lpt,
    Spt,
    Lrt,
    Srt,
}

/// <summary>
/// Walks the disjunctive graph from operation to operation. Its local search is a few steps of the tabu search.
/// </summary>
internal sealed class ShopAnt(ShopModel model, Rng rng, ShopVisibility visibility)
    : PrecedenceAnt(model, model.Graph, rng)
{
    /// <summary>The local search ends when this many steps bring no gain.</summary>
    private const int StepsPerTry = 10;

    private readonly BlockTabuSearch search = new(model, rng);
    private readonly bool usesWorkLeft = visibility is ShopVisibility.Lrt or ShopVisibility.Srt;
    private readonly bool prefersLong = visibility is ShopVisibility.Lpt or ShopVisibility.Lrt;
    private readonly double meanDuration = model.Durations.Average();

    /// <summary>η to the power β, by operation.</summary>
    private readonly float[] attractions = new float[model.Count];

    /// <summary>By resource, of which only the jobs are used.</summary>
    private readonly long[] workLeft = new long[model.ResourceCount];

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        search.Load(built.Items);
        var costBefore = long.MaxValue;
        while (search.BestCost < costBefore && !colony.IsOver)
        {
            costBefore = search.BestCost;
            search.Run(StepsPerTry);
        }
        return model.ToCandidate(search.Best);
    }

    protected override ReadOnlySpan<float> WeightsAfter(AntColony colony, ReadOnlySpan<int> walked)
    {
        if (walked.IsEmpty)
            StartWalk(colony);
        else if (usesWorkLeft)
            CountAsDone(walked[^1], colony);

        VectorMath.Multiply(base.WeightsAfter(colony, walked), attractions, Weights);
        VectorMath.Scale(Weights, 1, ChoiceRule.LeastWeight, ChoiceRule.MostWeight);
        return Weights;
    }

    private void StartWalk(AntColony colony)
    {
        Array.Clear(workLeft);
        for (var item = 0; item < model.Count; item++)
            workLeft[model.JobOf[item]] += model.Durations[item];
        for (var item = 0; item < model.Count; item++)
            UpdateAttraction(item, colony);
    }

    private void CountAsDone(int done, AntColony colony)
    {
        var job = model.JobOf[done];
        workLeft[job] -= model.Durations[done];
        foreach (var item in model.OperationsOf[job])
            UpdateAttraction(item, colony);
    }

    private void UpdateAttraction(int item, AntColony colony)
    {
        var work = usesWorkLeft ? Math.Max(1, workLeft[model.JobOf[item]]) : model.Durations[item];
        var length = work / meanDuration;
        attractions[item] = ChoiceRule.Allowed(VectorMath.Power(prefersLong ? length : 1 / length, colony.Trails.Beta));
    }
}
