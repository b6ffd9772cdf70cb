namespace Dispatch.Colony.Trails;

/// <summary>What the colony needs to know about the elements of a problem: how near they lie to each other.</summary>
internal interface ISpace
{
    /// <summary>False when elements have no coordinates that bound their remoteness.</summary>
    bool HasCoordinates { get; }

    /// <summary>A distance takes far longer to find than its <see cref="LeastRemoteness"/>.</summary>
    bool HasCostlyDistances => false;

    /// <summary>Symmetric, and the inverse of visibility.</summary>
    double Distance(int a, int b);

    /// <summary>Ranks neighbours. Symmetric, and never less than the distance or the gap along any axis.</summary>
    double Remoteness(int a, int b);

    /// <summary>What coordinates alone say that the remoteness is at least.</summary>
    double LeastRemoteness(int a, int b) => 0;

    /// <summary>The element's position along axis 0, 1 or 2.</summary>
    double Coordinate(int element, int axis);
}
