using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Walks from item to item on <see cref="SuccessorTrails"/>, among those whose predecessors are all placed.</summary>
internal abstract class PrecedenceAnt(ItemModel model, PrecedenceGraph graph, Rng rng) : BuildingAnt(model, rng)
{
    private readonly ItemModel model = model;

    public override Candidate? Build(AntColony colony, int number)
    {
        int[] waiting = graph.Waiting();
        int[] walk = new int[model.Count];
        for (var item = 0; item < walk.Length; item++)
            Open[item] = waiting[item] == 0 ? 1 : 0;
        for (int step = 0, last = walk.Length; step < walk.Length; step++)
        {
            if (MustStop(colony, step))
                return null;
            last = walk[step] = Take(colony, last, WeightsAfter(colony, walk.AsSpan(0, step)));
            foreach (var next in graph.After[last])
            {
                if (--waiting[next] == 0)
                    Open[next] = 1;
            }
        }
        return model.Priced(walk);
    }

    /// <summary>Asked once for each step of a walk, in order.</summary>
    protected virtual ReadOnlySpan<float> WeightsAfter(AntColony colony, ReadOnlySpan<int> walked) =>
        colony.Trails.Weights(walked is [.., var last] ? last : model.Count);
}
