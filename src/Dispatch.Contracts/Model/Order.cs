using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>Goods to deliver from the depot, to collect, or (with both visits) to carry from one place to another.</summary>
internal sealed record Order(string Id)
{
    public double[] Load { get; init; } = [];
    public string[] Skills { get; init; } = [];
    public int Priority { get; init; }
    public double? Prize { get; init; }
    public double? ReadyAt { get; init; }
    public Visit? Pickup { get; init; }
    public Visit? Delivery { get; init; }
    public JsonElement? Meta { get; init; }

    public Visit? VisitOf(StopKind kind) =>
        kind == StopKind.Pickup ? Pickup
        : kind == StopKind.Delivery ? Delivery
        : null;

    public double LoadIn(int dimension) => dimension < Load.Length ? Load[dimension] : 0;
}

internal sealed record Visit(Place Place)
{
    /// <summary>By default a second of lateness costs as much as a second of driving.</summary>
    public const double DefaultLatePerHour = 3600;

    public double Service { get; init; }
    public double Setup { get; init; }

    /// <summary>In order and apart. None means any time.</summary>
    public Window[] Windows { get; init; } = [];
    public double? MaxLate { get; init; }
    public double? LatePerHour { get; init; }

    /// <summary>Steers the search towards an early start. It is a preference, and no part of a plan's cost.</summary>
    public double UrgencyPerHour { get; init; }
}

[JsonConverter(typeof(KebabEnumConverter<StopKind>))]
internal enum StopKind
{
    Delivery,
    Pickup,
    Break,
    Reload,
}
