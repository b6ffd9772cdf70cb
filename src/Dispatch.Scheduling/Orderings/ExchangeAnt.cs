using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Scheduling.Searching;

namespace Dispatch.Scheduling.Orderings;

/// <summary>
/// The <c>auto</c> ant for sequential ordering. Where a trail is weak, it may drag a segment away, makes a chain of
/// random exchanges, and descends by 3-exchanges.
/// First, short and hot coolings find the best order of far-apart groups of nodes. One long, mild cooling then settles
/// the details.
/// </summary>
internal sealed class ExchangeAnt(OrderingModel model, Rng rng) : IteratedLocalSearchAnt(model, rng)
{
    // The hot phase's share of the budget, and its number of coolings.
    private const double HotShare = 0.4;
    private const int HotCoolings = 6;

    private const double HotDragChance = 0.5;
    private const double MildDragChance = 0.05;

    // Attempts at an exchange that keeps the precedences, before a slide is made instead.
    private const int HotAttempts = 2;
    private const int MildAttempts = 10;

    private const int LongestDrag = 20;
    private const int LongestSlide = 4;

    /// <summary>A random exchange chooses among this many of a node's cheapest successors.</summary>
    private const int NearestSuccessors = 6;

    private readonly ExchangeSearch search = new(model);

    protected override int RoundsPerSlice => 100;

    protected override double AcceptanceRateAt(double progress) =>
        progress < HotShare
            ? Annealer.Cooling(firstRate: 0.8, lastRate: 0.05, HotCoolings * progress / HotShare)
            : Annealer.Cooling(firstRate: 0.08, lastRate: 0.015, (progress - HotShare) / (1 - HotShare));

    protected override long Descend(int[] items) => search.Descend(items, IsOver);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override long PerturbAndDescend(int[] items, long cost)
    {
        search.Load(items);
        var node = items[PickWeakPosition(items)];
        var isHot = Colony.Progress < HotShare;
        if (Rng.Chance(isHot ? HotDragChance : MildDragChance))
        {
            // A draw within a draw favours short segments.
            var length = 1 + Rng.Next(1 + Rng.Next(LongestDrag));
            search.Drag(node, length, cut: Rng.Next(items.Length + 1));
        }
        for (var exchanges = 2 + Rng.Next(2); exchanges > 0; exchanges--)
            node = ExchangeOrSlide(node, isHot ? HotAttempts : MildAttempts);

        search.DescendFromActiveNodes(IsOver);
        search.Items.CopyTo(items);
        return cost + search.CostChange;
    }

    /// <summary>Returns the node at which the chain of exchanges goes on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ExchangeOrSlide(int node, int attempts)
    {
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            if (search.TryNearExchange(ref node, NearestSuccessors, Rng))
                return node;
        }
        search.TrySlide(node, LongestSlide, Rng);
        return node;
    }
}
