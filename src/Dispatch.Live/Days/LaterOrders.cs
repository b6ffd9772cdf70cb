using System.Runtime.CompilerServices;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Days;

/// <summary>An order for a day that has no shifts yet is no failure. This says that it is held for its day.</summary>
internal sealed class LaterOrders(FleetFacts facts, IReadOnlyDictionary<DutyKey, Duty> duties)
{
    /// <summary>By the reason that each replaces, so that it stays the same object from plan to plan.</summary>
    private readonly ConditionalWeakTable<Unassigned, Unassigned> restated = [];

    public List<Unassigned> Restate(List<Unassigned> reasons)
    {
        if (reasons.Count == 0 || facts.Vehicles.Count == 0)
            return reasons;

        var tomorrow = facts.StartOfTomorrow();
        var endOfShifts = new Lazy<double>(() => duties.Values.Select(duty => duty.Until).DefaultIfEmpty().Max());
        return reasons.ConvertAll(reason => Restate(reason, tomorrow, endOfShifts));
    }

    private Unassigned Restate(Unassigned reason, double tomorrow, Lazy<double> endOfShifts)
    {
        if (reason.Reason is not (UnassignedReason.Window or UnassignedReason.NoVehicle))
            return reason;

        var order = facts.Orders[reason.Order];
        var hours = new OrderHours(order.Spec, order.IsOnVehicle());
        var due = hours.DueAsOf(facts.Now);
        if (due < tomorrow || hours.Closes < tomorrow)
            return reason;

        // If the shifts of its day are known and none can serve it, that is worth hearing today.
        var isKnownToFail = reason.Reason == UnassignedReason.Window && due <= endOfShifts.Value;
        return isKnownToFail ? reason : Held(reason, due);
    }

    private Unassigned Held(Unassigned reason, double due) =>
        restated.GetValue(reason, _ =>
            reason with
            {
                Reason = UnassignedReason.Held,
                Detail = $"it waits for its day, and is due from {Times.Format(due)}",
            }
        );
}
