using System.Runtime.CompilerServices;

namespace Dispatch.Routing.Insertion;

/// <summary>The cheapest placements that passed the O(1) tests and still have to be walked.</summary>
internal sealed class Shortlist
{
    private Placement[] items = new Placement[16];
    private int count;
    private int capacity;

    /// <summary>A placement must be cheaper than this to get on the list.</summary>
    public double Cutoff { get; private set; }

    /// <summary>Cheapest first.</summary>
    public ReadOnlySpan<Placement> Items => items.AsSpan(0, count);

    public bool IsEmpty => count == 0;

    /// <summary>Empties the list, which from now on holds at most <paramref name="most"/> placements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int most)
    {
        if (items.Length < most)
            items = new Placement[most];
        count = 0;
        capacity = most;
        Cutoff = double.PositiveInfinity;
    }

    /// <summary>Adds a placement if it is cheap enough. On a full list it takes the place of the costliest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double cost, int after, int deliveryAfter, Reloading reloading = Reloading.None)
    {
        if (!(cost < Cutoff))
            return;
        if (count < capacity)
            count++;

        var at = count - 1;
        for (; at > 0 && items[at - 1].Cost > cost; at--)
            items[at] = items[at - 1];
        items[at] = new Placement
        {
            Cost = cost,
            After = after,
            DeliveryAfter = deliveryAfter,
            Reloading = reloading,
        };

        if (count == capacity)
            Cutoff = items[count - 1].Cost;
    }
}
