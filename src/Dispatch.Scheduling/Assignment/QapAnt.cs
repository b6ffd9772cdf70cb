using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Assignment;

/// <summary>
/// The order in which an ant takes the objects: by falling flow, drawn in proportion to flow, or at random.
/// </summary>
internal enum ObjectOrder
{
    Falling,
    Proportional,
    Uniform,
}

/// <summary>Gives each object a location by object × location trails, and then descends by swaps.</summary>
internal class QapAnt(QapModel model, Rng rng, ObjectOrder order) : ConstructiveAnt(model, rng)
{
    /// <summary>Keeps the waiting time of an object with no flow finite.</summary>
    private const double LeastFlow = 1e-9;

    private readonly SwapSearch search = SwapSearch.For(model);
    private readonly int[] objects = Sequences.SortedBy(model.Count, item => -model.FlowTotals[item]);

    protected QapModel Model => model;

    /// <summary>η by object and location. Every object has the same row.</summary>
    public static float[] Visibility(QapModel model) =>
        [.. Enumerable.Repeat(LocationVisibility(model), model.Count).SelectMany(row => row)];

    public override Candidate? Build(AntColony colony, int number)
    {
        OrderObjects();
        Array.Fill(Open, 1);
        var locations = new int[model.Count];
        foreach (var item in objects)
            locations[item] = Choose(colony, item, WeightsOf(colony, item));
        return model.ToCandidate(locations);
    }

    public override Candidate Improve(AntColony colony, Candidate built)
    {
        if (!search.Load(built.Items, IsOver))
            return built;
        search.Descend(IsOver);
        return model.ToCandidate(search.Best, search.BestCost);

        bool IsOver() => colony.IsOver;
    }

    /// <summary>
    /// η = 1/(d·f). The flow is the same for all the choices of one object, so only the location's distance is left,
    /// here relative to the least.
    /// </summary>
    protected static float[] LocationVisibility(QapModel model)
    {
        var least = model.DistanceTotals.Min();
        return [.. model.DistanceTotals.Select(total => (float)((least + 1) / (total + 1)))];
    }

    /// <summary>The weight of each location for an object.</summary>
    protected virtual ReadOnlySpan<float> WeightsOf(AntColony colony, int item) => colony.Trails.Weights(item);

    /// <summary>Dummy objects stay last, and take the locations that are left.</summary>
    private void OrderObjects()
    {
        if (order == ObjectOrder.Uniform)
        {
            Rng.Shuffle(objects.AsSpan(0, model.ObjectCount));
        }
        else if (order == ObjectOrder.Proportional)
        {
            // Sorting by exponential waiting times is the same as drawing one after another in proportion to flow.
            var waitingTimes = Array.ConvertAll(objects[..model.ObjectCount], DrawWaitingTime);
            Array.Sort(waitingTimes, objects, 0, model.ObjectCount);
        }
    }

    private double DrawWaitingTime(int item) => -Math.Log(1 - Rng.NextDouble()) / (model.FlowTotals[item] + LeastFlow);
}
