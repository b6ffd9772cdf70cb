using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Gambardella and Dorigo's ant: the Ant Colony System's walk, and then 3-exchanges.</summary>
internal sealed class HasSopAnt(OrderingModel model, Rng rng) : PrecedenceAnt(model, model.Graph, rng)
{
    private readonly ExchangeSearch search = new(model);

    /// <summary>η = 1/cost, relative to the mean arc of <paramref name="first"/>. A little is added, since many set-ups cost nothing.</summary>
    public static float[] Visibility(OrderingModel model, Candidate first)
    {
        var usual = 1 + model.Traits(first.Items).Average(arc => model.Setup(arc.Item1, arc.Item2));
        return
        [
            .. Enumerable
                .Range(0, (model.Count + 1) * model.Count)
                .Select(cell => (float)(1 / (0.1 + model.Setup(cell / model.Count, cell % model.Count) / usual))),
        ];
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        int[] items = [.. built.Items];
        return model.Priced(items, search.Descend(items, () => colony.IsOver));
    }
}
