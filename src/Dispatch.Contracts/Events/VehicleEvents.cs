using Dispatch.Contracts.Description;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Reading;

namespace Dispatch.Contracts.Events;

/// <summary>A vehicle joins the fleet.</summary>
/// <param name="Vehicle">The vehicle, with an id that is not in use unless <c>upsert</c> is set.</param>
/// <param name="Upsert">It replaces the vehicle with that id, if there is one.</param>
internal sealed partial record VehicleAdded(Vehicle Vehicle, bool? Upsert = null) : FleetEvent;

/// <summary>A vehicle is replaced whole.</summary>
/// <param name="Vehicle">The vehicle as it is now.</param>
internal sealed partial record VehicleChanged(Vehicle Vehicle) : FleetEvent;

/// <summary>A vehicle leaves the fleet.</summary>
/// <param name="Vehicle">The vehicle's id.</param>
/// <param name="Forget">It will not be back, so the map does not list it as out of service.</param>
internal sealed partial record VehicleRemoved([Id] string Vehicle, bool? Forget = null) : FleetEvent;

/// <summary>Fixes the orders of a vehicle's next trip until it leaves.</summary>
/// <param name="Vehicle">The vehicle's id.</param>
/// <param name="Orders">The orders' ids. The default is its next trip in the plan.</param>
internal sealed partial record VehicleLoading([Id] string Vehicle, [Id] string[]? Orders = null) : FleetEvent
{
    /// <summary>The wave that sent the trip.</summary>
    [StoredOnly]
    public double? Wave { get; init; }
}

/// <summary>A vehicle sets out for an order's stop or, with no order, for the depot or a place to wait.</summary>
/// <param name="Vehicle">The vehicle's id.</param>
/// <param name="Order">The id of the order that it heads for.</param>
/// <param name="Kind">Which of the order's stops. It may be left out.</param>
/// <param name="Loaded">On leaving a depot: the orders on board. The default is the trip in the plan.</param>
/// <param name="PlanVersion">The plan that the driver loaded by. The default is the latest.</param>
internal sealed partial record VehicleDeparted(
    [Id] string Vehicle,
    [Id] string? Order = null,
    StopKind? Kind = null,
    [Id] string[]? Loaded = null,
    [Range(0, JsonValue.Largest), ReadWith(nameof(VehicleDeparted.ReadTruncated))] long? PlanVersion = null
) : FleetEvent
{
    /// <summary>For a <c>reposition</c>: where it goes. The default is the place in the plan.</summary>
    public Place? Place { get; init; }

    /// <summary>The breaks that its plan puts before that stop.</summary>
    [StoredOnly]
    public int? BreaksFirst { get; init; }

    /// <summary>Its plan has it wait at that pickup until then, so that the goods do not ride too long.</summary>
    [StoredOnly]
    public double? WaitsUntil { get; init; }

    /// <summary>It moves with nowhere to go, and is free wherever it is.</summary>
    [StoredOnly]
    public bool? Roams { get; init; }

    /// <summary>
    /// Its load is only presumed from the plan, and may hold any goods that were placed by this time.
    /// </summary>
    [StoredOnly]
    public double? LoadedBy { get; init; }

    /// <summary>It starts no leg, and only puts <see cref="Loaded"/> in place of the load that was inferred.</summary>
    [StoredOnly]
    public bool? CorrectsLoad { get; init; }

    private static long ReadTruncated(JsonValue value) => (long)value.Number();

    private void Check(JsonFields fields)
    {
        var headsForDepot = Order is null && Kind is null;
        if (Kind == StopKind.Break)
            fields.Fail("kind", "a break is not driven to; report it with stop.started and stop.completed");
        else if (!headsForDepot)
            StopReport.CheckOrderFitsKind(fields, Order, Kind);

        if (Place is not null && Kind != StopKind.Reposition)
            fields.Fail("place", "goes with the kind reposition; vehicle.located says where a vehicle is");
    }
}

/// <summary>A vehicle reports where it is, which moves the estimates.</summary>
/// <param name="Vehicle">The vehicle's id.</param>
/// <param name="Place">Where it is.</param>
internal sealed partial record VehicleLocated([Id] string Vehicle, Place Place) : FleetEvent
{
    /// <summary>By how many metres the place may be off.</summary>
    public double? Accuracy { get; init; }

    /// <summary>Which way it is moving, in degrees clockwise from north.</summary>
    [Range(0, 360)]
    public double? Heading { get; init; }

    /// <summary>How fast it is moving.</summary>
    public double? SpeedKmh { get; init; }
}

/// <summary>A vehicle is back at its depot, and unloads all but shipments.</summary>
/// <param name="Vehicle">The vehicle's id.</param>
internal sealed partial record VehicleReturned([Id] string Vehicle) : FleetEvent;
