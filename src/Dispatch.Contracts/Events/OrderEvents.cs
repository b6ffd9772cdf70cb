namespace Dispatch.Contracts;

internal sealed record OrderPlaced(Order Order) : FleetEvent;

internal sealed record OrderChanged(Order Order) : FleetEvent;

internal sealed record OrderCancelled(string Order) : FleetEvent;

/// <summary>Failed or stranded goods have moved to a place, or onto another vehicle.</summary>
internal sealed record OrderUnloaded(string Order, Place? Place = null, string? Vehicle = null) : FleetEvent;

/// <summary><paramref name="Position"/> counts the vehicle's remaining pickups and deliveries from 0.</summary>
internal sealed record OrderPinned(string Order, string Vehicle, int? Position = null) : FleetEvent;

internal sealed record OrderUnpinned(string Order) : FleetEvent;

internal sealed record CityAdded(City City) : FleetEvent;

internal sealed record CityMoved(City City) : FleetEvent;

internal sealed record CityRemoved(string City) : FleetEvent;
