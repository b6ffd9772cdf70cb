using System.Text.Json;
using System.Text.Json.Serialization;

namespace Dispatch.Contracts;

/// <summary>A vehicle. A null <paramref name="End"/> is an open route, which finishes at its last stop.</summary>
internal sealed record Vehicle(
    string Id,
    Place Start,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] Place? End
)
{
    /// <summary>In order and apart. None means any time.</summary>
    public Window[] Shifts { get; init; } = [];

    /// <summary>A dimension that is not listed is unlimited.</summary>
    public double[] Capacity { get; init; } = [];
    public string[] Skills { get; init; } = [];
    public double SpeedFactor { get; init; } = 1;
    public DriverBreak[] Breaks { get; init; } = [];
    public double? MaxDuration { get; init; }
    public double? MaxDistance { get; init; }
    public int? MaxStops { get; init; }
    public Reload? Reload { get; init; }
    public Costs Costs { get; init; } = Costs.Default;
    public JsonElement? Meta { get; init; }
    internal ExtraRules? Extra { get; init; }

    public double CapacityIn(int dimension) =>
        dimension < Capacity.Length ? Capacity[dimension] : double.PositiveInfinity;

    public Window[] ShiftsOrAlways() => Shifts.Length > 0 ? Shifts : [Window.Always];
}

internal sealed record DriverBreak(string Id, double Service, Window[] Windows)
{
    /// <summary>With <see cref="ExtraRules.RestsMidLeg"/>: the most that may be on board during it.</summary>
    internal double[]? MaxLoad { get; init; }
}

internal sealed record Reload(double Service);

internal sealed record Costs(double Fixed = 0, double PerKm = 0, double PerHour = 3600, double PerDutyHour = 0)
{
    /// <summary>Cost is seconds of driving.</summary>
    public static Costs Default { get; } = new();
}
