using Dispatch.Contracts;
using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>
/// Tells a closed order that is sent again from a new one with its id, as the next day's sheet may well have. It is the
/// same if it has the same place and windows or, with no windows, the same place and day.
/// </summary>
internal static class ClosedVisits
{
    public static void Add(FleetFacts facts, Order order, double time)
    {
        facts.ClosedVisits ??= new RecentEventIds();

        // Both, since a pickup that was taken to another depot has gained a delivery.
        foreach (var visit in new[] { order.Pickup, order.Delivery }.OfType<Visit>())
            facts.ClosedVisits.Add(KeyOf(facts, order, visit, time), FleetFacts.RememberedOrderIds);
    }

    public static bool Contains(FleetFacts facts, Order order, double time) =>
        facts.ClosedVisits?.Contains(KeyOf(facts, order, order.Delivery ?? order.Pickup!, time)) == true;

    /// <summary>Its fingerprint is stored, so this must never change.</summary>
    private static string KeyOf(FleetFacts facts, Order order, Visit visit, double time)
    {
        long? day = visit.Windows.Length > 0 ? null : facts.LocalClock().DayOf(Math.Max(time, order.ReadyAt ?? 0));
        return Json.ToText(new object?[] { order.Id, visit.Place, visit.Windows, day });
    }
}
