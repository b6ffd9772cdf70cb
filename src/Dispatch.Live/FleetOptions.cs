using Dispatch.Contracts.Events;
using Dispatch.Live.Planning;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live;

/// <summary>
/// What a host decides for its fleets. <paramref name="ForcedClock"/> overrules a fleet's own setting.
/// </summary>
internal sealed record FleetOptions(
    long Seed = 1,
    int Threads = 1,
    ClockKind? ForcedClock = null,
    IRoadServer? RoadServer = null
)
{
    public LagAllowance Lag { get; init; } = LagAllowance.Usual;
}
