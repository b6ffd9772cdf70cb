using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>As record equality, but with arrays compared by what they hold.</summary>
internal static class Sameness
{
    public static bool AreEqual(PlannedRoute first, PlannedRoute second) =>
        first with { Stops = second.Stops, LoadAtStart = second.LoadAtStart } == second
        && first.LoadAtStart.SequenceEqual(second.LoadAtStart)
        && first.Stops.Length == second.Stops.Length
        && first.Stops.Zip(second.Stops).All(pair => AreEqual(pair.First, pair.Second));

    public static bool AreEqual(Duty first, Duty second)
    {
        var withSameArrays = first with
        {
            Load = second.Load,
            Collected = second.Collected,
            CollectedAt = second.CollectedAt,
            Stock = second.Stock,
            Breaks = second.Breaks,
        };
        return withSameArrays == second && HaveEqualLoads(first, second) && AreEqual(first.Breaks, second.Breaks);
    }

    /// <summary>Only a delivery's windows are ever copied, when they are cut to a shift.</summary>
    public static bool AreEqual(Job first, Job second)
    {
        if (first.Order.Delivery is not { Windows.Length: > 0 } own || second.Order.Delivery is not { } other)
            return first == second;

        var withSameWindows = first.Order with { Delivery = own with { Windows = other.Windows } };
        return first with { Order = withSameWindows } == second && own.Windows.SequenceEqual(other.Windows);
    }

    private static bool HaveEqualLoads(Duty first, Duty second) =>
        first.Load.SequenceEqual(second.Load)
        && first.Collected.SequenceEqual(second.Collected)
        && first.CollectedAt.SequenceEqual(second.CollectedAt)
        && AreEqual(first.Stock, second.Stock);

    private static bool AreEqual(double[]? first, double[]? second) =>
        first is null || second is null ? first == second : first.SequenceEqual(second);

    private static bool AreEqual(DriverBreak[] first, DriverBreak[] second) =>
        first.Length == second.Length
        && first
            .Zip(second)
            .All(pair => pair.First.Id == pair.Second.Id && pair.First.Windows.SequenceEqual(pair.Second.Windows));

    private static bool AreEqual(PlannedStop first, PlannedStop second) =>
        first with { Load = second.Load } == second && first.Load.SequenceEqual(second.Load);
}
