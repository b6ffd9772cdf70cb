using System.Text.Json;
using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>A fleet's whole plan.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Version">Only ever rises.</param>
/// <param name="Time">The fleet's time when the plan was made.</param>
/// <param name="EventsApplied">How many accepted events the plan reflects.</param>
[Published("plan.updated", topic: "plan"), Public("PlanUpdated")]
internal sealed record Plan(
    string Fleet,
    long Version,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    long EventsApplied
) : FleetMessage(Fleet), IPlanMessage
{
    /// <summary>The work that is still to do. A tour has none.</summary>
    public PlannedRoute[]? Routes { get; init; }

    /// <summary>In tour mode, the cities' ids in order.</summary>
    public string[]? Tour { get; init; }

    /// <summary>The <c>meta</c> of a tour's cities, by id.</summary>
    public Dictionary<string, JsonElement>? Meta { get; init; }

    /// <summary>
    /// On real roads, a tour's legs as encoded polylines: from each city to the next. Null where none is known.
    /// </summary>
    public string?[]? Shapes { get; init; }

    /// <summary>Set while some legs of a fleet on real roads are not measured.</summary>
    public Estimates? Estimates { get; init; }

    /// <summary>With waves: when vehicles next leave the depot.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public double? NextWave { get; init; }

    /// <summary>The orders that are in no route.</summary>
    public Unassigned[] Unassigned { get; init; } = [];

    /// <summary>What a dispatcher should look at, in the order in which it was raised.</summary>
    public Alert[] Alerts { get; init; } = [];

    /// <summary>Sums over the routes.</summary>
    public PlanTotals Totals { get; init; } = new(0, 0, 0, 0, 0);

    /// <summary>The orders whose vehicle differs from the last plan's.</summary>
    public PlanChange[] Changes { get; init; } = [];
}

/// <summary>How much of a plan on real roads rests on legs that are not measured.</summary>
/// <param name="Places">Legs to and from this many places are estimates.</param>
/// <param name="Detail">The reason, for people.</param>
[Public("PlanEstimates")]
internal sealed record Estimates(int Places, string Detail);

/// <summary>Sums over a plan's routes.</summary>
/// <param name="Cost">What they cost.</param>
/// <param name="Distance">In metres.</param>
/// <param name="Driving">In seconds.</param>
/// <param name="Vehicles">How many vehicles are used.</param>
/// <param name="Late">In seconds, summed over the stops.</param>
[Public("PlanSums")]
internal sealed record PlanTotals(
    [property: JsonConverter(typeof(AmountConverter))] double Cost,
    [property: JsonConverter(typeof(AmountConverter))] double Distance,
    [property: JsonConverter(typeof(AmountConverter))] double Driving,
    int Vehicles,
    [property: JsonConverter(typeof(AmountConverter))] double Late
);

/// <summary>An order whose vehicle has changed.</summary>
/// <param name="Order">The order's id.</param>
/// <param name="From">The vehicle that had it, if any.</param>
/// <param name="To">The vehicle that has it now, if any.</param>
[Public("PlanOrderChange")]
internal sealed record PlanChange(
    string Order,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? From,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? To
);
