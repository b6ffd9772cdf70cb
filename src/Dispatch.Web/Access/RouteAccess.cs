using Microsoft.AspNetCore.Builder;

namespace Dispatch.Web.Access;

/// <summary>
/// Loosens what a route asks of a key. Unmarked, a route needs a key; any method but GET needs one that may write;
/// and a key that is tied to fleets gets in only where the route's <c>{fleet}</c> is one of them.
/// </summary>
internal enum RouteAccess
{
    /// <summary>No key is needed.</summary>
    Open,

    /// <summary>A read-only key will do, whatever the method.</summary>
    ChangesNothing,

    /// <summary>A key that is tied to fleets will do: the route shows no fleet, or checks each one itself.</summary>
    AnyFleet,

    /// <summary>
    /// The caller can set no header, so the key may be the query's <c>key</c>. It writes even with GET, and so no page
    /// of another site may call it.
    /// </summary>
    FromTrackingApp,
}

/// <summary>Marks a route with its <see cref="RouteAccess"/>.</summary>
internal static class RouteAccessExtensions
{
    public static IEndpointConventionBuilder Allow(this IEndpointConventionBuilder route, params RouteAccess[] marks) =>
        route.WithMetadata([.. marks.Cast<object>()]);
}
