using Dispatch.Contracts;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Events;

/// <summary>Gives an event with <c>upsert</c> the meaning that it has for this fleet.</summary>
internal sealed class Upserts(FleetFacts facts)
{
    /// <summary>Marks the warning that an order is already closed. It is routine, and no sign of a fault.</summary>
    public const string WarningPath = "upsert";

    /// <summary>The change that it stands for if its id is in use, and otherwise itself.</summary>
    public FleetEvent Restate(FleetEvent given)
    {
        FleetEvent? change = given switch
        {
            OrderPlaced { Upsert: true, Order: var order } when facts.Orders.ContainsKey(order.Id) => new OrderChanged(
                order
            ),
            VehicleAdded { Upsert: true, Vehicle: var vehicle } when facts.Vehicles.ContainsKey(vehicle.Id) =>
                new VehicleChanged(vehicle),
            _ => null,
        };
        return change is null ? given : change with { Fleet = given.Fleet, Id = given.Id, Time = given.Time };
    }

    /// <summary>Most rows of a sheet that is sent again are as they were, and must not disturb the plan.</summary>
    public bool ChangesNothing(FleetEvent given) =>
        given switch
        {
            OrderPlaced { Upsert: true } placed => facts.Orders.TryGetValue(placed.Order.Id, out var open)
                ? AreSame(open.Spec, placed.Order)
                : IsDone(placed),
            VehicleAdded { Upsert: true } added => facts.Vehicles.TryGetValue(added.Vehicle.Id, out var known)
                && AreSame(known.Spec, added.Vehicle),
            _ => false,
        };

    /// <summary>Null unless it repeats an order that is closed. Call it before the event is applied.</summary>
    public InputError? WarningFor(FleetEvent given)
    {
        if (given is not OrderPlaced { Upsert: true } placed || !IsDone(placed))
            return null;

        var order = Names.Quote(placed.Order.Id);
        return new InputError(WarningPath, $"{order} is already closed, and is not placed again");
    }

    private static bool AreSame(object known, object given) =>
        Json.ToBytes(known).AsSpan().SequenceEqual(Json.ToBytes(given));

    private bool IsDone(OrderPlaced placed) =>
        !facts.Orders.ContainsKey(placed.Order.Id) && ClosedVisits.Contains(facts, placed.Order, placed.Time!.Value);
}
