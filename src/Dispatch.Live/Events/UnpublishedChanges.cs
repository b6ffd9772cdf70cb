using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;

namespace Dispatch.Live.Events;

/// <summary>
/// What events have done since the last plan that the facts no longer show, and that the next plan must account for.
/// </summary>
internal sealed class UnpublishedChanges
{
    public List<OrderClosed> ClosedOrders { get; } = [];

    /// <summary>Stops that their drivers have finished, which is no change to those drivers' routes.</summary>
    public HashSet<FinishedStop> FinishedStops { get; } = [];

    /// <summary>Someone has asked for the next plan to be published whole.</summary>
    public bool IsWholePlanWanted { get; set; }

    public void Clear()
    {
        IsWholePlanWanted = false;
        ClosedOrders.Clear();
        FinishedStops.Clear();
    }
}

/// <summary>A pickup or delivery that a driver reported as completed or failed.</summary>
internal readonly record struct FinishedStop(string Vehicle, string Order, StopKind Kind);
