using System.Text.Json.Serialization;
using Dispatch.Formats.Problems;

namespace Dispatch.Solving.Vroom;

/// <summary>One vehicle's route in a VROOM answer.</summary>
internal sealed record VroomRoute : VroomTotals
{
    public VroomRoute(VroomTotals totals)
        : base(totals) { }

    [JsonPropertyOrder(-1)]
    public required ulong Vehicle { get; init; }

    public string? Description { get; init; }

    [JsonPropertyOrder(1)]
    public required VroomRouteStep[] Steps { get; init; }

    [JsonPropertyOrder(2)]
    public string? Geometry { get; init; }
}

/// <summary>
/// A step of a route in a VROOM answer. <paramref name="Duration"/> and <see cref="Distance"/> are running totals of
/// driving.
/// </summary>
internal sealed record VroomRouteStep(
    VroomStepType Type,
    ulong? Id,
    long Arrival,
    long Duration,
    long Setup,
    long Service,
    long WaitingTime
)
{
    /// <summary>VROOM's old name for a task's id.</summary>
    public ulong? Job => Type == VroomStepType.Break ? null : Id;

    public string? Description { get; init; }
    public double[]? Location { get; init; }
    public int? LocationIndex { get; init; }
    public double[]? Load { get; init; }
    public long? Distance { get; init; }
    public VroomViolation[] Violations { get; init; } = [];
}
