using Dispatch.Colony;

namespace Dispatch.Scheduling;

/// <summary>The <c>auto</c> ant: it interchanges a few jobs that the trails are unsure of, and descends by dynasearch.</summary>
internal sealed class DynasearchAnt(TardinessModel model, Rng rng) : IteratedAnt(model, rng)
{
    /// <summary>A pass takes the square of its length, so most leaps in a long sequence keep to a part of it.</summary>
    private const int Stretch = 120;
    private readonly Dynasearch search = new(model, inserts: true);

    protected override int Rounds => Math.Clamp(50_000 / model.Count / model.Count, 1, 100);

    protected override double ShareAt(double progress) => Annealer.Cooling(0.5, 0.1, 4 * progress);

    protected override long Descend(int[] items) => model.CostOf(items) - search.Descend(items, 0, IsOver);

    protected override long Leap(int[] items, long cost)
    {
        var length = Rng.Chance(Math.Pow(Stretch / (double)items.Length, 2)) ? items.Length : Stretch;
        var from = Math.Clamp(Doubtful(items) - length / 2, 0, items.Length - length);
        var part = items.AsSpan(from, length);
        for (var swaps = 2 + Rng.Next(7); swaps > 0; swaps--)
            part.Swap(length == items.Length ? Doubtful(items) : Rng.Next(length), Rng.Next(length));
        long start = 0;
        foreach (var job in items.AsSpan(0, from))
            start += model.Jobs[job].Duration;
        return model.CostOf(items) - search.Descend(part, start, IsOver);
    }
}
