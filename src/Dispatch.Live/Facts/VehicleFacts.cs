using Dispatch.Contracts.Model;
using Dispatch.Live.Tracking;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Facts;

/// <summary>A vehicle, and how far it has got. Its properties are part of the stored format.</summary>
internal sealed class VehicleFacts : Fact
{
    /// <summary>The vehicle as it was last added or changed.</summary>
    public required Vehicle Spec
    {
        get;
        set => Set(ref field, value);
    }

    public VehiclePhase Phase
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>Where it was last known to be.</summary>
    public required Place Place
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When it was at <see cref="Place"/>.</summary>
    public double Since
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When it set out on the leg that it is on.</summary>
    public double Left
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>On real roads: where it set out on that leg.</summary>
    public Place? LeftFrom
    {
        get;
        set => Set(ref field, value);
    }

    public Target? Target
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>It has served a stop at <see cref="Place"/>, so another there needs no setup.</summary>
    public bool AfterStop
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The newest position that it reported.</summary>
    public PositionFix? Fix
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When it first left in the latest shift that it worked. The two sums below count from then.</summary>
    public double? Started
    {
        get;
        set => Set(ref field, value);
    }
    public double UsedDistance
    {
        get;
        set => Set(ref field, value);
    }
    public int UsedStops
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>What it carries back to the depot: pickups, and goods that it could not deliver.</summary>
    public double[] Collected
    {
        get;
        set => Set(ref field, value);
    } = [];

    /// <summary>What it has delivered since it left the depot.</summary>
    public double[] Delivered
    {
        get;
        set => Set(ref field, value);
    } = [];

    /// <summary>It is being loaded, so its next trip is fixed.</summary>
    public bool Loading
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The wave that released that trip, until its driver reports leaving.</summary>
    public double? ClearedFor
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When each break was last begun.</summary>
    public IReadOnlyDictionary<string, double> BreaksTaken
    {
        get;
        set => Set(ref field, value);
    } = new Dictionary<string, double>();

    /// <summary>The break that it is taking.</summary>
    public string? OnBreak
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When it last left a depot.</summary>
    public double LeftDepot
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When it last came back to a depot.</summary>
    public double? Returned
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>The time of its latest report of a departure, a stop or a return. An older one is late.</summary>
    public double? Progressed
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When it last reported the end of a break.</summary>
    public double? BreakEnded
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>It has not been back to a depot since that time.</summary>
    public bool IsOnTripOf(double time) => Phase != VehiclePhase.AtDepot && time >= (Returned ?? 0);

    public double? LastBreakStart() => BreaksTaken.Count > 0 ? BreaksTaken.Values.Max() : null;

    /// <summary>It is driving, to a stop or to a depot.</summary>
    public bool IsOnLeg() => Phase is VehiclePhase.Driving or VehiclePhase.Homebound;

    /// <summary>It has left the depot, or a wave has released it.</summary>
    public bool IsAway() => Phase != VehiclePhase.AtDepot || ClearedFor is not null;

    /// <summary>The order that it is heading for or serving, unless it has been called off.</summary>
    public string? TargetOrder() => Target is { Gone: false } ? Target.Order : null;

    /// <summary>Where its leg began, or where it stands.</summary>
    public Place Origin() => IsOnLeg() ? LeftFrom ?? Place : Place;

    /// <summary>The first shift that is not over at this time, or else the last.</summary>
    public int ShiftAt(double time)
    {
        var open = Array.FindIndex(Spec.Shifts, shift => shift.To >= time);
        return open >= 0 ? open : Math.Max(0, Spec.Shifts.Length - 1);
    }

    /// <summary>A vehicle that is out stays in the shift that it left in, however late it runs.</summary>
    public int CurrentShift(double now) => ShiftAt(Phase == VehiclePhase.AtDepot ? now : Started ?? now);

    public bool HasStarted(int shift) => Started is { } started && ShiftAt(started) == shift;

    /// <summary>
    /// The breaks of a shift that it has yet to begin. Those whose time passed while it stood at the depot are not
    /// owed.
    /// </summary>
    public DriverBreak[] BreaksLeft(int shift, double now)
    {
        if (Spec.Breaks.Length == 0)
            return [];

        var shiftStart = Spec.ShiftsOrAlways()[shift].From;
        if (HasStarted(shift))
            shiftStart = Math.Min(shiftStart, Started!.Value);

        var lastAtDepot = Phase == VehiclePhase.AtDepot ? now : LeftDepot;
        var owed = Duty.BreaksOf(Spec, shift, lastAtDepot);
        return [.. owed.Where(pause => BreaksTaken.GetValueOrDefault(pause.Id, -1) < shiftStart)];
    }
}

/// <summary>Where a vehicle is heading or working.</summary>
/// <param name="Place">Where its leg ends.</param>
/// <param name="Order">Null on the way to a depot.</param>
/// <param name="Kind">The kind of stop.</param>
/// <param name="Gone">The order is no longer this vehicle's to serve there. It still finishes the leg.</param>
/// <param name="BreaksFirst">How many breaks the driver's plan has before the stop.</param>
internal sealed record Target(Place Place, string? Order, StopKind Kind, bool Gone = false, int BreaksFirst = 0);

/// <summary>A position that a vehicle reported, and when it was there.</summary>
internal sealed record PositionFix(Place Place, double Time);
