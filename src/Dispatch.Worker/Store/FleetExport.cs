using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>Writes a fleet as the events that would bring an empty one to the same point.</summary>
internal static class FleetExport
{
    private const string StandIn = "(export)";

    /// <summary>JSON Lines, straight from the store. Null if there is no such fleet.</summary>
    public static async Task<byte[]?> ReadAsync(FleetStore store, string name)
    {
        var loaded = await store.LoadAsync(name);
        // Without its plan the fleet builds no planner: the facts are all that is needed.
        var facts = new Fleet(name, new FleetOptions(), loaded.Fleet with { Plan = null }).Facts;
        if (!facts.Exists)
            return null;
        using var lines = new MemoryStream();
        foreach (var change in Events(name, facts, $"export-{loaded.Head!.Revision:N}"))
        {
            lines.Write(Json.ToBytes(change));
            lines.WriteByte((byte)'\n');
        }
        return lines.ToArray();
    }

    /// <summary>In order of time. The ids make it harmless to send one export twice.</summary>
    public static IEnumerable<FleetEvent> Events(string name, FleetFacts facts, string idPrefix)
    {
        var cargo = facts.Orders.Values.ToLookup(order => order.Aboard, order => order.Spec.Id);
        var vehicles = facts
            .Vehicles.Values.Select(vehicle =>
                (Facts: vehicle, Since: vehicle.Phase == Phase.AtDepot ? facts.Now : Math.Min(facts.Now, vehicle.Since))
            )
            .OrderBy(vehicle => vehicle.Since)
            .ToList();
        IEnumerable<FleetEvent> events =
        [
            .. At(vehicles.Count > 0 ? vehicles[0].Since : facts.Now, Opening(facts)),
            .. vehicles.SelectMany(vehicle =>
                At(vehicle.Since, Progress(facts, vehicle.Facts, [.. cargo[vehicle.Facts.Spec.Id]]))
            ),
            .. At(facts.Now, Closing(facts)),
        ];
        return events.Select((change, number) => change with { Fleet = name, Id = $"{idPrefix}-{number}" });

        static IEnumerable<FleetEvent> At(double time, IEnumerable<FleetEvent> changes) =>
            changes.Select(change => change with { Time = time });
    }

    private static IEnumerable<FleetEvent> Opening(FleetFacts facts)
    {
        // An area that was set later may leave out orders that were taken before, so it comes last. Shared stock cannot be stranded.
        yield return facts.Settings with
        {
            ServiceArea = null,
            Stock = facts.SharesStock() ? StockKind.Depot : facts.Settings.Stock,
        };
        if (facts.Forecast is { } forecast)
            yield return forecast;
        foreach (var traffic in facts.Traffic.Values)
            yield return traffic;
        // Goods on board are stranded here too, and later moved onto their vehicle, which works wherever that vehicle is.
        var carried = facts
            .Orders.Values.Select(order => (Carrier: order.StrandedOn ?? order.Aboard, order.Spec))
            .Concat(
                facts
                    .Leftovers.Values.Where(left => facts.Vehicles.ContainsKey(left.Vehicle ?? ""))
                    .Select(left => (Carrier: left.Vehicle, left.Spec))
            );
        foreach (
            var goods in carried
                .Where(order => order.Carrier is not null)
                .GroupBy(order => order.Carrier!, order => order.Spec)
        )
        {
            foreach (var change in ByPassingVehicle(goods.Key, [.. goods], []))
                yield return change;
        }
        foreach (var left in facts.Leftovers.Values.Where(left => !facts.Vehicles.ContainsKey(left.Vehicle ?? "")))
        {
            var carrier = left.Vehicle ?? StandIn;
            foreach (
                var change in ByPassingVehicle(
                    carrier,
                    [left.Spec],
                    [new StopFailed(carrier, left.Spec.Id, StopKind.Delivery), new VehicleReturned(carrier)]
                )
            )
                yield return change;
        }
        if (facts.SharesStock())
            yield return new FleetConfigured { Stock = StockKind.Shared };
        foreach (var vehicle in facts.Vehicles.Values)
            yield return new VehicleAdded(vehicle.Spec);
        foreach (var order in facts.Orders.Values.Where(order => order is { StrandedOn: null, Aboard: null }))
            yield return order.IsCity ? new CityAdded(order.AsCity()) : new OrderPlaced(order.Spec);
    }

    private static IEnumerable<FleetEvent> Closing(FleetFacts facts)
    {
        foreach (var vehicle in facts.Vehicles.Values.Where(vehicle => vehicle.Loading))
            yield return new VehicleLoading(
                vehicle.Spec.Id,
                [
                    .. facts
                        .Orders.Values.Where(order => order.ReservedFor == vehicle.Spec.Id)
                        .Select(order => order.Spec.Id),
                ]
            );
        foreach (var order in facts.Orders.Values.Where(order => order.PinnedTo is not null))
            yield return new OrderPinned(order.Spec.Id, order.PinnedTo!, order.PinnedAt);
        foreach (
            var order in facts.EarlyCancellations.Items.Where(id =>
                !facts.Orders.ContainsKey(id) && !facts.Leftovers.ContainsKey(id)
            )
        )
            yield return new OrderCancelled(order);
        // It also brings the fleet's clock up to now.
        yield return new FleetConfigured { ServiceArea = facts.Settings.ServiceArea };
    }

    /// <summary>A vehicle that is added for just long enough to strand its goods, or to fail to deliver them.</summary>
    private static IEnumerable<FleetEvent> ByPassingVehicle(string id, Order[] goods, FleetEvent[] reports) =>
        [
            new VehicleAdded(new Vehicle(id, goods[0].Delivery!.Place, null)),
            .. goods.Select(order => new OrderPlaced(order)),
            new VehicleDeparted(id, goods[0].Id, StopKind.Delivery, [.. goods.Select(order => order.Id)]),
            .. reports,
            new VehicleRemoved(id),
        ];

    /// <summary>The reports that put a vehicle where it is, with what it carries.</summary>
    private static IEnumerable<FleetEvent> Progress(FleetFacts facts, VehicleFacts vehicle, string[] cargo)
    {
        var id = vehicle.Spec.Id;
        var target = vehicle.Target;
        string[] failed = [.. facts.Leftovers.Values.Where(left => left.Vehicle == id).Select(left => left.Spec.Id)];
        foreach (var order in cargo.Concat(failed))
            yield return new OrderUnloaded(order, Vehicle: id);
        foreach (var order in failed)
        {
            yield return new VehicleDeparted(id, order, StopKind.Delivery, []);
            yield return new StopFailed(id, order, StopKind.Delivery);
        }
        if (vehicle.Phase == Phase.AtDepot)
        {
            if (failed.Length > 0)
                yield return new VehicleReturned(id);
            yield break;
        }
        if (vehicle.Phase == Phase.Homebound)
        {
            yield return new VehicleDeparted(
                id,
                Kind: target!.Place.IsSameAs(vehicle.Spec.End ?? vehicle.Spec.Start) ? null : StopKind.Reload,
                Loaded: []
            );
            yield return new VehicleLocated(id, vehicle.Place);
            yield break;
        }
        // A stop that is over, or was called off, is stood in for by a city that is removed as soon as the vehicle heads for it.
        var isLive = target is { Gone: false };
        var stop =
            target?.Order is { } named
            && (isLive || !(facts.Orders.ContainsKey(named) || facts.Leftovers.ContainsKey(named)))
                ? named
                : StandIn;
        if (!isLive)
            yield return new CityAdded(new City(stop, target?.Place ?? vehicle.Place));
        yield return new VehicleDeparted(id, stop, isLive ? target!.Kind : null, []);
        if (!isLive)
            yield return new CityRemoved(stop);
        yield return vehicle.Phase switch
        {
            Phase.Driving => new VehicleLocated(id, vehicle.Place),
            Phase.Serving => new StopStarted(id, stop),
            _ => new StopCompleted(id, stop),
        };
    }
}
