using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Requests;

/// <summary>A route that somebody made by hand: the body of <c>POST /v1/fleets/{fleet}/check</c>.</summary>
/// <param name="Vehicle">The vehicle's id.</param>
/// <param name="Stops">Its stops, in order.</param>
[Input, Public("RouteCheckRequest")]
internal sealed partial record RouteProposal([Id] string Vehicle, ProposedStop[] Stops);

/// <summary>A stop of a route that is to be checked.</summary>
/// <param name="Order">The order's id. A break or a reload has none.</param>
/// <param name="Kind">Which stop it is. With an order, it may be left out.</param>
[Input, Public("RouteCheckStop")]
internal sealed partial record ProposedStop([Id] string? Order, StopKind? Kind)
{
    /// <summary>An order's id alone is a stop too.</summary>
    public static ProposedStop Read(JsonValue value) =>
        value.IsObject ? value.Object(ReadFields) : new ProposedStop(value.Id(), null);
}

/// <summary>What the check of a route found.</summary>
/// <param name="Feasible">The route breaks no rule.</param>
/// <param name="Violations">The rules that it breaks, for people.</param>
/// <param name="Route">The route with its times.</param>
[Public("RouteCheckResult")]
internal sealed record RouteVerdict(bool Feasible, string[] Violations, PlannedRoute Route);
