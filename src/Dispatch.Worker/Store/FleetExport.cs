using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>Writes a fleet as the events that would bring an empty one to the same point.</summary>
internal static class FleetExport
{
    /// <summary>JSON Lines, straight from the store. Null if there is no such fleet.</summary>
    public static async Task<byte[]?> ReadAsync(FleetStore store, string name)
    {
        var loaded = await store.LoadAsync(name);
        // Without its plan the fleet builds no planner: the facts are all that is needed.
        var facts = new Fleet(name, new FleetOptions(), loaded.Fleet with { Plan = null }).Facts;
        if (!facts.Exists) return null;
        using var lines = new MemoryStream();
        foreach (var change in Events(name, facts, $"export-{loaded.Head!.Revision:N}"))
        {
            lines.Write(Json.ToBytes(change));
            lines.WriteByte((byte)'\n');
        }
        return lines.ToArray();
    }

    /// <summary>The ids make it harmless to send one export twice. All events have the fleet's present time, which makes them one batch of a replay.</summary>
    public static IEnumerable<FleetEvent> Events(string name, FleetFacts facts, string idPrefix) =>
        Unstamped(facts).Select((change, number) => change with { Fleet = name, Id = $"{idPrefix}-{number}", Time = facts.Now });

    private static IEnumerable<FleetEvent> Unstamped(FleetFacts facts)
    {
        // An area that was set later may leave out orders that were taken before, so it comes last.
        yield return facts.Settings with { ServiceArea = null };
        foreach (var traffic in facts.Traffic.Values) yield return traffic;
        foreach (var change in Stranded(facts)) yield return change;
        foreach (var vehicle in facts.Vehicles.Values) yield return new VehicleAdded(vehicle.Spec);
        var orders = facts.Orders.Values.Where(order => order.StrandedOn is null).ToList();
        foreach (var order in orders) yield return order.IsCity ? new CityAdded(order.AsCity()) : new OrderPlaced(order.Spec);
        var cargo = orders.ToLookup(order => order.Aboard, order => order.Spec.Id);
        foreach (var change in facts.Vehicles.Values.SelectMany(vehicle => Progress(facts, vehicle, [.. cargo[vehicle.Spec.Id]]))) yield return change;
        foreach (var order in facts.Orders.Values.Where(order => order.PinnedTo is not null)) yield return new OrderPinned(order.Spec.Id, order.PinnedTo!, order.PinnedAt);
        foreach (var order in facts.EarlyCancellations.Items.Where(id => !facts.Orders.ContainsKey(id))) yield return new OrderCancelled(order);
        if (facts.Settings.ServiceArea is { } area) yield return new FleetConfigured { ServiceArea = area };
    }

    /// <summary>A vehicle that broke down is added again for just long enough to strand its goods.</summary>
    private static IEnumerable<FleetEvent> Stranded(FleetFacts facts)
    {
        foreach (var goods in facts.Orders.Values.Where(order => order.StrandedOn is not null).GroupBy(order => order.StrandedOn!, order => order.Spec))
        {
            yield return new VehicleAdded(new Vehicle(goods.Key, goods.First().Delivery!.Place, null));
            foreach (var order in goods) yield return new OrderPlaced(order);
            yield return new VehicleDeparted(goods.Key, Loaded: [.. goods.Select(order => order.Id)]);
            yield return new VehicleRemoved(goods.Key);
        }
    }

    /// <summary>The reports that put a vehicle where it is, with what it carries. One that is between stops has no report of its own, and is sent homeward.</summary>
    private static IEnumerable<FleetEvent> Progress(FleetFacts facts, VehicleFacts vehicle, string[] cargo)
    {
        var (id, target) = (vehicle.Spec.Id, vehicle.Target is { Gone: false, Order: not null } live ? live : null);
        if (vehicle.Phase != Phase.AtDepot || cargo.Length > 0) yield return new VehicleDeparted(id, target?.Order, target?.Kind, cargo);
        if (vehicle.Phase == Phase.AtDepot && cargo.Length > 0) yield return new VehicleReturned(id);
        if (vehicle.Phase == Phase.Serving && target is not null) yield return new StopStarted(id, target.Order, target.Kind);
        else if (vehicle.Phase != Phase.AtDepot) yield return new VehicleLocated(id, vehicle.Place);
        if (vehicle.Loading) yield return new VehicleLoading(id, [.. facts.Orders.Values.Where(order => order.ReservedFor == id).Select(order => order.Spec.Id)]);
    }
}
