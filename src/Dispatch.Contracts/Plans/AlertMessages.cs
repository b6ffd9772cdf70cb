using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>A plan has a new alert.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Version">The version of the first plan that has it.</param>
/// <param name="Time">The fleet's time when that plan was made.</param>
/// <param name="Kind">What is wrong, for programs.</param>
/// <param name="Vehicle">The vehicle's id, if it is about one.</param>
/// <param name="Order">The order's id, if it is about one.</param>
/// <param name="Since">When the trouble began, or was first foreseen.</param>
/// <param name="Detail">What is wrong, for people.</param>
[Published("alert.raised", topic: "alert"), Public("PublishedRaisedAlert")]
internal sealed record AlertRaised(
    string Fleet,
    long Version,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    AlertKind Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Vehicle,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Order,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Since,
    string Detail
) : FleetMessage(Fleet)
{
    public static AlertRaised In(Plan plan, Alert alert) =>
        new(plan.Fleet, plan.Version, plan.Time, alert.Kind, alert.Vehicle, alert.Order, alert.Since, alert.Detail);
}

/// <summary>An alert no longer holds. Its fields are as in the last plan that had it.</summary>
/// <param name="Fleet">The fleet's name.</param>
/// <param name="Version">The version of the first plan that lacks it.</param>
/// <param name="Time">The fleet's time when that plan was made.</param>
/// <param name="Kind">What is wrong, for programs.</param>
/// <param name="Vehicle">The vehicle's id, if it is about one.</param>
/// <param name="Order">The order's id, if it is about one.</param>
/// <param name="Since">When the trouble began, or was first foreseen.</param>
/// <param name="Detail">What is wrong, for people.</param>
[Published("alert.cleared", topic: "alert"), Public("PublishedClearedAlert")]
internal sealed record AlertCleared(
    string Fleet,
    long Version,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Time,
    AlertKind Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Vehicle,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Order,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Since,
    string Detail
) : FleetMessage(Fleet)
{
    public static AlertCleared In(Plan plan, Alert alert) =>
        new(plan.Fleet, plan.Version, plan.Time, alert.Kind, alert.Vehicle, alert.Order, alert.Since, alert.Detail);
}
