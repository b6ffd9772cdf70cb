using Dispatch.Contracts.Plans;

namespace Dispatch.Live.Alerts;

/// <summary>Whose alerts are worked out together: a vehicle's, or those of an order that is in no route.</summary>
internal readonly record struct AlertOwner(string? Vehicle, string? Order = null)
{
    public static AlertOwner Of(Alert alert) => new(alert.Vehicle, alert.Vehicle is null ? alert.Order : null);
}

/// <summary>
/// The alerts that hold, and how they differ from those that were published. One that still holds keeps its time and
/// its place in the list, and is the same object unless its detail has changed.
/// </summary>
internal sealed class AlertList
{
    private readonly Dictionary<AlertOwner, Alert[]> alertsByOwner = [];
    private Alert[] published = [];

    public bool HasUnpublished { get; private set; }

    public IEnumerable<AlertOwner> Owners => alertsByOwner.Keys;

    public Alert[] Of(AlertOwner owner) => alertsByOwner.GetValueOrDefault(owner, []);

    /// <summary>Takes up the alerts of a stored plan, which have been raised already.</summary>
    public void Restore(Alert[] alerts)
    {
        published = alerts;
        foreach (var owned in alerts.GroupBy(AlertOwner.Of))
            alertsByOwner[owned.Key] = [.. owned];
    }

    public void Set(AlertOwner owner, Alert[] alerts)
    {
        var former = Of(owner);
        if (former.Length == 0 && alerts.Length == 0)
            return;

        var known = former.ToDictionary(AlertKey.Of);
        Alert[] latest = [.. alerts.DistinctBy(AlertKey.Of).Select(AsKnown)];
        HasUnpublished |= !latest.ToHashSet().SetEquals(former);
        if (latest.Length > 0)
            alertsByOwner[owner] = latest;
        else
            alertsByOwner.Remove(owner);

        Alert AsKnown(Alert alert)
        {
            var standing = known.GetValueOrDefault(AlertKey.Of(alert), alert);
            return standing.Detail == alert.Detail ? standing : standing with { Detail = alert.Detail };
        }
    }

    /// <summary>The plan with its alerts, and the messages for those that were cleared and then those raised.</summary>
    public (Plan Plan, List<FleetMessage> News) PublishIn(Plan plan)
    {
        List<FleetMessage> news = [];
        if (!HasUnpublished)
            return (plan with { Alerts = published }, news);

        var unseen = alertsByOwner.Values.SelectMany(alerts => alerts).ToDictionary(AlertKey.Of);
        List<Alert> kept = [];
        foreach (var former in published)
        {
            if (unseen.Remove(AlertKey.Of(former), out var latest))
                kept.Add(latest);
            else
                news.Add(AlertCleared.In(plan, former));
        }

        var raised = InOrder(unseen.Values);
        news.AddRange(raised.Select(alert => AlertRaised.In(plan, alert)));
        published = [.. kept, .. raised];
        HasUnpublished = false;
        return (plan with { Alerts = published }, news);
    }

    private static Alert[] InOrder(IEnumerable<Alert> alerts) =>
        [
            .. alerts
                .OrderBy(alert => alert.Kind)
                .ThenBy(alert => alert.Vehicle, StringComparer.Ordinal)
                .ThenBy(alert => alert.Order, StringComparer.Ordinal),
        ];
}
