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

    /// <summary>What a delivery from the depot collects in exchange, and takes to the route's end. Only a static solve has it.</summary>
    public double[] Returns { get; init; } = [];

    /// <summary>Leaving it out counts this many times.</summary>
    public int Weight { get; init; } = 1;

    /// <summary>For each of its <see cref="Stops"/>, the work by <see cref="ExtraRules.Type"/>. The visit then has the least of them.</summary>
    public Work[][]? WorkByType { get; init; }

    public bool IsCommitted => Vehicle is not null;

    public bool IsLoaded => OnBoard || Reserved;

    public bool IsShipment => Order.Pickup is not null && Order.Delivery is not null && !OnBoard;

    /// <summary>Its goods have yet to be loaded at a depot.</summary>
    public bool LoadsAtDepot => Order.Pickup is null && !OnBoard && !NeedsNoGoods;

    public StopKind[] Stops =>
        IsShipment
            ? [StopKind.Pickup, StopKind.Delivery]
            : [Order.Delivery is null ? StopKind.Pickup : StopKind.Delivery];

    public Work WorkOf(StopKind kind, Vehicle vehicle) =>
        WorkByType is not null && vehicle.Extra?.Type is { } type
            ? WorkByType[IsShipment && kind == StopKind.Delivery ? 1 : 0][type]
            : new Work(Order.VisitOf(kind)!.Setup, Order.VisitOf(kind)!.Service);

    public static Job Visiting(City city) =>
        new(new Order(city.Id) { Delivery = new Visit(city.Place), Meta = city.Meta }) { NeedsNoGoods = true };
}

internal readonly record struct Work(double Setup, double Service);
