namespace Dispatch.Live.Planning;

/// <summary>Planning that has vehicles and routes, which it may divide among several planners.</summary>
internal interface IRoutePlanning : IPlanning
{
    /// <summary>The part that a new order would go to.</summary>
    RoutePlanning ForNewOrders { get; }

    /// <summary>The part that has the vehicle's current route.</summary>
    RoutePlanning ForVehicle(string vehicle);
}
