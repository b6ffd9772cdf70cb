using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>Iterated local search: disturb the current solution, descend, and anneal. It takes over a better solution that the colony got elsewhere.</summary>
internal abstract class IteratedAnt(ItemModel model, Rng rng) : RoamingAnt(model, rng)
{
    private readonly ItemModel model = model;

    /// <summary>The rounds that make a slice.</summary>
    protected abstract int Rounds { get; }

    /// <summary>The share of worse solutions to accept, as the search goes from 0 to 1. Each time that it rises, the search goes back to its best.</summary>
    protected abstract double ShareAt(double progress);

    /// <summary>Reaches a local optimum from any solution, and returns its cost.</summary>
    protected abstract long Descend(int[] items);

    /// <summary>Disturbs a solution of this <paramref name="cost"/> and reaches another local optimum, whose cost it returns.</summary>
    protected abstract long Leap(int[] items, long cost);

    protected override IEnumerable<Candidate?> Roam()
    {
        var annealer = new Annealer(Rng);
        var began = Colony.Progress;
        int[] current = new int[model.Count];
        int[] trial = new int[model.Count];
        Candidate? best = null;
        long cost = 0;
        long least = 0;
        while (true)
        {
            var found = best;
            var share = ShareAt((Colony.Progress - began) / Math.Max(1e-9, 1 - began));
            if (best is null || share > annealer.Share || Colony.Best.IsBetterThan(best))
            {
                Colony.Best.Items.CopyTo(current, 0);
                best = model.Priced(current, least = cost = Descend(current));
            }
            annealer.Share = share;
            for (var round = Rounds; round > 0 && model.Count > 1 && !model.MeetsBound(least); round--)
            {
                current.CopyTo(trial, 0);
                var reached = Leap(trial, cost);
                if (!annealer.Accepts(reached - cost))
                    continue;
                (current, trial, cost) = (trial, current, reached);
                if (cost < least)
                    best = model.Priced(current, least = cost);
            }
            yield return ReferenceEquals(found, best) ? model.Priced(current, cost) : best;
        }
    }
}
