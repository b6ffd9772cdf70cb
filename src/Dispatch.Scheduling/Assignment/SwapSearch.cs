using Dispatch.Colony;

namespace Dispatch.Scheduling.Assignment;

/// <summary>Descent and robust tabu search (Taillard) over swaps of two objects.</summary>
internal abstract class SwapSearch(QapModel model)
{
    private const int StepsPerClockCheck = 16;

    // Each swap's tenure is drawn at random, from a range that widens with the number of objects.
    private const int ShortestTenure = 2;
    private const int LeastTenureRange = 3;
    private const int ObjectsPerTenureStep = 3;

    public int[] Current { get; } = new int[model.Count];

    public int[] Best { get; } = new int[model.Count];

    public long Cost { get; protected set; }

    public long BestCost { get; protected set; }

    /// <summary>
    /// Uses lanes of 32 bits, which are twice as many, if no swap can change the cost by more than they hold.
    /// </summary>
    public static SwapSearch For(QapModel model)
    {
        var byFlow = model.FlowTotals.Max() * model.Distances.Max();
        var byDistance = model.DistanceTotals.Max() * model.Flows.Max();
        var largestDelta = 2 * Math.Min(byFlow, byDistance) + 2.0 * model.LinearCosts.Max();
        return largestDelta < int.MaxValue ? new SwapTable<int>(model) : new SwapTable<long>(model);
    }

    /// <summary>
    /// Starts from a solution, with nothing tabu. False if the search ended before the table was ready.
    /// </summary>
    public abstract bool Load(ReadOnlySpan<int> items, Func<bool> isOver);

    /// <summary>What swapping two objects would add to the cost.</summary>
    public abstract long Delta(int one, int other);

    /// <summary>Makes the best swap until none gains.</summary>
    public void Descend(Func<bool> isOver)
    {
        for (var step = 1; TryStep(limit: 0, tenure: 0); step++)
        {
            if (step % StepsPerClockCheck == 0 && isOver())
                return;
        }
    }

    /// <summary>Takes steps of the tabu search, which may raise the cost.</summary>
    public void RunTabuSearch(int steps, Rng rng)
    {
        var tenureRange = LeastTenureRange + model.ObjectCount / ObjectsPerTenureStep;
        for (var step = 0; step < steps; step++)
            TryStep(long.MaxValue, ShortestTenure + rng.Next(tenureRange));
    }

    /// <summary>
    /// Makes the best swap that is allowed, if it adds less than <paramref name="limit"/>, and forbids its undoing for
    /// <paramref name="tenure"/> steps.
    /// </summary>
    protected abstract bool TryStep(long limit, int tenure);
}
