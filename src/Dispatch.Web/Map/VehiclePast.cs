using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Writing;
using Dispatch.Live.Days;
using Dispatch.Live.Facts;

namespace Dispatch.Web.Map;

/// <summary>What a vehicle has done, as far as the facts still tell. Its card adds that to the history.</summary>
internal static class VehiclePast
{
    /// <summary>In order of time. Empty if there is no such vehicle.</summary>
    public static PastStep[] Of(FleetFacts facts, string id)
    {
        if (!facts.Vehicles.TryGetValue(id, out var vehicle))
            return [];

        PastStep[] steps = [.. DepotCalls(vehicle), .. Breaks(vehicle), .. Stops(facts, id)];
        return [.. steps.OrderBy(step => step.Start)];
    }

    /// <summary>The time between two trips is a reload, unless it is long enough to be a night.</summary>
    private static List<PastStep> DepotCalls(VehicleFacts vehicle)
    {
        List<PastStep> calls = [];
        foreach (var trip in vehicle.Trips ?? [])
        {
            Leave(trip.From);
            calls.Add(new PastStep(PastKind.Return, trip.To));
        }
        if (vehicle.Phase != VehiclePhase.AtDepot)
            Leave(vehicle.LeftDepot);
        return calls;

        void Leave(double time)
        {
            if (calls is [.., var back] && time - back.Start < Rollover.ShortestNight)
                calls[^1] = back with { Kind = PastKind.Reload, End = time };
            else
                calls.Add(new PastStep(PastKind.Leave, time));
        }
    }

    /// <summary>The one that it is taking is still in its plan.</summary>
    private static IEnumerable<PastStep> Breaks(VehicleFacts vehicle) =>
        vehicle
            .BreaksTaken.Where(taken => taken.Key != vehicle.OnBreak)
            .Select(taken => new PastStep(PastKind.Break, taken.Value) { Break = taken.Key });

    private static IEnumerable<PastStep> Stops(FleetFacts facts, string vehicle)
    {
        var finished = facts.Finished?.Values.ToList() ?? [];
        foreach (var stop in finished.Where(stop => stop.Vehicle == vehicle))
            yield return StopOf(stop.Order.Spec, stop.Kind, stop.Start);

        foreach (var order in finished.Select(stop => stop.Order).Concat(facts.Orders.Values))
        {
            if (order.PickedUpBy != vehicle || order.PickedUp is not { } time)
                continue;

            var pickup = StopOf(order.Spec, StopKind.Pickup, time);
            yield return pickup with
            {
                IsOfShipment = true,
            };
        }
    }

    private static PastStep StopOf(Order order, StopKind kind, double time) =>
        new(kind == StopKind.Pickup ? PastKind.Pickup : PastKind.Delivery, time)
        {
            Order = order.Id,
            Load = order.Load,
            Windows = order.VisitOf(kind)?.Windows,
        };
}

/// <summary>One thing that a vehicle has done. Times are Unix seconds.</summary>
internal sealed record PastStep(PastKind Kind, double Start)
{
    /// <summary>Of a reload.</summary>
    public double? End { get; init; }

    public string? Break { get; init; }

    public string? Order { get; init; }

    /// <summary>It is a pickup that closed no order, and so is not in the history.</summary>
    public bool? IsOfShipment { get; init; }

    public double[]? Load { get; init; }

    public Window[]? Windows { get; init; }
}

[JsonConverter(typeof(KebabEnumConverter<PastKind>))]
internal enum PastKind
{
    Leave,
    Pickup,
    Delivery,
    Break,
    Reload,
    Return,
}
