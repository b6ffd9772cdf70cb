using Dispatch.Colony;
using Dispatch.Contracts.Model;

namespace Dispatch.Simulator.Drivers;

/// <summary>What all drivers share: the roads, the orders as placed, and the record of their trips.</summary>
internal sealed class SimulatedWorld(ActualRoads roads, Rng rng)
{
    public ActualRoads Roads => roads;

    public Rng Rng => rng;

    public Dictionary<string, Order> Orders { get; } = [];

    public List<ExecutedTrip> Trips { get; } = [];
}
