using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>What differs between a fleet's plan and an earlier one.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Version">The version of the plan that results.</param>
/// <param name="Base">The version of the plan that this applies to.</param>
/// <param name="Time">The fleet's time when the plan was made.</param>
/// <param name="EventsApplied">How many accepted events the plan reflects.</param>
[Published("plan.changed", topic: "plan"), Public("PublishedPlanChange")]
internal sealed record PlanChanged(
    string Fleet,
    long Version,
    long Base,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    long EventsApplied
) : FleetMessage(Fleet), IPlanMessage
{
    private static readonly KeyedList<PlannedRoute, RouteKey> RouteList = new(RouteKey.Of);
    private static readonly KeyedList<Unassigned, string> UnassignedList = new(entry => entry.Order);

    /// <summary>The routes that are new or differ, each of them whole. Only a tour has no such list.</summary>
    public PlannedRoute[]? Routes { get; init; }

    /// <summary>
    /// Only with <c>publish: edits</c>: what would be in <c>routes</c>, which is then empty, without the stops that
    /// the base has.
    /// </summary>
    public RouteEdit[]? EditedRoutes { get; init; }

    /// <summary>The routes that the plan no longer has.</summary>
    public RouteKey[] RemovedRoutes { get; init; } = [];

    /// <summary>
    /// The plan's order of routes, as slices of a list: the base's routes that stay as they were, and then those given
    /// here. Left out if that list is in order already.
    /// </summary>
    public Slice[]? RouteSequence { get; init; }

    /// <summary>In tour mode, the whole tour, if it or its <c>meta</c> or <c>shapes</c> differ.</summary>
    public string[]? Tour { get; init; }

    /// <summary>With <c>tour</c>: the <c>meta</c> of its cities, by id.</summary>
    public Dictionary<string, JsonElement>? Meta { get; init; }

    /// <summary>With <c>tour</c>, on real roads: its legs as encoded polylines. Null where none is known.</summary>
    public string?[]? Shapes { get; init; }

    /// <summary>As in the whole plan: if it is left out here, the plan has none.</summary>
    public Estimates? Estimates { get; init; }

    /// <summary>As in the whole plan: if it is left out here, the plan has none.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? NextWave { get; init; }

    /// <summary>The orders that are newly in no route, or whose entry differs.</summary>
    public Unassigned[] Unassigned { get; init; } = [];

    /// <summary>The ids of the orders that are no longer unassigned.</summary>
    public string[] RemovedUnassigned { get; init; } = [];

    /// <summary>The plan's order of unassigned orders, in the manner of <c>routeSequence</c>.</summary>
    public Slice[]? UnassignedSequence { get; init; }

    /// <summary>All the plan's alerts, if any of them differs.</summary>
    public Alert[]? Alerts { get; init; }

    /// <summary>Only with <c>publish: edits</c>, in place of <c>alerts</c>: those that the base lacks.</summary>
    public Alert[]? AddedAlerts { get; init; }

    /// <summary>With <c>addedAlerts</c>: all the alerts, as slices of the base's followed by those.</summary>
    public Slice[]? AlertSequence { get; init; }

    /// <summary>All the sums over the plan's routes, if any of them differs.</summary>
    public PlanTotals? Totals { get; init; }

    /// <summary>As in the whole plan: the orders whose vehicle differs from the version just before.</summary>
    public PlanChange[] Changes { get; init; } = [];

    /// <summary>Cheap where the plans share their routes and entries, which are then not looked into.</summary>
    public static PlanChanged Between(Plan before, Plan after)
    {
        var routes = RouteList.Compare(before.Routes ?? [], after.Routes ?? [], SameAsWritten.Routes);
        var unassigned = UnassignedList.Compare(before.Unassigned, after.Unassigned, SameAsWritten.Unassigned);
        var withNewTour = SameAsWritten.Tours(before, after) ? null : after;

        return new PlanChanged(after.Fleet, after.Version, before.Version, after.Time, after.EventsApplied)
        {
            Routes = after.Routes is null ? null : routes.Changed,
            RemovedRoutes = routes.Removed,
            RouteSequence = routes.Sequence,
            Tour = withNewTour?.Tour,
            Meta = withNewTour?.Meta,
            Shapes = withNewTour?.Shapes,
            Estimates = after.Estimates,
            NextWave = after.NextWave,
            Unassigned = unassigned.Changed,
            RemovedUnassigned = unassigned.Removed,
            UnassignedSequence = unassigned.Sequence,
            Alerts = SameAsWritten.Lists(before.Alerts, after.Alerts, SameAsWritten.Alerts) ? null : after.Alerts,
            Totals = SameAsWritten.Totals(before.Totals, after.Totals) ? null : after.Totals,
            Changes = after.Changes,
        };
    }

    /// <summary>The same change, with its routes and alerts as edits of those in its base.</summary>
    public PlanChanged AsEdits(Plan before) => WithRouteEdits(before).WithAlertEdits(before.Alerts);

    /// <summary>The whole plan of this version, which shares all that is unchanged with its base.</summary>
    public Plan ApplyTo(Plan before)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(before.Version, Base);

        var keepsTour = Routes is null && Tour is null;
        return new Plan(Fleet, Version, Time, EventsApplied)
        {
            Routes = Routes is null
                ? null
                : RouteList.Apply(before.Routes ?? [], new(WholeRoutes(before), RemovedRoutes, RouteSequence)),
            Tour = keepsTour ? before.Tour : Tour,
            Meta = keepsTour ? before.Meta : Meta,
            Shapes = keepsTour ? before.Shapes : Shapes,
            Estimates = Estimates,
            NextWave = NextWave,
            Unassigned = UnassignedList.Apply(
                before.Unassigned,
                new(Unassigned, RemovedUnassigned, UnassignedSequence)
            ),
            Alerts = AlertSequence is { } slices
                ? Slice.Join<Alert>(slices, [.. before.Alerts, .. AddedAlerts ?? []])
                : Alerts ?? before.Alerts,
            Totals = Totals ?? before.Totals,
            Changes = Changes,
        };
    }

    private static Dictionary<RouteKey, PlannedRoute> RoutesByKey(Plan plan) =>
        (plan.Routes ?? []).ToDictionary(RouteKey.Of);

    private PlanChanged WithRouteEdits(Plan before)
    {
        if (Routes is null or [])
            return this;

        var former = RoutesByKey(before);
        var edits = Array.ConvertAll(Routes, route =>
            RouteEdit.Between(former.GetValueOrDefault(RouteKey.Of(route)), route)
        );
        return this with { Routes = [], EditedRoutes = edits };
    }

    private PlanChanged WithAlertEdits(Alert[] former)
    {
        if (Alerts is null)
            return this;

        var positions = former.Index().ToDictionary(alert => AlertKey.Of(alert.Item), alert => alert.Index);
        List<Alert> added = [];
        List<int> sources = [];
        foreach (var alert in Alerts)
        {
            var isKept =
                positions.TryGetValue(AlertKey.Of(alert), out var at) && SameAsWritten.Alerts(former[at], alert);
            sources.Add(isKept ? at : former.Length + added.Count);
            if (!isKept)
                added.Add(alert);
        }
        return this with { Alerts = null, AddedAlerts = [.. added], AlertSequence = Slice.Covering(sources) };
    }

    private PlannedRoute[] WholeRoutes(Plan before)
    {
        if (EditedRoutes is null)
            return Routes!;

        var former = RoutesByKey(before);
        return Array.ConvertAll(EditedRoutes, edit => edit.ApplyTo(former.GetValueOrDefault(RouteKey.Of(edit.Route))));
    }
}

/// <summary>Names a route of a plan.</summary>
/// <param name="Vehicle">The vehicle's id.</param>
/// <param name="Shift">Which of the vehicle's shifts, from 0.</param>
[Public("PlanRouteKey")]
internal readonly record struct RouteKey(string Vehicle, int Shift)
{
    public static RouteKey Of(PlannedRoute route) => new(route.Vehicle, route.Shift);
}
