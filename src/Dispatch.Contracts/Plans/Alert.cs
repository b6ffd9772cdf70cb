using System.Text.Json.Serialization;
using Dispatch.Contracts.Description;
using Dispatch.Contracts.Writing;

namespace Dispatch.Contracts.Plans;

/// <summary>Something that a dispatcher should look at. Its kind, vehicle and order together name it.</summary>
/// <param name="Kind">What is wrong, for programs.</param>
/// <param name="Vehicle">The vehicle's id, if it is about one.</param>
/// <param name="Order">The order's id, if it is about one.</param>
/// <param name="Since">When the trouble began, or was first foreseen.</param>
/// <param name="Detail">What is wrong, for people.</param>
[Public("PlanAlert")]
internal sealed record Alert(
    AlertKind Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Vehicle,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Order,
    [property: JsonConverter(typeof(UtcTimeConverter))] double Since,
    string Detail
);

/// <summary>What an alert is about. <c>docs/plans.md</c> explains each.</summary>
[JsonConverter(typeof(KebabEnumConverter<AlertKind>))]
internal enum AlertKind
{
    Silent,
    Late,
    Overtime,
    Overloaded,
    Skipped,
}

/// <summary>Names an alert of a plan.</summary>
internal readonly record struct AlertKey(AlertKind Kind, string? Vehicle, string? Order)
{
    public static AlertKey Of(Alert alert) => new(alert.Kind, alert.Vehicle, alert.Order);
}
