using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Applies drivers' reports. Whatever a driver says they did is a fact, planned or not.</summary>
internal sealed class DriverLedger(FleetFacts facts, Ledger ledger)
{
    public void Apply(FleetEvent report, double time)
    {
        switch (report)
        {
            case VehicleLoading loading:
                Load(facts.Vehicles[loading.Vehicle], loading);
                break;
            case VehicleDeparted departed:
                Depart(facts.Vehicles[departed.Vehicle], departed, time);
                break;
            case VehicleLocated located:
                Locate(facts.Vehicles[located.Vehicle], located.Place, time);
                break;
            case VehicleReturned returned:
                Return(facts.Vehicles[returned.Vehicle], time);
                break;
            case StopReport { Kind: StopKind.Break } pause:
                Rest(facts.Vehicles[pause.Vehicle], pause, time);
                break;
            case StopReport { Kind: StopKind.Reload } reload:
                Return(facts.Vehicles[reload.Vehicle], time);
                break;
            case StopStarted started:
                Arrive(facts.Vehicles[started.Vehicle], started, time);
                break;
            case StopReport ended:
                Finish(facts.Vehicles[ended.Vehicle], ended, time);
                break;
            default:
                throw new ArgumentException($"No rule for {report.GetType().Name}.", nameof(report));
        }
    }

    private void Rest(VehicleFacts vehicle, StopReport report, double time)
    {
        if (vehicle.OnBreak is null && vehicle.BreaksLeft(vehicle.CurrentShift(time), time) is [var next, ..])
        {
            vehicle.BreaksTaken[vehicle.OnBreak = next.Id] = time;
            if (vehicle.Target is { BreaksFirst: > 0 } target)
                vehicle.Target = target with { BreaksFirst = target.BreaksFirst - 1 };
        }
        if (report is StopStarted)
            return;
        vehicle.OnBreak = null;
        if (vehicle.Phase == Phase.Standing)
            Move(vehicle, vehicle.Place, time);
    }

    private void Load(VehicleFacts vehicle, VehicleLoading loading)
    {
        Release(vehicle);
        vehicle.Loading = true;
        vehicle.ClearedFor = loading.Wave ?? vehicle.ClearedFor;
        foreach (var order in Open(loading.Orders!).Where(order => order is { Aboard: null, StrandedOn: null }))
            order.ReservedFor = vehicle.Spec.Id;
    }

    private void Release(VehicleFacts vehicle)
    {
        if (!vehicle.Loading)
            return;
        vehicle.Loading = false;
        foreach (var order in facts.Orders.Values.Where(order => order.ReservedFor == vehicle.Spec.Id))
            order.ReservedFor = null;
    }

    /// <summary>A trip that leaves in a wave is final, so it keeps even the orders that it has no goods on board for.</summary>
    private void Send(VehicleFacts vehicle)
    {
        foreach (
            var order in facts.Orders.Values.Where(order =>
                order.ReservedFor == vehicle.Spec.Id && (!order.LoadsAtDepot() || facts.SharesStock())
            )
        )
            order.SentWith = vehicle.Spec.Id;
    }

    private void Depart(VehicleFacts vehicle, VehicleDeparted departed, double time)
    {
        if (vehicle.Phase == Phase.AtDepot)
        {
            if (!vehicle.HasStarted(vehicle.ShiftAt(time)))
            {
                vehicle.Started = time;
                vehicle.UsedDistance = 0;
                vehicle.UsedStops = 0;
                vehicle.Place = vehicle.Spec.Start;
            }
            vehicle.LeftDepot = time;
            vehicle.ClearedFor = null;
            if (facts.HasWaves())
                Send(vehicle);
            Release(vehicle);
        }
        // It was told to finish its leg, and has nothing to report from the end of it.
        if (vehicle is { Phase: Phase.Driving, Target: { Gone: true } passed })
            Move(vehicle, passed.Place, time);
        foreach (var order in Open(departed.Loaded ?? []).Where(order => order.Spec.Delivery is not null))
            TakeAboard(vehicle, order);
        vehicle.Since = time;
        vehicle.Left = time;
        vehicle.LeftFrom = facts.RoadTable is null ? null : vehicle.Place;
        vehicle.OnBreak = null;
        if (departed.Order is not null)
            (vehicle.Phase, vehicle.Target) = (
                Phase.Driving,
                Aim(vehicle, departed.Order, departed.Kind) with
                {
                    BreaksFirst = departed.BreaksFirst ?? 0,
                }
            );
        else
        {
            vehicle.Phase = Phase.Homebound;
            vehicle.Target = new Target(
                departed.Kind == StopKind.Reload ? vehicle.Spec.Start : vehicle.Spec.End ?? vehicle.Spec.Start,
                null,
                StopKind.Reload
            );
        }
    }

    private void Locate(VehicleFacts vehicle, Place place, double time)
    {
        if (time < vehicle.Fix?.Time)
            return;
        vehicle.Fix = new Fix(place, time);
        if (vehicle.Phase is not (Phase.AtDepot or Phase.Serving) && time >= vehicle.Since)
            Move(vehicle, place, time);
    }

    private void Return(VehicleFacts vehicle, double time)
    {
        if (vehicle.Phase == Phase.AtDepot)
            return;
        Move(
            vehicle,
            vehicle.Phase == Phase.Homebound ? vehicle.Target!.Place : vehicle.Spec.End ?? vehicle.Spec.Start,
            time
        );
        facts.Return(vehicle, vehicle.Place, time);
    }

    private void Arrive(VehicleFacts vehicle, StopReport report, double time)
    {
        var target = vehicle.Target = Aim(vehicle, report.Order!, report.Kind);
        Move(vehicle, target.Place, time);
        vehicle.Phase = Phase.Serving;
        vehicle.OnBreak = null;
    }

    private void Finish(VehicleFacts vehicle, StopReport report, double time)
    {
        double? start =
            vehicle is { Phase: Phase.Serving, Target: { } serving } && serving.Order == report.Order
                ? vehicle.Since
                : null;
        Arrive(vehicle, report, time);
        var target = vehicle.Target!;
        vehicle.Phase = Phase.Standing;
        vehicle.Target = null;
        vehicle.AfterStop = true;
        if (target.Gone)
            return;

        var order = facts.Orders[report.Order!];
        var visit = order.Spec.VisitOf(target.Kind)!;
        var load = order.Spec.Load;
        var failed = report is StopFailed;
        vehicle.UsedStops++;
        ledger.Finished.Add((vehicle.Spec.Id, order.Spec.Id, target.Kind));
        foreach (
            var pinned in facts.Orders.Values.Where(other => other.PinnedAt > 0 && other.PinnedTo == vehicle.Spec.Id)
        )
            pinned.PinnedAt--;
        if (target.Kind == StopKind.Pickup && order.Spec.Delivery is not null && !failed)
        {
            TakeAboard(vehicle, order);
            order.PickedUp = time;
            order.PinnedAt = null;
            return;
        }
        var keepsGoods = failed && target.Kind == StopKind.Delivery && order.Aboard is not null;
        if (keepsGoods)
            facts.Leftovers[order.Spec.Id] = new Leftover(order.Spec, vehicle.Spec.Id, time);
        if (keepsGoods || (target.Kind == StopKind.Pickup && !failed))
            vehicle.Collected = Loads.Plus(vehicle.Collected, load);
        else if (!failed && order.LoadsAtDepot())
            vehicle.Delivered = Loads.Plus(vehicle.Delivered, load);
        // With no word of the start, service is taken to have lasted as long as planned.
        var began = start ?? time - (failed ? 0 : visit.Service);
        var late = RouteCheck.StartOfService(visit.Windows, double.PositiveInfinity, began).Late;
        ledger.Close(
            order,
            new OrderClosed(report.Fleet, order.Spec.Id, failed ? OrderOutcome.Failed : OrderOutcome.Served, time)
            {
                Vehicle = vehicle.Spec.Id,
                Start = began,
                End = time,
                Late = Math.Round(late, 3),
                OnBoard = keepsGoods,
            }
        );
    }

    /// <summary>The stop that a report names. A vehicle that goes to deliver something must have it, whatever the plan said.</summary>
    private Target Aim(VehicleFacts vehicle, string id, StopKind? named)
    {
        if (!facts.Orders.TryGetValue(id, out var order))
            return vehicle.Target! with { Gone = true };
        var kind = named
            ?? (vehicle.Target is { Gone: false } current && current.Order == id ? current.Kind : order.NextStop());
        ledger.CallOff(id, except: vehicle);
        if (kind == StopKind.Delivery)
            TakeAboard(vehicle, order);
        else
        {
            order.Aboard = null;
            order.StrandedOn = null;
            order.ReservedFor = null;
        }
        Claim(vehicle, order);
        return new Target(order.Spec.VisitOf(kind)!.Place, id, kind);
    }

    private void TakeAboard(VehicleFacts vehicle, OrderFacts order)
    {
        order.ReservedFor = null;
        if (
            order.IsCity || (order is { Aboard: null, StrandedOn: null } && order.LoadsAtDepot() && facts.SharesStock())
        )
            return;
        if (order.Aboard != vehicle.Spec.Id)
            ledger.CallOff(order.Spec.Id, except: vehicle);
        order.Aboard = vehicle.Spec.Id;
        order.StrandedOn = null;
        Claim(vehicle, order);
    }

    /// <summary>A vehicle that takes an order ends its ties to any other.</summary>
    private static void Claim(VehicleFacts vehicle, OrderFacts order)
    {
        if (order.PinnedTo != vehicle.Spec.Id)
        {
            order.PinnedTo = null;
            order.PinnedAt = null;
        }
        if (order.SentWith != vehicle.Spec.Id)
            order.SentWith = null;
    }

    /// <summary>Orders that were closed while the driver loaded them are passed over.</summary>
    private IEnumerable<OrderFacts> Open(string[] ids) =>
        ids.Where(facts.Orders.ContainsKey).Select(id => facts.Orders[id]);

    private void Move(VehicleFacts vehicle, Place place, double time)
    {
        var distance = new PlainTravel(new Roads(facts.Travel()) { Table = facts.RoadTable })
            .Leg(vehicle.Place, place)
            .Distance;
        vehicle.AfterStop &= vehicle.Place.IsSameAs(place);
        vehicle.Place = place;
        vehicle.Since = time;
        vehicle.UsedDistance = vehicle.UsedDistance + (double.IsFinite(distance) ? distance : 0);
    }
}
