using Dispatch.Colony;
using Dispatch.Colony.Classic;

namespace Dispatch.Scheduling.Searching;

/// <summary>The ant of a classic colony, which builds a solution item by item.</summary>
internal abstract class ConstructiveAnt(ItemModel model, Rng rng) : IAnt
{
    /// <summary>A step can take less time than reading the clock.</summary>
    private const int StepsPerClockCheck = 128;

    public double LowerBound => model.LowerBound;

    protected Rng Rng => rng;

    /// <summary>Scratch space for one choice.</summary>
    protected float[] Weights { get; } = new float[model.Count];

    /// <summary>1 for each item that may be chosen now, and 0 for the rest.</summary>
    protected float[] Open { get; } = new float[model.Count];

    public abstract Candidate? Build(AntColony colony, int number);

    public abstract Candidate Improve(AntColony colony, Candidate built);

    protected static bool MustStop(AntColony colony, int step) =>
        step % StepsPerClockCheck == StepsPerClockCheck - 1 && colony.IsOver;

    /// <summary>
    /// Chooses an open item by <paramref name="weights"/>, closes it, and makes the local update in the trails'
    /// <paramref name="row"/>.
    /// </summary>
    protected int Choose(AntColony colony, int row, ReadOnlySpan<float> weights)
    {
        VectorMath.Multiply(weights, Open, Weights);
        var item = colony.Settings.Choice.Pick(Weights, rng);
        Open[item] = 0;
        colony.Step(row * model.Count + item);
        return item;
    }
}
