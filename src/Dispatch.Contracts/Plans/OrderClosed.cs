using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>An order has been served, has failed, or was cancelled.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Order">The order's id.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Time">When it closed.</param>
[Published("order.closed", topic: "order"), Public("PublishedClosedOrder")]
internal sealed record OrderClosed(
    string Fleet,
    string Order,
    OrderOutcome Outcome,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time
) : FleetMessage(Fleet)
{
    /// <summary>The vehicle that had it, if any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Vehicle { get; init; }

    /// <summary>When a shipment was collected.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? PickedUp { get; init; }

    /// <summary>The vehicle that collected it then.</summary>
    public string? PickedUpBy { get; init; }

    /// <summary>The windows of that pickup, if it had any.</summary>
    [JsonConverter(typeof(UtcWindowsConverter))]
    public Window[]? PickupWindows { get; init; }

    /// <summary>The kind of its last stop. A cancelled order has none.</summary>
    public StopKind? Kind { get; init; }

    /// <summary>The windows of its last stop, if that had any.</summary>
    [JsonConverter(typeof(UtcWindowsConverter))]
    public Window[]? Windows { get; init; }

    /// <summary>When work at its last stop started.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? Start { get; init; }

    /// <summary>When work at its last stop ended.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? End { get; init; }

    /// <summary>The seconds by which it was late.</summary>
    public double Late { get; init; }

    /// <summary>The order's load, if it had one.</summary>
    public double[]? Load { get; init; }

    /// <summary>The goods are still on <see cref="Vehicle"/>.</summary>
    public bool OnBoard { get; init; }

    /// <summary>Of its delivery, or else its pickup.</summary>
    public Place? Place { get; init; }

    /// <summary>The order's <c>meta</c>, with the fields of that in its driver's reports laid over it.</summary>
    public JsonElement? Meta { get; init; }

    /// <summary>Why it failed, if its driver said so.</summary>
    public string? Reason { get; init; }

    /// <summary>With <c>tracking</c>: whether its last stop is known only from fixes.</summary>
    public bool? Inferred { get; init; }

    /// <summary>The time of an earlier closing of this order, which was confirmed, corrected or taken back.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? Replaces { get; init; }
}

/// <summary>How an order ended.</summary>
[JsonConverter(typeof(KebabEnumConverter<OrderOutcome>))]
internal enum OrderOutcome
{
    Served,
    Failed,
    Cancelled,
}
