using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The <c>auto</c> ant: it makes a few random exchanges, starting where the trails are unsure, and descends by 3-exchanges.</summary>
internal sealed class ExchangeAnt(OrderingModel model, Rng rng) : IteratedAnt(model, rng)
{
    private readonly ExchangeSearch search = new(model);
    private readonly int kicks = (int)Knob.Get("sk", 3), near = (int)Knob.Get("sn", 8), slide = (int)Knob.Get("sl", 4), tries = (int)Knob.Get("st", 4), reach = (int)Knob.Get("sr", 10);

    protected override int Rounds => 200;

    protected override (double First, double Last, int Times) Cooling => (Knob.Get("shi", 0.3), Knob.Get("slo", 0.02), (int)Knob.Get("sc", 4));

    protected override long Descend(int[] items) => search.Descend(items, IsOver);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override long Leap(int[] items, long cost)
    {
        search.Load(items);
        var centre = Doubtful(items);
        for (var left = 1 + Rng.Next(kicks); left >= 0; left--)
        {
            var node = items[Math.Clamp(centre + Rng.Next(2 * reach + 1) - reach, 0, items.Length - 1)];
            var isDone = false;
            for (var attempt = 0; attempt < tries && !isDone; attempt++) isDone = search.TryNearExchange(node, near, Rng);
            if (!isDone) search.TrySlide(node, slide, Rng);
        }
        search.Settle(IsOver);
        search.Items.CopyTo(items);
        return cost + search.Change;
    }
}
