using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

internal sealed record Refusal(RejectionCode Code, InputError[] Errors);

/// <summary>Decides whether a well-formed event makes sense for this fleet. It changes nothing.</summary>
internal sealed class Gate(FleetFacts facts, bool hasRoadServer)
{
    private TravelFit Fit => new(facts.Travel(), facts.Settings.ServiceArea);

    public Refusal? Check(FleetEvent change) =>
        change switch
        {
            FleetConfigured settings => Configured(facts.Settings.With(settings), settings),
            FleetRemoved or PlanRequested => null,
            TrafficEvent traffic => Invalid("", Fit.Check(traffic)),
            CityAdded added => Unused("city.id", added.City.Id) ?? Invalid("city", Fit.Check(added.City)),
            CityMoved moved => KnownCity("city.id", moved.City.Id) ?? Invalid("city", Fit.Check(moved.City)),
            CityRemoved removed => KnownCity("city", removed.City),
            _ when facts.IsTour() => Refuse(
                RejectionCode.Conflict,
                "type",
                "this fleet is in tour mode, which has cities and no vehicles or orders"
            ),

            DemandForecast forecast => Invalid(
                "",
                forecast
                    .Examples.SelectMany(
                        (example, at) => Fit.Check(example).Select(error => error.Under($"examples[{at}]"))
                    )
                    .Take(10)
            ),
            VehicleAdded added => facts.Vehicles.ContainsKey(added.Vehicle.Id)
                ? Refuse(
                    RejectionCode.Duplicate,
                    "vehicle.id",
                    $"the fleet already has a vehicle {Names.Quote(added.Vehicle.Id)}; send vehicle.changed to replace it"
                )
                : Invalid("vehicle", Fit.Check(added.Vehicle)),
            VehicleChanged changed => KnownVehicle(changed.Vehicle.Id, "vehicle.id")
                ?? Invalid("vehicle", Fit.Check(changed.Vehicle)),
            VehicleRemoved removed => KnownVehicle(removed.Vehicle),
            VehicleLoading loading => KnownVehicle(loading.Vehicle),
            VehicleReturned returned => KnownVehicle(returned.Vehicle),
            VehicleLocated located => KnownVehicle(located.Vehicle)
                ?? Invalid("", Fit.Measured("place", located.Place)),
            VehicleDeparted departed => KnownVehicle(departed.Vehicle)
                ?? KnownStop(departed.Vehicle, departed.Order, departed.Kind),
            StopReport report => KnownVehicle(report.Vehicle) ?? KnownStop(report.Vehicle, report.Order, report.Kind),

            OrderPlaced placed => Unused("order.id", placed.Order.Id) ?? Invalid("order", Fit.Check(placed.Order)),
            OrderChanged changed => KnownOrder(changed.Order.Id, "order.id")
                ?? Invalid("order", Fit.Check(changed.Order))
                ?? StillDelivered(changed.Order),
            // An id that was never seen may be a cancellation that overtook its order.
            OrderCancelled cancelled => facts.ClosedOrders.Contains(cancelled.Order)
            && !facts.Leftovers.ContainsKey(cancelled.Order)
                ? KnownOrder(cancelled.Order)
                : null,
            OrderUnloaded unloaded => Unloadable(unloaded),
            OrderPinned pinned => KnownOrder(pinned.Order)
                ?? KnownVehicle(pinned.Vehicle)
                ?? Pinnable(facts.Orders[pinned.Order], facts.Vehicles[pinned.Vehicle].Spec),
            OrderUnpinned unpinned => KnownOrder(unpinned.Order),
            _ => throw new ArgumentException($"No rule for {change.GetType().Name}.", nameof(change)),
        };

    private static Refusal Refuse(RejectionCode code, string path, string message) =>
        new(code, [new InputError(path, message)]);

    private static Refusal? Invalid(string parent, IEnumerable<InputError> errors) =>
        errors.Select(error => parent.Length == 0 ? error : error.Under(parent)).ToArray() is [_, ..] found
            ? new Refusal(RejectionCode.Invalid, found)
            : null;

    private Refusal? Configured(FleetConfigured merged, FleetConfigured change)
    {
        List<InputError> errors = [];
        try
        {
            SearchSettings.Read(merged.Algorithm ?? "auto", merged.Set, isTour: merged.Mode == FleetMode.Tour);
        }
        catch (InputException bad)
        {
            errors.AddRange(bad.Errors);
        }
        var fit = new TravelFit(merged.Travel ?? facts.Travel(), null);
        errors.AddRange(fit.Drawn("serviceArea.center", merged.ServiceArea?.Center));
        if (change.Travel is OsrmTravel && !hasRoadServer)
            errors.Add(new InputError("travel.kind", "osrm needs a road server; start Dispatch with --osrm URL"));
        if (errors.Count > 0)
            return Invalid("", errors);
        if (
            merged.Mode == FleetMode.Tour
            && (facts.Vehicles.Count > 0 || facts.Orders.Values.Any(order => !order.IsCity))
        )
            return Refuse(
                RejectionCode.Conflict,
                "mode",
                "a tour has only cities, and this fleet has vehicles or orders"
            );
        return change.Travel is not null && Misfits(fit).FirstOrDefault() is { } misfit
            ? Refuse(RejectionCode.Conflict, "travel", $"does not fit what the fleet already has: {misfit}")
            : null;
    }

    private IEnumerable<InputError> Misfits(TravelFit fit) =>
        facts
            .Vehicles.Values.SelectMany(vehicle =>
                fit.Check(vehicle.Spec)
                    .Concat(fit.Measured("position", vehicle.Place))
                    .Concat(fit.Measured("target", vehicle.Target?.Place))
                    .Select(error => error.Under($"vehicle {Names.Quote(vehicle.Spec.Id)}"))
            )
            .Concat(
                facts
                    .Orders.Values.Select(order => order.Spec)
                    .Concat(facts.Leftovers.Values.Select(left => left.Spec))
                    .SelectMany(order =>
                        fit.Check(order).Select(error => error.Under($"order {Names.Quote(order.Id)}"))
                    )
            )
            .Concat(
                facts.Traffic.Values.SelectMany(traffic =>
                    fit.Check(traffic).Select(error => error.Under($"traffic {Names.Quote(traffic.Key)}"))
                )
            );

    private Refusal? Unused(string path, string id) =>
        facts.Orders.TryGetValue(id, out var order)
            ? Refuse(
                RejectionCode.Duplicate,
                path,
                $"the fleet already has {(order.IsCity ? "a city" : "an open order")} {Names.Quote(id)}; send {(order.IsCity ? "city.moved" : "order.changed")} to replace it"
            )
            : null;

    private Refusal? KnownVehicle(string id, string path = "vehicle") =>
        facts.Vehicles.ContainsKey(id)
            ? null
            : Refuse(RejectionCode.Unknown, path, $"the fleet has no vehicle {Names.Quote(id)}");

    private Refusal? KnownCity(string path, string id) =>
        facts.Orders.GetValueOrDefault(id)?.IsCity == true
            ? null
            : Refuse(RejectionCode.Unknown, path, $"the fleet has no city {Names.Quote(id)}");

    private Refusal? KnownOrder(string id, string path = "order") =>
        facts.Orders.ContainsKey(id) ? null
        : facts.ClosedOrders.Contains(id)
            ? Refuse(RejectionCode.Conflict, path, $"order {Names.Quote(id)} is already closed")
        : Refuse(RejectionCode.Unknown, path, $"the fleet has no order {Names.Quote(id)}");

    /// <summary>A driver may still report on the stop that they were heading for when its order was closed.</summary>
    private Refusal? KnownStop(string vehicle, string? order, StopKind? kind)
    {
        if (order is null || (!facts.Orders.ContainsKey(order) && facts.Vehicles[vehicle].Target?.Order == order))
            return null;
        return KnownOrder(order)
            ?? (
                kind is { } named && facts.Orders[order].Spec.VisitOf(named) is null
                    ? Refuse(RejectionCode.Invalid, "kind", $"order {Names.Quote(order)} has no {Names.Of(named)}")
                    : null
            );
    }

    private Refusal? StillDelivered(Order changed) =>
        facts.Orders[changed.Id] switch
        {
            { IsCity: true } => Refuse(
                RejectionCode.Conflict,
                "order.id",
                $"{Names.Quote(changed.Id)} is a city; send city.moved"
            ),
            { Aboard: not null } or { StrandedOn: not null } when changed.Delivery is null => Refuse(
                RejectionCode.Conflict,
                "order.delivery",
                "is required, since the goods are already on a vehicle"
            ),
            _ => null,
        };

    private Refusal? Unloadable(OrderUnloaded unloaded)
    {
        if (
            !facts.Leftovers.ContainsKey(unloaded.Order)
            && facts.Orders.GetValueOrDefault(unloaded.Order) is not ({ Aboard: not null } or { StrandedOn: not null })
        )
            return KnownOrder(unloaded.Order)
                ?? Refuse(
                    RejectionCode.Conflict,
                    "order",
                    $"the goods of {Names.Quote(unloaded.Order)} are not on a vehicle"
                );
        return unloaded.Vehicle is { } vehicle
            ? KnownVehicle(vehicle)
            : Invalid("", Fit.Served("place", unloaded.Place));
    }

    private Refusal? Pinnable(OrderFacts order, Vehicle vehicle)
    {
        var id = Names.Quote(order.Spec.Id);
        var name = Names.Quote(vehicle.Id);
        var holder = order.Aboard
            ?? order.StrandedOn
            ?? order.ReservedFor
            ?? facts
                .Vehicles.Values.FirstOrDefault(other =>
                    other.Target is { Gone: false } target && target.Order == order.Spec.Id
                )
                ?.Spec.Id;
        var fault =
            holder is not null && holder != vehicle.Id
                ? $"{id} is already with {Names.Quote(holder)}; order.unloaded moves goods that are on board"
            : order.Spec.Skills.Except(vehicle.Skills).FirstOrDefault() is { } skill
                ? $"{name} lacks the skill {Names.Quote(skill)} that {id} needs"
            : !Reasons.Holds(vehicle, order.Spec)
                ? $"{id} needs [{string.Join(", ", order.Spec.Load)}], and {name} holds [{string.Join(", ", vehicle.Capacity)}]"
            : null;
        return fault is null ? null : Refuse(RejectionCode.Conflict, "vehicle", fault);
    }
}
