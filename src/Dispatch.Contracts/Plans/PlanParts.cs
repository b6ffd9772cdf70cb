using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

internal sealed record PlannedRoute(
    string Vehicle,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Departure,
    [property: JsonConverter(typeof(UtcTimeConverter))] double End,
    [property: JsonConverter(typeof(AmountConverter))] double Distance,
    [property: JsonConverter(typeof(AmountConverter))] double Driving,
    [property: JsonConverter(typeof(AmountConverter))] double Cost,
    [property: JsonPropertyOrder(1)] PlannedStop[] Stops
)
{
    /// <summary>Which of the vehicle's shifts this is, from 0.</summary>
    public int Shift { get; init; }

    /// <summary>What the vehicle carries as it sets out.</summary>
    [JsonIgnore]
    public double[] LoadAtStart { get; init; } = [];

    /// <summary>The last position that the vehicle reported.</summary>
    public Place? Position { get; init; }

    /// <summary>On real roads, its legs as encoded polylines: the one to each stop, and then the one to its end. Null where none is known.</summary>
    [JsonPropertyOrder(2)]
    public string?[]? Shapes { get; init; }
    public JsonElement? Meta { get; init; }
}

/// <summary><paramref name="Load"/> is what the vehicle carries after the stop.</summary>
internal sealed record PlannedStop(
    string? Order,
    StopKind Kind,
    Place Place,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Arrival,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Start,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Departure,
    [property: JsonConverter(typeof(AmountConverter))] double Late,
    double[] Load
)
{
    [JsonConverter(typeof(AmountConverter))]
    public double Wait => Start - Arrival;
    public bool Fixed { get; init; }
    public string? Break { get; init; }
    public JsonElement? Meta { get; init; }
}

internal sealed record Unassigned(string Order, UnassignedReason Reason, string Detail, JsonElement? Meta = null)
{
    /// <summary>Of an order that is held: the last wave that could still serve it.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? LastWave { get; init; }
}

/// <summary>Legs to and from this many places are estimates, for the reason in <paramref name="Detail"/>.</summary>
internal sealed record Estimates(int Places, string Detail);

[JsonConverter(typeof(KebabEnumConverter<UnassignedReason>))]
internal enum UnassignedReason
{
    Capacity,
    Window,
    Skills,
    Unreachable,
    Limit,
    NoVehicle,
    NoRoom,
    Prize,
    Stranded,
    Held,
}

/// <summary><paramref name="Late"/> is in seconds, summed over the stops.</summary>
internal sealed record PlanTotals(
    [property: JsonConverter(typeof(AmountConverter))] double Cost,
    [property: JsonConverter(typeof(AmountConverter))] double Distance,
    [property: JsonConverter(typeof(AmountConverter))] double Driving,
    int Vehicles,
    [property: JsonConverter(typeof(AmountConverter))] double Late
);

internal sealed record PlanChange(
    string Order,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? From,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? To
);
