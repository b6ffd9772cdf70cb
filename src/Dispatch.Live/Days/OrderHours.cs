using Dispatch.Contracts.Model;

namespace Dispatch.Live.Days;

/// <summary>When an order can be done. With <paramref name="HasGoods"/>, only its delivery is left.</summary>
internal readonly record struct OrderHours(Order Order, bool HasGoods)
{
    /// <summary>The first moment at which one of its stops has no window left. Infinity if there is none.</summary>
    public double Closes => Math.Min(EndOf(Pickup), EndOf(Order.Delivery));

    private Visit? Pickup => HasGoods ? null : Order.Pickup;

    /// <summary>The earliest that it could be finished, by the windows that are not over at that time.</summary>
    public double DueAsOf(double time)
    {
        var ready = HasGoods ? 0 : Order.ReadyAt ?? 0;
        return Math.Max(ready, Math.Max(NextOpening(Pickup, time), NextOpening(Order.Delivery, time)));
    }

    private static double EndOf(Visit? visit) =>
        visit is { Windows: [.., { To: < Window.EndOfTime } last] } ? last.To : double.PositiveInfinity;

    private static double NextOpening(Visit? visit, double time)
    {
        foreach (var window in visit?.Windows ?? [])
        {
            if (window.To + (visit!.MaxLate ?? 0) >= time)
                return window.From;
        }
        return 0;
    }
}
