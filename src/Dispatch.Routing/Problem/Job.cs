using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>What is left to do for one order, and what ties it down.</summary>
internal sealed record Job(Order Order)
{
    public string Id => Order.Id;

    /// <summary>Only this vehicle may serve it, and keeps it even if that makes it late.</summary>
    public string? Vehicle { get; init; }

    /// <summary>Only this shift of <see cref="Vehicle"/> may serve it.</summary>
    public int? Shift { get; init; }

    /// <summary>The goods are loaded, so only the delivery is left.</summary>
    public bool OnBoard { get; init; }

    /// <summary>It is being loaded for the vehicle's next trip.</summary>
    public bool Reserved { get; init; }

    /// <summary>A plain visit, which any vehicle can make wherever it is.</summary>
    public bool NeedsNoGoods { get; init; }

    /// <summary>Where its first stop is pinned among the route's pickups and deliveries, from 0.</summary>
    public int? Position { get; init; }

    public bool IsCommitted => Vehicle is not null;

    public bool IsLoaded => OnBoard || Reserved;

    public bool IsShipment => Order.Pickup is not null && Order.Delivery is not null && !OnBoard;

    /// <summary>Its goods have yet to be loaded at a depot.</summary>
    public bool LoadsAtDepot => Order.Pickup is null && !OnBoard && !NeedsNoGoods;

    public StopKind[] Stops => IsShipment ? [StopKind.Pickup, StopKind.Delivery] : [Order.Delivery is null ? StopKind.Pickup : StopKind.Delivery];

    public static Job Visiting(City city) => new(new Order(city.Id) { Delivery = new Visit(city.Place), Meta = city.Meta }) { NeedsNoGoods = true };
}
