using Dispatch.Contracts.Model;

namespace Dispatch.Live.Facts;

/// <summary>
/// A vehicle that left the fleet at the time <paramref name="Since"/>, and was last known to be at
/// <paramref name="Place"/>. Its goods can be fetched from there, and it can come back as it was. Its properties are
/// part of the stored format.
/// </summary>
internal sealed record RemovedVehicle(Vehicle Spec, Place Place, double Since)
{
    /// <summary>Beside those that have stranded goods.</summary>
    public const int MostRemembered = 20;

    public static void Remember(VehicleFacts vehicle, double time, FleetFacts facts)
    {
        facts.RemovedVehicles ??= [];
        var removed = facts.RemovedVehicles;
        removed[vehicle.Spec.Id] = new RemovedVehicle(vehicle.Spec, vehicle.Place, time);

        var withGoods = facts.Lookup.StrandedOrders().Select(order => order.StrandedOn!);
        foreach (var id in removed.Keys.Except(withGoods).SkipLast(MostRemembered).ToList())
            removed.Remove(id);
    }
}
