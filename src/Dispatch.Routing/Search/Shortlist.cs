using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>A way to put an order into a route.</summary>
internal struct Placement
{
    /// <summary>What it adds: an estimate while on the shortlist, and exact once chosen.</summary>
    public double Cost;

    /// <summary>The node that the order's first stop follows, or -1 for no placement.</summary>
    public int After;

    /// <summary>The node that a shipment's delivery follows; <see cref="After"/> again if it comes straight after the pickup.</summary>
    public int DeliveryAfter;
    public Reloading Reloading;

    /// <summary>The route's price with the order in it, if it was walked.</summary>
    public Price Price;
}

internal enum Reloading : byte
{
    None,
    Before,
    After,
}

/// <summary>The cheapest placements that passed the screens and still have to be walked.</summary>
internal sealed class Shortlist
{
    private Placement[] items = new Placement[16];
    private int count;
    private int size;

    /// <summary>A placement must be cheaper than this to get on the list.</summary>
    public double Cutoff { get; private set; }

    /// <summary>Cheapest first.</summary>
    public ReadOnlySpan<Placement> Items => items.AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear(int most)
    {
        if (items.Length < most)
            items = new Placement[most];
        count = 0;
        size = most;
        Cutoff = double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double cost, int after, int deliveryAfter, Reloading reloading = Reloading.None)
    {
        if (!(cost < Cutoff))
            return;
        var at = count < size ? count++ : count - 1;
        for (; at > 0 && items[at - 1].Cost > cost; at--)
            items[at] = items[at - 1];
        items[at] = new Placement
        {
            Cost = cost,
            After = after,
            DeliveryAfter = deliveryAfter,
            Reloading = reloading,
        };
        if (count == size)
            Cutoff = items[count - 1].Cost;
    }
}
