using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The <c>auto</c> ant: where the trails are unsure, it may drag a stretch away, makes a chain of random exchanges, and descends by 3-exchanges.</summary>
internal sealed class ExchangeAnt(OrderingModel model, Rng rng) : IteratedAnt(model, rng)
{
    private const double HotShare = 0.4;
    private const double HotDrags = 0.5;
    private const double MildDrags = 0.05;
    private const int HotCoolings = 6;
    private const int LongestDrag = 20;
    private const int LongestSlide = 4;
    private const int Nearest = 6;
    private const int HotDraws = 2;
    private const int MildDraws = 10;
    private readonly ExchangeSearch search = new(model);

    protected override int Rounds => 100;

    /// <summary>Short, hot coolings find the best order of far-apart groups of nodes, and one long, mild one then settles the details.</summary>
    protected override double ShareAt(double progress) =>
        progress < HotShare
            ? Annealer.Cooling(0.8, 0.05, HotCoolings * progress / HotShare)
            : Annealer.Cooling(0.08, 0.015, (progress - HotShare) / (1 - HotShare));

    protected override long Descend(int[] items) => search.Descend(items, IsOver);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override long Leap(int[] items, long cost)
    {
        search.Load(items);
        var node = items[Doubtful(items)];
        var isHot = Colony.Progress < HotShare;
        if (Rng.Chance(isHot ? HotDrags : MildDrags))
            search.Drag(node, 1 + Rng.Next(1 + Rng.Next(LongestDrag)), Rng.Next(items.Length + 1));
        for (var left = 2 + Rng.Next(2); left > 0; left--)
        {
            var isDone = false;
            for (var attempt = 0; attempt < (isHot ? HotDraws : MildDraws) && !isDone; attempt++)
                isDone = search.TryNearExchange(ref node, Nearest, Rng);
            if (!isDone)
                search.TrySlide(node, LongestSlide, Rng);
        }
        search.Settle(IsOver);
        search.Items.CopyTo(items);
        return cost + search.Change;
    }
}
