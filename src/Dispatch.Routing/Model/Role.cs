namespace Dispatch.Routing.Model;

/// <summary>What a vehicle does at a node. All roles after <see cref="Reload"/> are stops of orders.</summary>
internal enum Role : byte
{
    /// <summary>Either end of a route.</summary>
    End,

    /// <summary>A return to the depot between two trips.</summary>
    Reload,

    /// <summary>A delivery whose goods are still at the depot.</summary>
    Drop,

    /// <summary>A delivery whose goods are on board, or that needs none.</summary>
    Carried,

    /// <summary>A pickup that goes to the depot.</summary>
    Collect,

    /// <summary>A shipment's first stop.</summary>
    Pickup,

    /// <summary>A shipment's second stop.</summary>
    Delivery,
}
