using Dispatch.Contracts.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Futures;

/// <summary>
/// Gives a bit to each thing that some order asks of its vehicle: a skill, or to be based at a depot. Beyond 64 some
/// share a bit, which only blurs the advice.
/// </summary>
internal sealed class Requirements
{
    private const int Bits = 64;

    private readonly OrderedDictionary<Requirement, ulong> bitOf = [];

    public Requirements(IEnumerable<Order> orders)
    {
        foreach (var requirement in orders.SelectMany(RequirementsOf))
            bitOf.TryAdd(requirement, 1UL << (bitOf.Count % Bits));
    }

    public ulong AskedBy(Order order) => MaskOf(RequirementsOf(order));

    public ulong MetBy(Vehicle vehicle) => MaskOf(bitOf.Keys.Where(requirement => requirement.IsMetBy(vehicle)));

    /// <summary>An order that is fetched from its depot is a shipment, which any vehicle can carry.</summary>
    private static IEnumerable<Requirement> RequirementsOf(Order order)
    {
        foreach (var skill in order.Skills)
            yield return new HasSkill(skill);

        if (order is { Depot: not null, Pickup: null })
            yield return new LoadsAt(order.Depot);
        else if (order is { Depot: not null, Delivery: null })
            yield return new UnloadsAt(order.Depot);
    }

    private ulong MaskOf(IEnumerable<Requirement> requirements) =>
        requirements.Aggregate(0UL, (mask, requirement) => mask | bitOf[requirement]);

    private abstract record Requirement
    {
        public abstract bool IsMetBy(Vehicle vehicle);
    }

    private sealed record HasSkill(string Skill) : Requirement
    {
        public override bool IsMetBy(Vehicle vehicle) => vehicle.Skills.Contains(Skill);
    }

    private sealed record LoadsAt(Place Depot) : Requirement
    {
        public override bool IsMetBy(Vehicle vehicle) => Depots.LoadsAt(vehicle, Depot);
    }

    /// <summary>A trip in a wave has no reload.</summary>
    private sealed record UnloadsAt(Place Depot) : Requirement
    {
        public override bool IsMetBy(Vehicle vehicle) => Depots.UnloadsAt(vehicle with { Reload = null }, Depot);
    }
}
