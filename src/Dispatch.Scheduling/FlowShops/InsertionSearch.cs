using Dispatch.Colony;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.FlowShops;

/// <summary>Moves one job of a flow shop's sequence, or of a part of one, to its best position.</summary>
internal abstract class InsertionSearch(FlowShopModel model)
{
    /// <summary>A shorter sequence descends so quickly that the clock is not read.</summary>
    private const int FewestJobsForClockCheck = 64;

    /// <summary>The jobs in the order in which a descent tries them.</summary>
    protected int[] TrialOrder { get; } = new int[model.Count];

    /// <summary>Uses the narrowest lanes that hold every cost, since a vector has most of those.</summary>
    public static InsertionSearch For(FlowShopModel model)
    {
        var fitsInt = model.CostCeiling < int.MaxValue;
        if (model.CountsFlowTime)
            return fitsInt ? new FlowTimeInsertion<int>(model) : new FlowTimeInsertion<long>(model);
        if (model.CostCeiling < short.MaxValue && model.Count < short.MaxValue)
            return new MakespanInsertion<short>(model);
        return fitsInt ? new MakespanInsertion<int>(model) : new MakespanInsertion<long>(model);
    }

    /// <summary>
    /// Moves the last job to its best position, the first or the last of equally good ones, and returns the cost.
    /// </summary>
    public abstract long PlaceLast(Span<int> sequence, bool prefersLate);

    /// <summary>Moves any job to its best position, and returns the cost.</summary>
    public long Reinsert(Span<int> sequence, int job, bool prefersLate)
    {
        sequence.Move(sequence.IndexOf(job), sequence.Length - 1);
        return PlaceLast(sequence, prefersLate);
    }

    /// <summary>Moves jobs until each has been tried since the last gain, and returns the cost.</summary>
    public long Descend(Span<int> sequence, long cost, Rng rng, Func<bool> isOver)
    {
        if (sequence.Length < 2)
            return cost;

        sequence.CopyTo(TrialOrder);
        rng.Shuffle(TrialOrder.AsSpan(0, sequence.Length));
        var next = 0;
        var triedSinceGain = 0;
        while (triedSinceGain < sequence.Length)
        {
            if (sequence.Length >= FewestJobsForClockCheck && isOver())
                break;

            var (newCost, tried) = TryJobs(sequence, cost, next, prefersLate: rng.Chance(0.5));
            triedSinceGain = newCost < cost ? 0 : triedSinceGain + tried;
            cost = newCost;
            next = (next + tried) % sequence.Length;
        }
        return cost;
    }

    /// <summary>
    /// Tries one or more jobs of <see cref="TrialOrder"/>, from <paramref name="next"/> on. The cost does not rise.
    /// </summary>
    protected virtual (long Cost, int Tried) TryJobs(Span<int> sequence, long cost, int next, bool prefersLate) =>
        (Reinsert(sequence, TrialOrder[next], prefersLate), 1);
}
