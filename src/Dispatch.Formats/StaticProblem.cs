using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

/// <summary>A problem as read from a file. <paramref name="Kind"/> is its name for <c>--problem</c>.</summary>
internal abstract record StaticProblem(string Kind)
{
    /// <summary>Dispatch's own JSON, whose results have a plan and whose ids are text.</summary>
    public bool IsOwnFormat { get; init; }

    /// <summary>What the user should hear about how the file was read.</summary>
    public string[] Notes { get; init; } = [];
}

/// <summary>A problem with places, and travel between them.</summary>
internal abstract record TravelProblem(string Kind, Roads Roads) : StaticProblem(Kind);

internal sealed record TourProblem(string Kind, Roads Roads, City[] Cities) : TravelProblem(Kind, Roads);

internal sealed record RoutingProblem(string Kind, Roads Roads, Vehicle[] Vehicles, Job[] Jobs)
    : TravelProblem(Kind, Roads)
{
    /// <summary>The file's number for each shipment's delivery, by order id. Every other stop is numbered by its order's id.</summary>
    public IReadOnlyDictionary<string, string> DeliveryNodes { get; init; } = new Dictionary<string, string>();

    /// <summary>What a node's number in a <c>.sol</c> file is less than its id.</summary>
    public int SolOffset { get; init; }

    /// <summary>All vehicles are alike, so a result may number its routes from 1 with no gaps.</summary>
    public bool HasUniformFleet { get; init; }

    /// <summary>Nobody said how many vehicles there are, so there is one for each order.</summary>
    public bool HasOpenFleet { get; init; }

    /// <summary>Set for an order table, whose results spell times as it does.</summary>
    public TableClock? Clock { get; init; }

    /// <summary>Set for a VROOM request.</summary>
    public VroomProblem? Vroom { get; init; }

    /// <summary>Where the search starts.</summary>
    public GivenRoute[] GivenRoutes { get; init; } = [];

    /// <summary>The kind of a problem whose file does not name one.</summary>
    public static string KindOf(Roads roads, Job[] jobs) =>
        jobs.Any(job => job.IsShipment) ? "pdptw"
        : roads.VariesWithTime ? "tdvrptw"
        : jobs.Any(job => (job.Order.Pickup ?? job.Order.Delivery)?.Windows.Length > 0) ? "vrptw"
        : "cvrp";

    public string NodeOf(Job job, StopKind kind) =>
        kind == StopKind.Delivery && DeliveryNodes.TryGetValue(job.Id, out var node) ? node : job.Id;

    public static Vehicle[] Fleet(int count, Vehicle template) =>
        [.. Enumerable.Range(1, count).Select(number => template with { Id = number.ToString() })];
}

/// <summary>The stops of a vehicle's first shift.</summary>
internal sealed record GivenRoute(string Vehicle, (string? Order, StopKind Kind)[] Stops);
