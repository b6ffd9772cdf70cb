using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>What became of one event.</summary>
internal sealed record EventOutcome(
    string Fleet,
    string? Id,
    Outcome Outcome,
    RejectionCode? Code = null,
    InputError[]? Errors = null
)
{
    /// <summary>The version of the first plan that reflects it.</summary>
    public long Version { get; init; }
}

[JsonConverter(typeof(KebabEnumConverter<Outcome>))]
internal enum Outcome
{
    Accepted,
    Duplicate,
    Rejected,
}

/// <summary>The ways to serve an order, best first. With none, the reason why.</summary>
internal sealed record Quote(QuoteOption[] Options, UnassignedReason? Reason = null, string? Detail = null);

internal sealed record QuoteOption(
    string Vehicle,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Start,
    [property: JsonConverter(typeof(AmountConverter))] double AddedCost
);

/// <summary>A route that somebody made by hand, to be checked.</summary>
internal sealed record RouteProposal(string Vehicle, ProposedStop[] Stops);

internal sealed record ProposedStop(string? Order, StopKind? Kind);

internal sealed record RouteVerdict(bool Feasible, string[] Violations, PlannedRoute Route);

internal sealed record OrderView(string Order, OrderStatus Status)
{
    public string? Vehicle { get; init; }
    public PlannedStop[]? Stops { get; init; }
    public UnassignedReason? Reason { get; init; }
    public string? Detail { get; init; }
    public OrderClosed? Closed { get; init; }
    public JsonElement? Meta { get; init; }
}

[JsonConverter(typeof(KebabEnumConverter<OrderStatus>))]
internal enum OrderStatus
{
    Planned,
    OnBoard,
    Unassigned,
    Served,
    Failed,
    Cancelled,
}
