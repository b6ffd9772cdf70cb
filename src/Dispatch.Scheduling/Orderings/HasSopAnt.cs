using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Orderings;

/// <summary>The ant of Gambardella and Dorigo's HAS-SOP: the Ant Colony System's walk, and then 3-exchanges.</summary>
internal sealed class HasSopAnt(OrderingModel model, Rng rng) : PrecedenceAnt(model, model.Graph, rng)
{
    /// <summary>Added to each relative cost, since many set-ups cost nothing.</summary>
    private const double CostOffset = 0.1;

    private readonly ExchangeSearch search = new(model);

    /// <summary>η = 1/cost, relative to the mean arc of <paramref name="first"/>.</summary>
    public static float[] Visibility(OrderingModel model, Candidate first)
    {
        var typicalSetup = 1 + model.Arcs(first.Items).Average(arc => model.Setup(arc.From, arc.To));
        var visibility = new float[(model.Count + 1) * model.Count];
        for (var from = 0; from <= model.Count; from++)
        {
            for (var to = 0; to < model.Count; to++)
                visibility[from * model.Count + to] = (float)(1 / (CostOffset + model.Setup(from, to) / typicalSetup));
        }
        return visibility;
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        int[] items = [.. built.Items];
        var cost = search.Descend(items, () => colony.IsOver);
        return model.ToCandidate(items, cost);
    }
}
