using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Days;
using Dispatch.Live.Facts;
using Dispatch.Live.Tracking;

namespace Dispatch.Live.Alerts;

/// <summary>Keeps a <c>late</c> alert for each open order that is in no route when its last window has ended.</summary>
internal sealed class MissedOrders(FleetFacts facts, AlertList list)
{
    private readonly HashSet<string> unassigned = [];

    /// <summary>By order, the end of its last window, until that has passed.</summary>
    private readonly Agenda agenda = new();
    private Unassigned[] followed = [];

    /// <summary>When the next one is missed. Null if none will be.</summary>
    public double? Next => agenda.First;

    /// <summary><paramref name="touched"/> is null if any order may have changed.</summary>
    public void Follow(Plan plan, HashSet<string>? touched)
    {
        HashSet<string> stale = [.. MoveTo(plan.Unassigned), .. agenda.Before(facts.Now)];
        stale.UnionWith(touched?.Where(unassigned.Contains) ?? AllOrders());
        foreach (var order in stale)
            Review(order);
    }

    private IEnumerable<string> AllOrders() =>
        unassigned.Concat(list.Owners.Select(owner => owner.Order).OfType<string>());

    /// <summary>Returns the orders that have joined the list or left it.</summary>
    private string[] MoveTo(Unassigned[] latest)
    {
        if (latest == followed)
            return [];

        var gaps = ListGaps.Between(followed, latest);
        string[] gone = [.. gaps.SelectMany(gap => followed[gap.Former]).Select(entry => entry.Order)];
        string[] come = [.. gaps.SelectMany(gap => latest[gap.Latest]).Select(entry => entry.Order)];
        followed = latest;

        unassigned.ExceptWith(gone);
        unassigned.UnionWith(come);
        return [.. gone, .. come];
    }

    private void Review(string id)
    {
        var order = unassigned.Contains(id) ? facts.Orders.GetValueOrDefault(id) : null;
        var closes = order is null ? double.PositiveInfinity : new OrderHours(order.Spec, order.IsOnVehicle()).Closes;
        var isMissed = closes < facts.Now;

        agenda.Set(id, isMissed ? double.PositiveInfinity : closes);
        list.Set(new AlertOwner(Vehicle: null, id), isMissed ? [Missed(id, closes)] : []);
    }

    private static Alert Missed(string order, double closes) =>
        new(AlertKind.Late, null, order, closes, $"its window ended at {Times.Format(closes)}, and it is in no route");
}
