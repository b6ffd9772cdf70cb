using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>A request in VROOM's format, as it was given. Each part has the JSON path that its errors name.</summary>
internal sealed record VroomRequest(
    VroomVehicle[] Vehicles,
    VroomOrder[] Orders,
    IReadOnlyDictionary<string, VroomMatrices> Matrices,
    VroomOptions Options
)
{
    /// <summary>VROOM's numbers are unsigned 32-bit integers.</summary>
    public const double Largest = uint.MaxValue;

    public IEnumerable<VroomTask> Tasks => Orders.SelectMany(order => order.Tasks);

    public IEnumerable<VroomLocation> Locations =>
        Vehicles
            .SelectMany(vehicle => new[] { vehicle.Start, vehicle.End })
            .OfType<VroomLocation>()
            .Concat(Tasks.Select(task => task.Location));

    public bool WantsDistances =>
        Options.Geometry
        || Vehicles.Any(vehicle =>
            vehicle.Costs.PerKm > 0 || Matrices.GetValueOrDefault(vehicle.Profile)?.Distances is not null
        );
}

/// <summary>The options of VROOM's HTTP server: g, c, l, t and x.</summary>
internal sealed record VroomOptions(
    bool Geometry = false,
    bool PlanMode = false,
    double? Seconds = null,
    int? Threads = null,
    int? Exploration = null
);

internal sealed record VroomMatrices(string Path, double[][]? Durations, double[][]? Distances, double[][]? Costs);

/// <summary><paramref name="Coordinates"/> are lon and lat. The index's path is <paramref name="Path"/> with "_index".</summary>
internal sealed record VroomLocation(string Path, int? Index, double[]? Coordinates);

internal enum VroomStepType
{
    Start,
    Job,
    Pickup,
    Delivery,
    Break,
    End,
}

/// <summary>A job, which has one task, or a shipment, which has its pickup and its delivery.</summary>
internal sealed record VroomOrder(string Path, VroomTask[] Tasks, string[] Skills, int Priority)
{
    /// <summary>Its id in Dispatch's own results. A job and a pickup may share a number.</summary>
    public string Id => Tasks.Length == 1 ? $"{Tasks[0].Id}" : $"shipment-{Tasks[0].Id}";
}

internal sealed record VroomTask(
    string Path,
    VroomStepType Type,
    ulong Id,
    VroomLocation Location,
    Window[] Windows,
    string? Description
)
{
    public required TimesByType Setup { get; init; }
    public required TimesByType Service { get; init; }

    /// <summary>What leaves the vehicle here, and what enters it.</summary>
    public required double[] Delivery { get; init; }
    public required double[] Pickup { get; init; }
}

internal sealed record TimesByType(double Usual, IReadOnlyDictionary<string, double> PerType)
{
    public double For(string? type) => type is not null && PerType.TryGetValue(type, out var own) ? own : Usual;
}

internal sealed record VroomVehicle(
    string Path,
    ulong Id,
    VroomLocation? Start,
    VroomLocation? End,
    double[] Capacity,
    string[] Skills,
    Window? Shift,
    VroomCosts Costs
)
{
    public const string UsualProfile = "car";

    public required string Profile { get; init; }
    public string? Type { get; init; }
    public string? Description { get; init; }
    public double SpeedFactor { get; init; } = 1;

    /// <summary>Travel times are multiplied by this: the inverse of the speed factor, to two decimals.</summary>
    public double Pace => Math.Round(1 / SpeedFactor * 100, MidpointRounding.AwayFromZero) / 100;
    public int? MaxTasks { get; init; }
    public double? MaxTravelTime { get; init; }
    public double? MaxDistance { get; init; }

    /// <summary>In the order in which they are taken.</summary>
    public VroomBreak[] Breaks { get; init; } = [];
    public VroomStep[] Steps { get; init; } = [];
}

internal sealed record VroomCosts(
    double Fixed = 0,
    double PerHour = VroomCosts.UsualPerHour,
    double PerKm = 0,
    double PerTaskHour = 0
)
{
    public const double UsualPerHour = 3600;
}

internal sealed record VroomBreak(
    string Path,
    ulong Id,
    Window[] Windows,
    double Service,
    double[]? MaxLoad,
    string? Description
);

/// <summary>A step of a given route. In plan mode its service must start within <paramref name="Bounds"/>.</summary>
internal sealed record VroomStep(string Path, VroomStepType Type, ulong Id, Window Bounds);

internal static class VroomMeta
{
    /// <summary>A description as the <c>meta</c> of an order or a vehicle.</summary>
    public static JsonElement? Of(string? description) =>
        description is null
            ? null
            : JsonSerializer.SerializeToElement(
                new Dictionary<string, string> { ["description"] = description },
                Json.Options
            );
}
