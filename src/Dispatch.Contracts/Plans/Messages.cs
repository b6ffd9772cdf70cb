using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>What a fleet publishes. <paramref name="Topic"/> ends its routing key.</summary>
internal abstract record FleetMessage(
    [property: JsonPropertyOrder(-2)] string Type,
    [property: JsonPropertyOrder(-1)] string Fleet,
    [property: JsonIgnore] string Topic
);

internal sealed record Plan(
    string Fleet,
    long Version,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    long EventsApplied
) : FleetMessage("plan.updated", Fleet, "plan")
{
    public PlannedRoute[]? Routes { get; init; }
    public string[]? Tour { get; init; }

    /// <summary>The <c>meta</c> of a tour's cities, by id.</summary>
    public Dictionary<string, JsonElement>? Meta { get; init; }

    /// <summary>On real roads, a tour's legs as encoded polylines: from each city to the next. Null where none is known.</summary>
    public string?[]? Shapes { get; init; }

    /// <summary>Set while some legs of a fleet on real roads are not measured.</summary>
    public Estimates? Estimates { get; init; }

    /// <summary>With waves: when vehicles next leave the depot.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? NextWave { get; init; }
    public Unassigned[] Unassigned { get; init; } = [];
    public PlanTotals Totals { get; init; } = new(0, 0, 0, 0, 0);
    public PlanChange[] Changes { get; init; } = [];
}

/// <summary>A vehicle's work: its current route (with no stops if it has none) and those of its later shifts.</summary>
internal sealed record RouteUpdated(
    string Fleet,
    long Version,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    string Vehicle,
    PlannedRoute Route,
    PlannedRoute[]? Later
) : FleetMessage("route.updated", Fleet, "route");

internal sealed record EventRejected(
    string Fleet,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Id,
    RejectionCode Code,
    InputError[] Errors
) : FleetMessage("event.rejected", Fleet, "rejected");

internal sealed record OrderClosed(
    string Fleet,
    string Order,
    OrderOutcome Outcome,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time
) : FleetMessage("order.closed", Fleet, "order")
{
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string? Vehicle { get; init; }

    [JsonConverter(typeof(UtcTimeConverter))]
    public double? PickedUp { get; init; }

    [JsonConverter(typeof(UtcTimeConverter))]
    public double? Start { get; init; }

    [JsonConverter(typeof(UtcTimeConverter))]
    public double? End { get; init; }
    public double Late { get; init; }

    /// <summary>The goods are still on <see cref="Vehicle"/>.</summary>
    public bool OnBoard { get; init; }

    /// <summary>Of its delivery, or else its pickup.</summary>
    public Place? Place { get; init; }
    public JsonElement? Meta { get; init; }
}

[JsonConverter(typeof(KebabEnumConverter<OrderOutcome>))]
internal enum OrderOutcome
{
    Served,
    Failed,
    Cancelled,
}

[JsonConverter(typeof(KebabEnumConverter<RejectionCode>))]
internal enum RejectionCode
{
    Malformed,
    Invalid,
    Unknown,
    Duplicate,
    Conflict,
    Internal,
    Limit,
}
