using Dispatch.Contracts.Model;

namespace Dispatch.Formats.Problems;

/// <summary>A request in VROOM's format, as it was given. Each part has the JSON path that its errors name.</summary>
internal sealed record VroomRequest(
    VroomVehicle[] Vehicles,
    VroomOrder[] Orders,
    IReadOnlyDictionary<string, VroomMatrices> Matrices,
    VroomOptions Options
)
{
    public IEnumerable<VroomTask> Tasks => Orders.SelectMany(order => order.Tasks);

    /// <summary>The vehicles' starts and ends, and then the tasks' locations.</summary>
    public IEnumerable<VroomLocation> Locations =>
        Vehicles
            .SelectMany(vehicle => new[] { vehicle.Start, vehicle.End })
            .OfType<VroomLocation>()
            .Concat(Tasks.Select(task => task.Location));

    /// <summary>Whether the answer reports distances.</summary>
    public bool WantsDistances =>
        Options.Geometry
        || Vehicles.Any(vehicle => vehicle.Costs.PerKm > 0 || MatricesOf(vehicle)?.Distances is not null);

    /// <summary>The matrices of the vehicle's profile, if the request has any.</summary>
    public VroomMatrices? MatricesOf(VroomVehicle vehicle) => Matrices.GetValueOrDefault(vehicle.Profile);

    /// <summary>Of the matrices that some vehicle uses, those with the fewest rows. Null if there are none.</summary>
    public VroomMatrices? SmallestMatrices()
    {
        var used = Vehicles.Select(MatricesOf).OfType<VroomMatrices>();
        return used.Where(matrices => matrices.Given.Any()).MinBy(matrices => matrices.Size);
    }

    /// <summary>Each <c>type</c> that some vehicle has. Null stands for the vehicles that have none.</summary>
    public string?[] VehicleTypes() => [.. Vehicles.Select(vehicle => vehicle.Type).Distinct()];
}

/// <summary>The options of VROOM's HTTP server: g, c, l, t and x.</summary>
/// <param name="Geometry">The answer has the shape of each route.</param>
/// <param name="PlanMode">The vehicles' steps are the routes, which are only timed and checked.</param>
/// <param name="Seconds">The time limit.</param>
/// <param name="Threads">The number of threads.</param>
/// <param name="Exploration">How hard to search, from 0 to 5.</param>
internal sealed record VroomOptions(
    bool Geometry = false,
    bool PlanMode = false,
    double? Seconds = null,
    int? Threads = null,
    int? Exploration = null
);

/// <summary>The matrices of one profile, such as "car".</summary>
internal sealed record VroomMatrices(string Path, double[][]? Durations, double[][]? Distances, double[][]? Costs)
{
    /// <summary>Those of the three that are given.</summary>
    public IEnumerable<double[][]> Given => new[] { Durations, Distances, Costs }.OfType<double[][]>();

    /// <summary>The number of rows that all of them have. At least one must be given.</summary>
    public int Size => Given.Min(matrix => matrix.Length);
}

/// <summary>A row of the matrices, <paramref name="Coordinates"/> (lon and lat), or both.</summary>
internal sealed record VroomLocation(string Path, int? Index, double[]? Coordinates)
{
    public string IndexPath => $"{Path}_index";
}

/// <summary>What happens at a step of a route. A job, a pickup and a delivery are tasks.</summary>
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

/// <summary>The work at one location: a job, or one end of a shipment. Its id is unique within its type.</summary>
internal sealed record VroomTask(
    string Path,
    VroomStepType Type,
    ulong Id,
    VroomLocation Location,
    Window[] Windows,
    string? Description
)
{
    public required DurationByType Setup { get; init; }

    public required DurationByType Service { get; init; }

    /// <summary>What leaves the vehicle here.</summary>
    public required double[] Delivery { get; init; }

    /// <summary>What enters the vehicle here.</summary>
    public required double[] Pickup { get; init; }

    public bool DeliversGoods => Delivery.Any(amount => amount > 0);

    public bool PicksUpGoods => Pickup.Any(amount => amount > 0);
}

/// <summary>A duration that may differ with the type of the vehicle.</summary>
internal sealed record DurationByType(double Usual, IReadOnlyDictionary<string, double> PerType)
{
    public double For(string? type) => type is not null && PerType.TryGetValue(type, out var own) ? own : Usual;

    public bool DiffersAmong(string?[] types) => types.DistinctBy(For).Count() > 1;
}

/// <summary>A vehicle of a request. It has a start, an end or both.</summary>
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
    public const string DefaultProfile = "car";

    /// <summary>Chooses the vehicle's matrices, or the road server's way of travelling.</summary>
    public required string Profile { get; init; }

    /// <summary>Chooses among a task's durations.</summary>
    public string? Type { get; init; }

    public string? Description { get; init; }

    public double SpeedFactor { get; init; } = 1;

    /// <summary>Travel times are multiplied by this: the inverse of the speed factor, to two decimals.</summary>
    public double TravelTimeFactor => Math.Round(1 / SpeedFactor * 100, MidpointRounding.AwayFromZero) / 100;

    public int? MaxTasks { get; init; }

    public double? MaxTravelTime { get; init; }

    public double? MaxDistance { get; init; }

    /// <summary>In the order in which they are taken.</summary>
    public VroomBreak[] Breaks { get; init; } = [];

    /// <summary>The route that the request gives this vehicle, if any.</summary>
    public VroomStep[] Steps { get; init; } = [];
}

/// <summary>What a vehicle costs: for being used, for driving, and for the time that it spends on tasks.</summary>
internal sealed record VroomCosts(
    double Fixed = 0,
    double PerHour = VroomCosts.DefaultPerHour,
    double PerKm = 0,
    double PerTaskHour = 0
)
{
    public const double DefaultPerHour = 3600;
}

/// <summary>A driver's break, which may be taken only with at most <paramref name="MaxLoad"/> on board.</summary>
internal sealed record VroomBreak(
    string Path,
    ulong Id,
    Window[] Windows,
    double Service,
    double[]? MaxLoad,
    string? Description
);

/// <summary>A step of a given route. In plan mode its service must start within <paramref name="Bounds"/>.</summary>
internal sealed record VroomStep(string Path, VroomStepType Type, ulong Id, Window Bounds)
{
    public bool IsTask => Type is VroomStepType.Job or VroomStepType.Pickup or VroomStepType.Delivery;
}
