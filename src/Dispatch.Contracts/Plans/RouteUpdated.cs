using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>One vehicle's work, which is published when it changes.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Version">The version of the plan that it is from.</param>
/// <param name="Time">The fleet's time when that plan was made.</param>
/// <param name="Vehicle">The vehicle's id.</param>
/// <param name="Route">Its current route, with no stops if it has none.</param>
/// <param name="Later">The routes of its later shifts.</param>
[Published("route.updated", topic: "route"), Public("PublishedRoute")]
internal sealed record RouteUpdated(
    string Fleet,
    long Version,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    string Vehicle,
    PlannedRoute Route,
    PlannedRoute[]? Later
) : FleetMessage(Fleet);
