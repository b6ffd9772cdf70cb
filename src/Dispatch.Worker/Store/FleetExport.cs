using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Live.Learning;
using Dispatch.Roads;

namespace Dispatch.Worker.Store;

/// <summary>
/// Writes a fleet as the events that would bring an empty one to the same point: first its settings, vehicles and
/// orders, then each vehicle's progress, and last what would have stood in the way of those.
/// </summary>
internal static class FleetExport
{
    /// <summary>The id of a vehicle or a stop that exists only for a moment, while an export is applied.</summary>
    private const string PlaceholderId = "(export)";

    /// <summary>
    /// JSON Lines, straight from the store. Null if there is no such fleet. Without its <paramref name="map"/>, the
    /// fixes since its last snapshot teach no speeds.
    /// </summary>
    public static async Task<byte[]?> ReadAsync(FleetStore store, string name, Streets? map = null)
    {
        var loaded = await store.LoadAsync(name);
        var facts = loaded.FactsOf(name, map);
        return facts.Exists ? AsLines(Events(name, facts, $"export-{loaded.Head!.Revision:N}")) : null;
    }

    public static byte[] AsLines(IEnumerable<FleetEvent> events)
    {
        using var lines = new MemoryStream();
        foreach (var change in events)
        {
            lines.Write(Json.ToBytes(change));
            lines.WriteByte((byte)'\n');
        }
        return lines.ToArray();
    }

    /// <summary>In order of time. The ids make it harmless to send one export twice.</summary>
    public static IEnumerable<FleetEvent> Events(string name, FleetFacts facts, string idPrefix)
    {
        var cargo = facts.Orders.Values.ToLookup(order => order.Aboard);
        List<FleetEvent> reports = [];
        foreach (var vehicle in facts.Vehicles.Values)
        {
            var time = vehicle.Phase == VehiclePhase.AtDepot ? facts.Now : Math.Min(facts.Now, vehicle.Since);
            if (facts.SharesStock() && vehicle.Phase != VehiclePhase.AtDepot)
                reports.AddRange(LeaveWithStock(vehicle, latest: time));
            reports.AddRange(At(time, Progress(facts, vehicle, cargo[vehicle.Spec.Id])));
        }

        List<FleetEvent> events =
        [
            .. At(reports.Min(report => report.Time) ?? facts.Now, Opening(facts)),
            .. reports.OrderBy(report => report.Time),
            .. At(facts.Now, LearntPart.Export(facts.Learnt)),
            .. At(facts.Now, Closing(facts)),
        ];
        return events.Select((change, number) => change with { Fleet = name, Id = $"{idPrefix}-{number}" });
    }

    private static IEnumerable<FleetEvent> At(double time, IEnumerable<FleetEvent> changes) =>
        changes.Select(change => change with { Time = time });

    private static List<FleetEvent> Opening(FleetFacts facts)
    {
        // An area that was set later may leave out orders that were taken before, so it comes last. Shared stock
        // cannot be stranded, so it comes after the goods that are. Nothing must be inferred from these reports.
        var stock = facts.SharesStock() ? StockKind.Depot : facts.Settings.Stock;
        List<FleetEvent> events = [facts.Settings with { ServiceArea = null, Stock = stock, Tracking = null }];
        if (facts.Forecast is { } forecast)
            events.Add(forecast);
        events.AddRange(facts.Traffic.Values);

        events.AddRange(StrandCarriedGoods(facts));
        events.AddRange(FailReturnedGoods(facts));
        if (facts.SharesStock())
            events.Add(new FleetConfigured { Stock = StockKind.Shared });

        foreach (var vehicle in facts.Vehicles.Values)
            events.Add(new VehicleAdded(vehicle.Spec));
        foreach (var order in facts.Orders.Values.Where(order => order is { StrandedOn: null, Aboard: null }))
            events.Add(order.IsCity ? new CityAdded(order.AsCity()) : new OrderPlaced(order.Spec));
        return events;
    }

    /// <summary>
    /// Goods on board are stranded here too, and later moved onto their vehicle, which works wherever that vehicle is.
    /// </summary>
    private static IEnumerable<FleetEvent> StrandCarriedGoods(FleetFacts facts)
    {
        List<(string Carrier, Order Goods)> carried = [];
        foreach (var order in facts.Orders.Values)
        {
            if ((order.StrandedOn ?? order.Aboard) is { } carrier)
                carried.Add((carrier, order.Spec));
        }
        foreach (var leftover in facts.Leftovers.Values.Where(leftover => IsOnVehicle(facts, leftover)))
            carried.Add((leftover.Vehicle!, leftover.Spec));

        var loads = carried.GroupBy(entry => (entry.Carrier, entry.Goods.Depot), entry => entry.Goods);
        return loads.SelectMany(goods =>
            WithTemporaryVehicle(goods.Key.Carrier, [.. goods], reports: [.. goods.SelectMany(RideIfStranded)])
        );

        FleetEvent[] RideIfStranded(Order goods) =>
            facts.Orders.GetValueOrDefault(goods.Id) is { StrandedOn: { } carrier, BoardedAt: { } time }
                ? [new OrderUnloaded(goods.Id, Vehicle: carrier) { BoardedAt = time }]
                : [];
    }

    /// <summary>The goods of failed deliveries that none of the fleet's vehicles carries any more.</summary>
    private static IEnumerable<FleetEvent> FailReturnedGoods(FleetFacts facts)
    {
        foreach (var leftover in facts.Leftovers.Values.Where(leftover => !IsOnVehicle(facts, leftover)))
        {
            var carrier = leftover.Vehicle ?? PlaceholderId;
            FleetEvent[] reports =
            [
                new StopFailed(carrier, leftover.Spec.Id, StopKind.Delivery),
                new VehicleReturned(carrier),
            ];
            foreach (var change in WithTemporaryVehicle(carrier, [leftover.Spec], reports))
                yield return change;
        }
    }

    private static bool IsOnVehicle(FleetFacts facts, Leftover leftover) =>
        facts.Vehicles.ContainsKey(leftover.Vehicle ?? "");

    /// <summary>
    /// Adds a vehicle for just long enough to strand its goods, or to fail to deliver them. It is based at their depot,
    /// or it would have to fetch them.
    /// </summary>
    private static IEnumerable<FleetEvent> WithTemporaryVehicle(string id, Order[] goods, FleetEvent[] reports) =>
        [
            new VehicleAdded(new Vehicle(id, goods[0].Depot ?? goods[0].Delivery!.Place, null)),
            .. goods.Select(order => new OrderPlaced(order)),
            new VehicleDeparted(id, goods[0].Id, StopKind.Delivery, [.. goods.Select(order => order.Id)]),
            .. reports,
            new VehicleRemoved(id, Forget: true),
        ];

    /// <summary>
    /// Shared stock rides from when it left the depot, so the vehicle leaves then, and takes the breaks that it has
    /// taken since.
    /// </summary>
    private static IEnumerable<FleetEvent> LeaveWithStock(VehicleFacts vehicle, double latest)
    {
        var id = vehicle.Spec.Id;
        FleetEvent[] leaving =
        [
            new CityAdded(new City(PlaceholderId, vehicle.Spec.Start)),
            new VehicleDeparted(id, PlaceholderId, null, []),
            new CityRemoved(PlaceholderId),
        ];
        var breaks = vehicle
            .BreaksTaken.Values.Where(time => time >= vehicle.LeftDepot)
            .Select(time => new StopCompleted(id, null, StopKind.Break) { Time = Math.Min(time, latest) });
        return At(Math.Min(vehicle.LeftDepot, latest), leaving).Concat(breaks);
    }

    /// <summary>The reports that put a vehicle where it is, with what it carries.</summary>
    private static List<FleetEvent> Progress(FleetFacts facts, VehicleFacts vehicle, IEnumerable<OrderFacts> cargo)
    {
        var id = vehicle.Spec.Id;
        var leftovers = facts.Leftovers.Values.Where(leftover => leftover.Vehicle == id);
        string[] failed = [.. leftovers.Select(leftover => leftover.Spec.Id)];

        List<FleetEvent> events = [];
        foreach (var order in cargo)
            events.Add(new OrderUnloaded(order.Spec.Id, Vehicle: id) { BoardedAt = order.BoardedOn(vehicle) });
        foreach (var order in failed)
            events.Add(new OrderUnloaded(order, Vehicle: id));
        foreach (var order in failed)
        {
            events.Add(new VehicleDeparted(id, order, StopKind.Delivery, []));
            events.Add(new StopFailed(id, order, StopKind.Delivery));
        }

        if (vehicle.Phase == VehiclePhase.Homebound)
            events.AddRange(HeadForDepot(vehicle));
        else if (vehicle.Phase != VehiclePhase.AtDepot)
            events.AddRange(HeadForStop(facts, vehicle));
        else if (failed.Length > 0)
            events.Add(new VehicleReturned(id));
        return events;
    }

    private static IEnumerable<FleetEvent> HeadForDepot(VehicleFacts vehicle)
    {
        var isEndOfRoute = vehicle.Target!.Place.IsSameAs(vehicle.Spec.End ?? vehicle.Spec.Start);
        yield return new VehicleDeparted(vehicle.Spec.Id, Kind: isEndOfRoute ? null : StopKind.Reload, Loaded: []);
        yield return new VehicleLocated(vehicle.Spec.Id, vehicle.Place);
    }

    private static IEnumerable<FleetEvent> HeadForStop(FleetFacts facts, VehicleFacts vehicle)
    {
        var id = vehicle.Spec.Id;
        var target = vehicle.Target;
        var stop = target?.Order ?? PlaceholderId;
        if (target is { Gone: false })
        {
            yield return new VehicleDeparted(id, stop, target.Kind, []);
        }
        else if (vehicle.RepositionsTo() is { } spot)
        {
            yield return new VehicleDeparted(id, Kind: StopKind.Reposition, Loaded: []) { Place = spot };
        }
        else
        {
            // A city stands in for a stop that is over or was called off, and goes once the vehicle heads for it.
            if (facts.Orders.ContainsKey(stop) || facts.Leftovers.ContainsKey(stop))
                stop = PlaceholderId;
            yield return new CityAdded(new City(stop, target?.Place ?? vehicle.Place));
            yield return new VehicleDeparted(id, stop, null, []);
            yield return new CityRemoved(stop);
        }

        yield return vehicle.Phase switch
        {
            VehiclePhase.Driving => new VehicleLocated(id, vehicle.Place),
            VehiclePhase.Serving => new StopStarted(id, stop),
            _ => new StopCompleted(id, stop),
        };
    }

    private static IEnumerable<FleetEvent> Closing(FleetFacts facts)
    {
        foreach (var vehicle in facts.Vehicles.Values.Where(vehicle => vehicle.Loading))
        {
            var reserved = facts.Orders.Values.Where(order => order.ReservedFor == vehicle.Spec.Id);
            yield return new VehicleLoading(vehicle.Spec.Id, [.. reserved.Select(order => order.Spec.Id)]);
        }

        foreach (var order in facts.Orders.Values.Where(order => order.PinnedTo is not null))
            yield return new OrderPinned(order.Spec.Id, order.PinnedTo!, order.PinnedAt);

        foreach (var order in facts.Orders.Values)
        {
            foreach (var vehicle in (order.DeclinedBy ?? []).Where(facts.Vehicles.ContainsKey))
                yield return new OrderDeclined(order.Spec.Id, vehicle);
        }

        foreach (var id in facts.EarlyCancellations.Items)
        {
            if (!facts.Orders.ContainsKey(id) && !facts.Leftovers.ContainsKey(id))
                yield return new OrderCancelled(id);
        }

        // It also brings the fleet's clock up to now.
        yield return new FleetConfigured
        {
            ServiceArea = facts.Settings.ServiceArea,
            Tracking = facts.Settings.Tracking,
        };
    }
}
