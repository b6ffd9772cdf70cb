using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Descent and robust tabu search (Taillard) over swaps of two objects.</summary>
internal abstract class SwapSearch(QapModel model)
{
    public int[] Current { get; } = new int[model.Count];

    public int[] Best { get; } = new int[model.Count];

    public long Cost { get; protected set; }

    public long BestCost { get; protected set; }

    /// <summary>Uses lanes of 32 bits, which are twice as many, if no swap can change the cost by more than they hold.</summary>
    public static SwapSearch For(QapModel model)
    {
        var quadratic =
            2
            * Math.Min(model.FlowLevels.Max() * model.Distances.Max(), model.DistanceLevels.Max() * model.Flows.Max());
        return quadratic + 2.0 * model.Linear.Max() < int.MaxValue
            ? new SwapTable<int>(model)
            : new SwapTable<long>(model);
    }

    /// <summary>Starts from a solution, with nothing tabu. False if the search ended before the table was ready.</summary>
    public abstract bool Load(ReadOnlySpan<int> items, Func<bool> isOver);

    /// <summary>What swapping two objects would add to the cost.</summary>
    public abstract long Delta(int one, int other);

    /// <summary>Makes the best swap that is allowed, if it adds less than <paramref name="limit"/>, and forbids its undoing for <paramref name="tenure"/> steps.</summary>
    public abstract bool Step(long limit, int tenure);

    public void Descend(Func<bool> isOver)
    {
        for (var step = 1; Step(0, 0) && (step % 16 != 0 || !isOver()); )
            step++;
    }

    public void Wander(int steps, Rng rng)
    {
        for (; steps > 0; steps--)
            Step(long.MaxValue, 2 + rng.Next(3 + model.Objects / 3));
    }
}
