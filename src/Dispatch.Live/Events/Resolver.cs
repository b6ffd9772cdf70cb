using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>
/// Writes down what an event leaves to the plan: what a vehicle loaded, which depot it heads for, and reports that a driver skipped.
/// Only resolved events are stored, so recovery rebuilds the same facts without the plans of the time.
/// </summary>
internal sealed class Resolver(FleetFacts facts, RecentPlans plans)
{
    /// <summary>Lazy: each event must be applied before the next is asked for.</summary>
    public IEnumerable<FleetEvent> Resolve(FleetEvent change)
    {
        switch (change)
        {
            case VehicleLoading { Orders: null } loading:
                yield return loading with
                {
                    Orders = [.. NextTrip(facts.Vehicles[loading.Vehicle], null).Select(order => order.Spec.Id)],
                };
                break;
            case VehicleDeparted departed:
                var vehicle = facts.Vehicles[departed.Vehicle];
                if (vehicle.Phase != Phase.AtDepot && HasBeenToDepot(vehicle, departed))
                    yield return Like(departed, new VehicleReturned(departed.Vehicle));
                if (facts.HasWaves() && vehicle is { Phase: Phase.AtDepot, Loading: false })
                    yield return Like(departed, Loading(vehicle, departed.PlanVersion));
                yield return Departure(vehicle, departed);
                break;
            case StopReport { Order: not null } report
                when facts.Vehicles[report.Vehicle].Phase is Phase.AtDepot or Phase.Homebound:
                foreach (
                    var implied in Resolve(Like(report, new VehicleDeparted(report.Vehicle, report.Order, report.Kind)))
                )
                    yield return implied;
                yield return report;
                break;
            default:
                yield return change;
                break;
        }
    }

    /// <summary>A wave's decision: the trips that a plan had leaving before now are fixed, whether or not their drivers have reported yet. Lazy too.</summary>
    public IEnumerable<FleetEvent> Wave(Plan plan)
    {
        foreach (
            var route in (plan.Routes ?? [])
                .DistinctBy(route => route.Vehicle)
                .Where(route => route.Departure < facts.Now && route.Stops.Length > 0)
        )
        {
            if (facts.Vehicles.GetValueOrDefault(route.Vehicle) is { } vehicle && !vehicle.IsAway())
                yield return Loading(vehicle, null) with
                {
                    Fleet = plan.Fleet,
                    Time = facts.Now,
                    Wave = route.Departure,
                };
        }
    }

    private static FleetEvent Like(FleetEvent source, FleetEvent implied) =>
        implied with
        {
            Fleet = source.Fleet,
            Time = source.Time,
        };

    /// <summary>A vehicle that sets out with depot goods that it did not have must have been back for them.</summary>
    private bool HasBeenToDepot(VehicleFacts vehicle, VehicleDeparted departed)
    {
        if (departed.Order is null)
            return false;
        if (
            (vehicle.Phase == Phase.Homebound || facts.HasEndedOpenRoute(vehicle))
            && vehicle.ShiftAt(departed.Time!.Value) != vehicle.CurrentShift(facts.Now)
        )
            return true;
        var goods = vehicle.Phase == Phase.Homebound ? (departed.Loaded ?? []).Append(departed.Order) : [];
        return goods.Any(id =>
            facts.Orders.GetValueOrDefault(id) is { } order && order.LoadsAtDepot() && order.Aboard != vehicle.Spec.Id
        );
    }

    private VehicleDeparted Departure(VehicleFacts vehicle, VehicleDeparted departed)
    {
        var stops = Stops(vehicle, departed.PlanVersion);
        if (
            departed is { Order: null, Kind: null }
            && stops.FirstOrDefault(stop => stop.Kind != StopKind.Break && !stop.Fixed).Kind == StopKind.Reload
        )
            departed = departed with { Kind = StopKind.Reload };
        var breaks = stops.TakeWhile(stop => stop.Kind == StopKind.Break).ToList();
        if (
            departed.Order is not null
            && stops.ElementAtOrDefault(breaks.Count).Order == departed.Order
            && vehicle.BreaksLeft(vehicle.CurrentShift(facts.Now), facts.Now) is [_, ..] left
        )
            departed = departed with
            {
                BreaksFirst = breaks.Count(planned => Array.Exists(left, pause => pause.Id == planned.Break)),
            };
        if (vehicle.Phase != Phase.AtDepot || departed.Loaded is not null)
            return departed;
        return departed with
        {
            Loaded =
            [
                .. Trip(vehicle, departed.PlanVersion)
                    .Where(order => order.LoadsAtDepot())
                    .Select(order => order.Spec.Id),
            ],
        };
    }

    private VehicleLoading Loading(VehicleFacts vehicle, long? planVersion) =>
        new(vehicle.Spec.Id, [.. Trip(vehicle, planVersion).Select(order => order.Spec.Id)]);

    private IEnumerable<OrderFacts> Trip(VehicleFacts vehicle, long? planVersion) =>
        vehicle.Loading
            ? facts.Orders.Values.Where(order => order.ReservedFor == vehicle.Spec.Id)
            : NextTrip(vehicle, planVersion);

    /// <summary>The orders that the plan gives the vehicle between its next stay at the depot and the one after, less those that others have taken since.</summary>
    private IEnumerable<OrderFacts> NextTrip(VehicleFacts vehicle, long? planVersion)
    {
        var stops = Stops(vehicle, planVersion)
            .Where(stop => stop.Kind != StopKind.Break)
            .SkipWhile(stop => !IsOpen(stop) && stop.Kind != StopKind.Reload)
            .ToList();
        var trip =
            vehicle.Phase == Phase.AtDepot
                ? stops.SkipWhile(stop => stop.Kind == StopKind.Reload)
                : stops.SkipWhile(stop => stop.Kind != StopKind.Reload).Skip(1);
        return trip.TakeWhile(stop => stop.Kind != StopKind.Reload)
            .Where(IsOpen)
            .Select(stop => facts.Orders[stop.Order!])
            .Distinct()
            .Where(order =>
                (order.Aboard ?? order.StrandedOn ?? order.ReservedFor ?? order.PinnedTo ?? vehicle.Spec.Id)
                == vehicle.Spec.Id
            );
    }

    private bool IsOpen(OutlinedStop stop) => stop.Order is not null && facts.Orders.ContainsKey(stop.Order);

    private OutlinedStop[] Stops(VehicleFacts vehicle, long? planVersion) =>
        plans.RoutesOf(vehicle.Spec.Id, planVersion).FirstOrDefault(stops => stops.Any(IsOpen)) ?? [];
}
