using Dispatch.Colony;
using Dispatch.Contracts.Model;

namespace Dispatch.Simulator.Drivers;

/// <summary>What all drivers share: the roads, the orders as placed, and the record of their trips.</summary>
internal sealed class SimulatedWorld(ActualRoads roads, Rng rng)
{
    public ActualRoads Roads => roads;

    public Rng Rng => rng;

    public Dictionary<string, Order> Orders { get; } = [];

    /// <summary>The stops that drivers have made or begun, whether or not the fleet knows.</summary>
    public HashSet<(string Order, StopKind Kind)> StopsMade { get; } = [];

    public List<ExecutedTrip> Trips { get; } = [];
}
