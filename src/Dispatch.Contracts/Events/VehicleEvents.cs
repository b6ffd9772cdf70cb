namespace Dispatch.Contracts;

internal sealed record VehicleAdded(Vehicle Vehicle) : FleetEvent;

internal sealed record VehicleChanged(Vehicle Vehicle) : FleetEvent;

internal sealed record VehicleRemoved(string Vehicle) : FleetEvent;

/// <summary>Fixes the orders of a vehicle's next trip: <paramref name="Orders"/>, or else those planned for it.</summary>
internal sealed record VehicleLoading(string Vehicle, string[]? Orders = null) : FleetEvent
{
    /// <summary>The wave that sent the trip. The fleet fills this in; it is no field of the wire format.</summary>
    public double? Wave { get; init; }
}

/// <summary>The vehicle now heads for a stop or, with no order, for the depot.</summary>
internal sealed record VehicleDeparted(
    string Vehicle,
    string? Order = null,
    StopKind? Kind = null,
    string[]? Loaded = null,
    long? PlanVersion = null
) : FleetEvent
{
    /// <summary>The breaks that its plan puts before that stop. The fleet fills this in; it is no field of the wire format.</summary>
    public int? BreaksFirst { get; init; }
}

internal sealed record VehicleLocated(string Vehicle, Place Place) : FleetEvent;

internal sealed record VehicleReturned(string Vehicle) : FleetEvent;

/// <summary>A driver's word about a stop. A break has no order.</summary>
internal abstract record StopReport(string Vehicle, string? Order, StopKind? Kind) : FleetEvent;

internal sealed record StopStarted(string Vehicle, string? Order, StopKind? Kind = null)
    : StopReport(Vehicle, Order, Kind);

internal sealed record StopCompleted(string Vehicle, string? Order, StopKind? Kind = null)
    : StopReport(Vehicle, Order, Kind);

internal sealed record StopFailed(string Vehicle, string? Order, StopKind? Kind = null)
    : StopReport(Vehicle, Order, Kind);
