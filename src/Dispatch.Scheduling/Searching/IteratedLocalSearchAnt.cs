using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling.Searching;

/// <summary>
/// Iterated local search: perturb the current solution, descend, and accept the result by annealing. It takes over a
/// better solution that the colony got elsewhere.
/// </summary>
internal abstract class IteratedLocalSearchAnt(ItemModel model, Rng rng) : SlicedSearchAnt(model, rng)
{
    /// <summary>Stands for a share of the budget that is 0, where that would be a divisor.</summary>
    protected const double LeastProgress = 1e-9;

    private readonly ItemModel model = model;
    private readonly Annealer annealer = new(rng);

    private int[] current = new int[model.Count];
    private int[] trial = new int[model.Count];
    private long currentCost;
    private Candidate? best;
    private long bestCost;

    protected abstract int RoundsPerSlice { get; }

    /// <summary>
    /// The share of worse solutions to accept, as the search goes from 0 to 1. Each time that it rises, the search goes
    /// back to its best.
    /// </summary>
    protected abstract double AcceptanceRateAt(double progress);

    /// <summary>Reaches a local optimum from any solution, and returns its cost.</summary>
    protected abstract long Descend(int[] items);

    /// <summary>Goes from a local optimum of this <paramref name="cost"/> to another, whose cost it returns.</summary>
    protected abstract long PerturbAndDescend(int[] items, long cost);

    protected override IEnumerable<Candidate?> Search()
    {
        var began = Colony.Progress;
        while (true)
        {
            var bestBefore = best;
            var rate = AcceptanceRateAt((Colony.Progress - began) / Math.Max(LeastProgress, 1 - began));
            var isReheated = rate > annealer.AcceptanceRate;
            if (best is null || isReheated || Colony.Best.IsBetterThan(best))
                RestartFromColonyBest();
            annealer.AcceptanceRate = rate;

            for (var left = RoundsPerSlice; left > 0 && model.Count > 1 && !model.MeetsBound(bestCost); left--)
                RunRound();

            var hasNewBest = !ReferenceEquals(bestBefore, best);
            yield return hasNewBest ? best : model.ToCandidate(current, currentCost);
        }
    }

    private void RestartFromColonyBest()
    {
        Colony.Best.Items.CopyTo(current, 0);
        currentCost = Descend(current);
        KeepCurrentAsBest();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunRound()
    {
        current.CopyTo(trial, 0);
        var trialCost = PerturbAndDescend(trial, currentCost);
        if (!annealer.Accepts(trialCost - currentCost))
            return;

        (current, trial) = (trial, current);
        currentCost = trialCost;
        if (currentCost < bestCost)
            KeepCurrentAsBest();
    }

    private void KeepCurrentAsBest()
    {
        bestCost = currentCost;
        best = model.ToCandidate(current, currentCost);
    }
}
