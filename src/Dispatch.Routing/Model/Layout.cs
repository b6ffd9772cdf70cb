namespace Dispatch.Routing;

// The flat records that the hot loops read. A node is a stable slot: a stop, a reload, or either end of a route.

/// <summary>What a node is. Windows are widened to one, so for rich stops they only screen.</summary>
internal struct Site
{
    public Point Point;
    public double Open;
    public double Close;
    public double Service;

    /// <summary>The first dimension of what it takes from the depot, and of what it brings back.</summary>
    public double Drop;
    public double Collect;

    /// <summary>A shipment's other stop, or -1.</summary>
    public int Partner;

    /// <summary>The route whose driver expects it, or -1.</summary>
    public int Expected;
    public Role Role;

    /// <summary>Not every vehicle may serve it.</summary>
    public bool Picky;

    public readonly bool IsStop => Role > Role.Reload;
}

internal enum Role : byte
{
    End,
    Reload,

    /// <summary>A delivery whose goods are still at the depot.</summary>
    Drop,

    /// <summary>A delivery whose goods are on board, or that needs none.</summary>
    Carried,

    /// <summary>A pickup that goes to the depot.</summary>
    Collect,
    Pickup,
    Delivery,
}

/// <summary>Where a node is in the current solution.</summary>
internal struct Link
{
    public int Next;
    public int Previous;

    /// <summary>Its route or, while it is in none, the complement of the ant that may place it.</summary>
    public int Route;

    /// <summary>The edit that last saved this record for undoing.</summary>
    public long Stamp;
    public double LegOut;
    public double LegIn;

    /// <summary>The earliest time to leave it, and the latest time to reach it that keeps the rest of the route on time.</summary>
    public double Leave;
    public double Latest;
}

internal struct RouteState
{
    /// <summary>Capacity left in the first dimension.</summary>
    public double DropRoom;
    public double CollectRoom;

    /// <summary>Cost, and least seconds, for each unit of length.</summary>
    public double Rate;
    public double Pace;
    public int Owner;
    public int Count;

    /// <summary>It has rules that the O(1) checks cannot settle, so a change must be priced by walking it.</summary>
    public bool Walked;

    /// <summary>It does not take every order.</summary>
    public bool Picky;

    /// <summary>Using it adds a vehicle, and the objective counts vehicles.</summary>
    public bool Counted;
    public bool InUse;
    public int Start;
    public int End;
    public long Stamp;
    public double Fixed;

    /// <summary>The sum of its legs. Only a route that is not walked is priced by it.</summary>
    public double Length;
    public Price Price;
}
