using Dispatch.Roads.Maps;

namespace Dispatch.Roads.Matching;

/// <summary>A position that a phone reported. It is stored, so its names are part of the stored format.</summary>
/// <param name="Point">Where it says that it was.</param>
/// <param name="Time">When.</param>
/// <param name="Error">The metres by which it is usually off, along each axis.</param>
/// <param name="Heading">In degrees clockwise from north, if it was moving and said so.</param>
internal sealed record Fix(GeoPoint Point, double Time, double Error, double? Heading = null)
{
    public double MetresTo(GeoPoint other) => Point.To(other).Length;
}
