using Dispatch.Contracts.Model;

namespace Dispatch.Routing.TravelTimes;

/// <summary>How far a vehicle has got on a leg along streets. It is stored, so its names must not change.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Time">When it is there.</param>
/// <param name="Heading">In degrees clockwise from north. Null if it may set off either way.</param>
/// <param name="Metres">What it has driven since its last report.</param>
/// <param name="Shape">That drive, as an encoded polyline.</param>
internal sealed record LegProgress(
    Place Place,
    double Time,
    double? Heading = null,
    double Metres = 0,
    string Shape = ""
)
{
    /// <summary>Null while the vehicle is planned along the empty road's way.</summary>
    public PlannedDetour? Detour { get; init; }
}

/// <summary>The metres of the way that a vehicle is planned to take from its last report to a place.</summary>
internal sealed record PlannedDetour(Place To, double Metres);
