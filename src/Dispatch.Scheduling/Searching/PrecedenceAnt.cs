using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// Walks from item to item on <see cref="SuccessorTrails"/>, among those whose predecessors are all placed.
/// </summary>
internal abstract class PrecedenceAnt(ItemModel model, PrecedenceGraph graph, Rng rng) : ConstructiveAnt(model, rng)
{
    private readonly ItemModel model = model;

    /// <summary>The row of trails from which the first item is chosen.</summary>
    private int StartRow => model.Count;

    public override Candidate? Build(AntColony colony, int number)
    {
        var waiting = graph.CountPredecessors();
        var walk = new int[model.Count];
        for (var item = 0; item < walk.Length; item++)
            Open[item] = waiting[item] == 0 ? 1 : 0;

        var last = StartRow;
        for (var step = 0; step < walk.Length; step++)
        {
            if (MustStop(colony, step))
                return null;

            last = Choose(colony, last, WeightsAfter(colony, walk.AsSpan(0, step)));
            walk[step] = last;
            foreach (var next in graph.Successors[last])
            {
                waiting[next]--;
                if (waiting[next] == 0)
                    Open[next] = 1;
            }
        }
        return model.ToCandidate(walk);
    }

    /// <summary>The weight of each item as the next. It is asked once for each step of a walk, in order.</summary>
    protected virtual ReadOnlySpan<float> WeightsAfter(AntColony colony, ReadOnlySpan<int> walked) =>
        colony.Trails.Weights(walked.IsEmpty ? StartRow : walked[^1]);
}
