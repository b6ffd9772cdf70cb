using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>How one order stands: the answer to <c>GET /v1/fleets/{fleet}/orders/{id}</c>.</summary>
/// <param name="Order">The order's id.</param>
/// <param name="Status">How far it has come.</param>
[Public("FleetOrderView")]
internal sealed record OrderView(string Order, OrderStatus Status)
{
    /// <summary>The vehicle that has it.</summary>
    public string? Vehicle { get; init; }

    /// <summary>Its stops in the latest plan.</summary>
    public PlannedStop[]? Stops { get; init; }

    /// <summary>Why it is in no route, for programs.</summary>
    public UnassignedReason? Reason { get; init; }

    /// <summary>The reason, for people.</summary>
    public string? Detail { get; init; }

    /// <summary>How it ended, once it has.</summary>
    public OrderClosed? Closed { get; init; }

    /// <summary>The order's <c>meta</c>.</summary>
    public JsonElement? Meta { get; init; }
}

/// <summary>How far an order has come.</summary>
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
