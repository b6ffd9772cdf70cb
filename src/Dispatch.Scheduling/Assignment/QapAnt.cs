using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The order in which an ant takes the objects: by falling flow, drawn in proportion to flow, or at random.</summary>
internal enum ObjectOrder
{
    Falling,
    Proportional,
    Uniform,
}

/// <summary>Gives each object a location by object × location trails, and then descends by swaps.</summary>
internal class QapAnt(QapModel model, Rng rng, ObjectOrder order) : BuildingAnt(model, rng)
{
    private readonly SwapSearch search = SwapSearch.For(model);
    private readonly int[] objects = Sequences.Ranked(model.Count, item => -model.FlowLevels[item]);

    protected QapModel Model => model;

    /// <summary>η = 1/(d·f). The flow is the same for all the choices of one object, so only the location's distance is left, here relative to the least.</summary>
    public static float[] Visibility(QapModel model)
    {
        var least = model.DistanceLevels.Min();
        float[] row = [.. model.DistanceLevels.Select(level => (float)((least + 1) / (level + 1)))];
        return [.. Enumerable.Repeat(row, model.Count).SelectMany(same => same)];
    }

    public override Candidate? Build(AntColony colony, int number)
    {
        // Idle objects stay last, and take what is left.
        var real = objects.AsSpan(0, model.Objects);
        if (order == ObjectOrder.Uniform)
            Rng.Shuffle(real);
        else if (order == ObjectOrder.Proportional)
            Array.Sort(Array.ConvertAll(objects[..model.Objects], Arrival), objects, 0, model.Objects);
        Array.Fill(Open, 1);
        var places = new int[model.Count];
        foreach (var item in objects)
            places[item] = Take(colony, item, WeightsOf(colony, item));
        return model.Priced(places);
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        bool IsOver() => colony.IsOver;
        if (!search.Load(built.Items, IsOver))
            return built;
        search.Descend(IsOver);
        return model.Priced(search.Best, search.BestCost);
    }

    protected virtual ReadOnlySpan<float> WeightsOf(AntColony colony, int item) => colony.Trails.Weights(item);

    /// <summary>Sorting by exponential waiting times is the same as drawing one object after another in proportion to flow.</summary>
    private double Arrival(int item) => -Math.Log(1 - Rng.NextDouble()) / (model.FlowLevels[item] + 1e-9);
}
