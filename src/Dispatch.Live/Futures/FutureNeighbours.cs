using System.Runtime.CompilerServices;

namespace Dispatch.Live.Futures;

/// <summary>
/// For each order of a future, those nearest to it in space and time. A list is made when it is first needed.
/// </summary>
internal sealed class FutureNeighbours(LegMatrix legs, FutureOrder[] orders)
{
    private const int MostNeighbours = 64;
    private const int ClosestNeighbours = 32;

    // Between two orders, a second of unavoidable waiting or lateness counts as this much of a second's driving.
    private const float WeightOfWaiting = 0.05f;
    private const float WeightOfLateness = 0.5f;

    private readonly int[]?[] lists = new int[orders.Length][];

    /// <summary>The order itself, and then the others from near to far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Of(int order)
    {
        ref var list = ref lists[order];
        list ??= FindNearest(order);
        return list;
    }

    /// <summary>The start of that list, which is enough to choose trips to insert into.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> ClosestOf(int order)
    {
        var list = Of(order);
        return list.AsSpan(0, Math.Min(list.Length, ClosestNeighbours));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Remoteness(in FutureOrder from, in FutureOrder to, float leg) =>
        leg
        + WeightOfWaiting * float.MaxNative(0, to.Open - leg - from.Service - from.Close)
        + WeightOfLateness * float.MaxNative(0, from.Open + from.Service + leg - to.Close);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindNearest(int index)
    {
        Span<float> keys = stackalloc float[MostNeighbours];
        var nearest = new int[Math.Min(MostNeighbours, orders.Length)];
        var count = 0;

        ref readonly var order = ref orders[index];
        var inward = legs.To(order.EntryPlace);
        var onward = legs.From(order.ExitPlace);
        for (var candidate = 0; candidate < orders.Length; candidate++)
        {
            // Orders that can leave in no wave together are not neighbours.
            ref readonly var other = ref orders[candidate];
            if (other.Release > order.LastDeparture || order.Release > other.LastDeparture)
                continue;

            var ifAfter = Remoteness(order, other, onward[other.EntryPlace]);
            var ifBefore = Remoteness(other, order, inward[other.ExitPlace]);
            var key = candidate == index ? -1 : float.MinNative(ifAfter, ifBefore);
            if (count < nearest.Length)
                count++;
            else if (key >= keys[count - 1])
                continue;

            var at = count - 1;
            for (; at > 0 && keys[at - 1] > key; at--)
            {
                keys[at] = keys[at - 1];
                nearest[at] = nearest[at - 1];
            }
            keys[at] = key;
            nearest[at] = candidate;
        }
        return nearest[..count];
    }
}
