using Dispatch.Contracts.Plans;

namespace Dispatch.Messages;

/// <summary>
/// What differs between a fleet's plan and an earlier one. A fleet with <c>publish: changes</c> sends these under
/// <c>FLEET.plan</c>, after one <see cref="PlanUpdated"/>.
/// </summary>
public sealed partial class PublishedPlanChange : PublishedFleetMessage
{
    private static readonly KeyedList<PlanRoute, RouteKey> RouteList = new(route => new(route.Vehicle, route.Shift));
    private static readonly KeyedList<UnassignedOrder, string> UnassignedList = new(entry => entry.Order);

    private static readonly string[] TourFields = ["meta", "shapes"];

    /// <summary>Any other field is as in the whole plan, even one that this release does not know.</summary>
    private static readonly HashSet<string> InterpretedFields =
    [
        "type",
        "fleet",
        "version",
        "base",
        "time",
        "eventsApplied",
        "routes",
        "editedRoutes",
        "removedRoutes",
        "routeSequence",
        "tour",
        "unassigned",
        "removedUnassigned",
        "unassignedSequence",
        "alerts",
        "addedAlerts",
        "alertSequence",
        "totals",
    ];

    /// <summary>The whole plan of this version. <paramref name="plan"/> stays as it is.</summary>
    /// <exception cref="ArgumentException">It is not this fleet's plan of version <see cref="Base"/>.</exception>
    public PlanUpdated ApplyTo(PlanUpdated plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        if (plan.Fleet != Fleet || plan.Version != Base)
        {
            throw new ArgumentException(
                $"This change applies to version {Base} of the fleet '{Fleet}', and the plan is version {plan.Version} "
                    + $"of '{plan.Fleet}'. Get the whole plan again.",
                nameof(plan)
            );
        }

        RouteKey[] removedRoutes = [.. RemovedRoutes.Select(route => new RouteKey(route.Vehicle, route.Shift))];
        var wholeRoutes = EditedRoutes?.Select(edit => edit.ApplyTo(plan)) ?? Routes ?? [];
        var routes = new ListChange<PlanRoute, RouteKey>([.. wholeRoutes], removedRoutes, SlicesOf(RouteSequence));
        var unassigned = new ListChange<UnassignedOrder, string>(
            [.. Unassigned],
            [.. RemovedUnassigned],
            SlicesOf(UnassignedSequence)
        );
        var keepsTour = Routes is null && Tour is null;

        return new PlanUpdated
        {
            Fleet = Fleet,
            Version = Version,
            Time = Time,
            EventsApplied = EventsApplied,
            Routes = RouteList.Apply([.. plan.Routes], routes),
            Tour = keepsTour ? plan.Tour : Tour,
            Unassigned = UnassignedList.Apply([.. plan.Unassigned], unassigned),
            Totals = Totals is null ? plan.Totals : PublicJson.Convert<Dictionary<string, double>>(Totals)!,
            More = OtherFields(plan, keptFields: keepsTour ? TourFields : []),
            Alerts = SlicesOf(AlertSequence) is { } slices
                ? Slice.Join<PlanAlert>(slices, [.. plan.Alerts, .. AddedAlerts ?? []])
                : Alerts ?? plan.Alerts,
        };
    }

    private static Slice[]? SlicesOf(IReadOnlyList<PlanListSlice>? sequence) =>
        sequence?.Select(slice => new Slice(slice.From, slice.Count)).ToArray();

    private MoreFields OtherFields(PlanUpdated plan, string[] keptFields)
    {
        var kept = plan.More.Where(field => field.Key == "type" || keptFields.Contains(field.Key));
        var given = More.Where(field => !InterpretedFields.Contains(field.Key));

        MoreFields fields = [];
        foreach (var (name, value) in kept.Concat(given))
            fields[name] = value;
        return fields;
    }
}
