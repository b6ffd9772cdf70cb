using Dispatch.Colony;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Tardiness;

/// <summary>
/// The <c>auto</c> ant for one machine. It interchanges a few jobs whose trails are weak, and descends by dynasearch.
/// </summary>
internal sealed class DynasearchAnt(TardinessModel model, Rng rng) : IteratedLocalSearchAnt(model, rng)
{
    /// <summary>
    /// A pass takes the square of its length, so most rounds in a long sequence keep to a part of this many jobs.
    /// </summary>
    private const int PartLength = 120;

    private const int JobPairsPerSlice = 50_000;
    private const int MostRoundsPerSlice = 100;
    private const int Coolings = 4;
    private const int FewestSwaps = 2;
    private const int SwapRange = 7;

    private readonly Dynasearch search = new(model, inserts: true);

    protected override int RoundsPerSlice =>
        Math.Clamp(JobPairsPerSlice / model.Count / model.Count, 1, MostRoundsPerSlice);

    protected override double AcceptanceRateAt(double progress) =>
        Annealer.Cooling(firstRate: 0.5, lastRate: 0.1, Coolings * progress);

    protected override long Descend(int[] items) => model.CostOf(items) - search.Descend(items, 0, IsOver);

    protected override long PerturbAndDescend(int[] items, long cost)
    {
        var isWhole = Rng.Chance(Math.Pow(PartLength / (double)items.Length, 2));
        var length = isWhole ? items.Length : PartLength;
        var from = Math.Clamp(PickWeakPosition(items) - length / 2, 0, items.Length - length);
        var part = items.AsSpan(from, length);
        for (var swaps = FewestSwaps + Rng.Next(SwapRange); swaps > 0; swaps--)
        {
            var one = isWhole ? PickWeakPosition(items) : Rng.Next(length);
            part.Swap(one, Rng.Next(length));
        }

        long start = 0;
        foreach (var job in items.AsSpan(0, from))
            start += model.Jobs[job].Duration;
        var perturbedCost = model.CostOf(items);
        return perturbedCost - search.Descend(part, start, IsOver);
    }
}
