using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Writing;
using Dispatch.Live.Days;
using Dispatch.Live.Facts;

namespace Dispatch.Web.Map;

/// <summary>What a vehicle has done that closed no order. Its card has the rest from the history.</summary>
internal static class VehiclePast
{
    /// <summary>In order of time. Empty if there is no such vehicle.</summary>
    public static PastStep[] Of(FleetFacts facts, string id)
    {
        if (!facts.Vehicles.TryGetValue(id, out var vehicle))
            return [];

        PastStep[] steps = [.. DepotCalls(vehicle), .. Breaks(vehicle), .. Pickups(facts, id)];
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
            .Select(taken => BreakOf(vehicle, taken.Key, taken.Value));

    private static PastStep BreakOf(VehicleFacts vehicle, string id, double began)
    {
        var step = new PastStep(PastKind.Break, began) { Break = id };
        if (vehicle.BreakEnds is not { } ends || !ends.TryGetValue(id, out var end) || end < began)
            return step;

        // With no word of its start, it is taken to have lasted as long as planned.
        var planned = Array.Find(vehicle.Spec.Breaks, pause => pause.Id == id)?.Service ?? 0;
        return step with { Start = end > began ? began : end - planned, End = end };
    }

    /// <summary>Those of shipments that are still open.</summary>
    private static IEnumerable<PastStep> Pickups(FleetFacts facts, string vehicle) =>
        from order in facts.Orders.Values
        where order.PickedUpBy == vehicle && order.PickedUp is not null
        select new PastStep(PastKind.Pickup, order.PickedUp!.Value)
        {
            Order = order.Spec.Id,
            Load = order.Spec.Load,
            Windows = order.Spec.Pickup?.Windows,
        };
}

/// <summary>One thing that a vehicle has done. Times are Unix seconds.</summary>
internal sealed record PastStep(PastKind Kind, double Start)
{
    /// <summary>Of a reload, and of a break whose end is known.</summary>
    public double? End { get; init; }

    public string? Break { get; init; }

    public string? Order { get; init; }

    public double[]? Load { get; init; }

    public Window[]? Windows { get; init; }
}

[JsonConverter(typeof(KebabEnumConverter<PastKind>))]
internal enum PastKind
{
    Leave,
    Pickup,
    Break,
    Reload,
    Return,
}
