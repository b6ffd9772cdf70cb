using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Live.Tracking;

namespace Dispatch.Live.Planning;

/// <summary>The places of a fleet's vehicles and orders, and how they differ from those that the planner has.</summary>
internal sealed class UsedPlaces(FleetFacts facts)
{
    private readonly Dictionary<Place, int> uses = [];
    private readonly Dictionary<string, Place[]> placesByVehicle = [];
    private readonly Dictionary<string, Place[]> placesByOrder = [];

    // Since the planner was last given the places.
    private readonly HashSet<Place> gained = [];
    private readonly HashSet<Place> lost = [];

    private long? vehiclesRead;
    private long? ordersRead;

    public IEnumerable<Place> All => uses.Keys;

    /// <summary>Those that the planner does not have.</summary>
    public IEnumerable<Place> Gained => gained;

    public int Count => uses.Count;

    public static IEnumerable<Place> Of(Order order) =>
        new[] { order.Pickup?.Place, order.Delivery?.Place, order.Depot }.OfType<Place>();

    public bool Contains(Place place) => uses.ContainsKey(place);

    public bool WasPlanned(Place place) => Contains(place) ? !gained.Contains(place) : lost.Contains(place);

    /// <summary>Takes in the vehicles and orders that have been touched.</summary>
    public void CatchUp()
    {
        CatchUp(facts.Vehicles, ref vehiclesRead, placesByVehicle, Of);
        CatchUp(facts.Orders, ref ordersRead, placesByOrder, order => Of(order.Spec));
    }

    public void NotePlanned()
    {
        gained.Clear();
        lost.Clear();
    }

    /// <summary>A position on a leg is not among them: the leg's own pace times what is left of it.</summary>
    private static IEnumerable<Place> Of(VehicleFacts vehicle) =>
        new[] { vehicle.Spec.Start, vehicle.Spec.End, vehicle.Origin(), vehicle.Target?.Place }.OfType<Place>();

    private void CatchUp<T>(
        FactTable<T> table,
        ref long? position,
        Dictionary<string, Place[]> placesById,
        Func<T, IEnumerable<Place>> placesOf
    )
        where T : Fact
    {
        foreach (var id in table.Touches.Read(ref position) ?? [.. placesById.Keys, .. table.Keys])
        {
            placesById.Remove(id, out var former);
            if (table.TryGetValue(id, out var fact))
            {
                placesById[id] = [.. placesOf(fact)];
                Array.ForEach(placesById[id], Use);
            }
            Array.ForEach(former ?? [], Release);
        }
    }

    private void Use(Place place)
    {
        uses[place] = uses.GetValueOrDefault(place) + 1;
        if (uses[place] == 1 && !lost.Remove(place))
            gained.Add(place);
    }

    private void Release(Place place)
    {
        uses[place]--;
        if (uses[place] > 0)
            return;

        uses.Remove(place);
        if (!gained.Remove(place))
            lost.Add(place);
    }
}
