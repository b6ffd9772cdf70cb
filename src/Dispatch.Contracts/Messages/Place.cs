namespace Dispatch.Messages;

/// <summary>A point on the globe, a point on a plane, or a row of the travel matrix.</summary>
public sealed partial class Place : WireObject
{
    /// <summary>Degrees north, with <see cref="Lon"/>.</summary>
    public double? Lat { get; init; }

    /// <summary>Degrees east, with <see cref="Lat"/>.</summary>
    public double? Lon { get; init; }

    /// <summary>On the plane, with <see cref="Y"/>.</summary>
    public double? X { get; init; }

    /// <summary>On the plane, with <see cref="X"/>.</summary>
    public double? Y { get; init; }

    /// <summary>The matrix row, from 0.</summary>
    public int? Index { get; init; }
}
