using System.Text.Json;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Facts;

namespace Dispatch.Web.Map;

/// <summary>A vehicle as the page draws it. It was last known to be at <paramref name="Place"/>.</summary>
internal sealed record SceneVehicle(
    string Id,
    VehiclePhase Phase,
    bool OnBreak,
    Place Start,
    Place? End,
    Window[] Shifts,
    double[] Capacity,
    string[] Skills,
    Place Place,
    SceneLeg? Leg
)
{
    /// <summary>It is an on-demand courier, whose start is no depot.</summary>
    public bool? IsCourier { get; init; }

    /// <summary>Null if it has none.</summary>
    public DriverBreak[]? Breaks { get; init; }

    public JsonElement? Meta { get; init; }

    public static SceneVehicle AtStart(Vehicle spec) =>
        new(
            spec.Id,
            VehiclePhase.AtDepot,
            OnBreak: false,
            spec.Start,
            spec.End,
            spec.Shifts,
            spec.Capacity,
            spec.Skills,
            Place: spec.Start,
            Leg: null
        );

    public static SceneVehicle Of(VehicleFacts vehicle, PlannedRoute? route, FleetFacts facts)
    {
        var now = facts.Now;
        var spec = vehicle.Spec;
        var leg = vehicle is { Phase: VehiclePhase.Driving or VehiclePhase.Homebound, Target: { } target }
            ? new SceneLeg(target.Place, vehicle.Since, ArrivalAt(target.Place))
            : null;
        return new SceneVehicle(
            spec.Id,
            vehicle.Phase,
            OnBreak: vehicle.OnBreak is not null,
            spec.Start,
            spec.End,
            vehicle.Roster().Repeats ? [vehicle.Roster().HoursOf(vehicle.CurrentShift(now))] : spec.Shifts,
            spec.Capacity,
            spec.Skills,
            vehicle.Place,
            leg
        )
        {
            IsCourier = spec.End is null && facts.IsOnDemand() ? true : null,
            Breaks = spec.Breaks.Length > 0 ? spec.Breaks : null,
            Meta = spec.Meta,
        };

        // A leg to an order that has since been cancelled ends at no stop of the plan.
        double ArrivalAt(Place end) =>
            route switch
            {
                { Stops: [var next, ..] } when next.Place.IsSameAs(end) => next.Arrival,
                { Stops: [] } when vehicle.Phase == VehiclePhase.Homebound => route.End,
                _ => now,
            };
    }
}

/// <summary>The leg that a vehicle is driving, along which the page moves it.</summary>
internal sealed record SceneLeg(Place To, double Since, double Arrival);
