namespace Dispatch.Live.Futures;

/// <summary>Vehicles that are alike, either as they leave in the coming wave or as they leave in later ones.</summary>
internal sealed class FutureVehicleType
{
    /// <summary>Its trips leave in the coming wave.</summary>
    public required bool LeavesNow { get; init; }

    // Places in the leg matrix.
    public required int Start { get; init; }
    public required int End { get; init; }

    // The first wave that it can leave in, and the end of its shift.
    public required float Ready { get; init; }
    public required float Until { get; init; }

    public required float Capacity { get; init; }
    public required int MaxStops { get; init; }
    public required ulong Skills { get; init; }

    /// <summary>Seconds of driving for each second on an empty road.</summary>
    public required float Pace { get; init; }

    /// <summary>The cost of each second on an empty road.</summary>
    public required float Rate { get; init; }

    /// <summary>The cost of each trip.</summary>
    public required float FixedCost { get; init; }

    /// <summary>For each of the vehicles, when it is back from the trip that it is on.</summary>
    public required float[] FreeAt { get; init; }

    /// <summary>The same vehicles in the other kind of wave.</summary>
    public FutureVehicleType? Twin { get; set; }

    /// <summary>
    /// The cost of a trip for this order alone. Infinity if it cannot serve the order, even with nothing else to do.
    /// </summary>
    public float CostAlone(in FutureOrder order, LegMatrix legs)
    {
        var departure = Math.Max(Ready, order.Release);
        var outward = legs.From(Start)[order.EntryPlace];
        var home = legs.From(order.ExitPlace)[End];
        var start = Math.Max(departure + outward * Pace, order.Open);

        var canCarry = (order.Skills & ~Skills) == 0 && order.Load <= Capacity && MaxStops > 0;
        var canLeave = departure <= (LeavesNow ? 0 : order.LastDeparture);
        var isOnTime = start <= order.Close && start + order.Service + home * Pace <= Until;
        return canCarry && canLeave && isOnTime ? FixedCost + Rate * (outward + home) : float.PositiveInfinity;
    }
}
