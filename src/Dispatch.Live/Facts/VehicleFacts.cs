using System.Text.Json.Serialization;
using Dispatch.Contracts;

namespace Dispatch.Live;

/// <summary>A vehicle, and how far it has got.</summary>
internal sealed class VehicleFacts
{
    public required Vehicle Spec { get; set; }
    public Phase Phase { get; set; }

    /// <summary>Where it was last known to be, and <see cref="Since"/> when.</summary>
    public required Place Place { get; set; }
    public double Since { get; set; }

    /// <summary>When it set out on the leg that it is on.</summary>
    public double Left { get; set; }

    /// <summary>On real roads: where it set out on that leg.</summary>
    public Place? LeftFrom { get; set; }
    public Target? Target { get; set; }
    public bool AfterStop { get; set; }

    /// <summary>The newest position that it reported.</summary>
    public Fix? Fix { get; set; }

    /// <summary>When it first left in the latest shift that it worked. The two sums below count from then.</summary>
    public double? Started { get; set; }
    public double UsedDistance { get; set; }
    public int UsedStops { get; set; }

    /// <summary>What it carries back to the depot: pickups, and goods that it could not deliver.</summary>
    public double[] Collected { get; set; } = [];

    /// <summary>What it has delivered since it left the depot.</summary>
    public double[] Delivered { get; set; } = [];

    /// <summary>Its next trip is fixed.</summary>
    public bool Loading { get; set; }

    /// <summary>The wave that sent that trip, until its driver reports leaving.</summary>
    public double? ClearedFor { get; set; }

    /// <summary>When each break was last begun.</summary>
    public OrderedDictionary<string, double> BreaksTaken { get; init; } = [];

    /// <summary>The break that it is taking.</summary>
    public string? OnBreak { get; set; }

    /// <summary>The first shift that is not over at this time, or else the last.</summary>
    public int ShiftAt(double time) =>
        Array.FindIndex(Spec.Shifts, shift => shift.To >= time) is >= 0 and var open
            ? open
            : Math.Max(0, Spec.Shifts.Length - 1);

    /// <summary>A vehicle that is out stays in the shift that it left in, however late it runs.</summary>
    public int CurrentShift(double now) => ShiftAt(Phase == Phase.AtDepot ? now : Started ?? now);

    /// <summary>Where its leg began, or where it stands.</summary>
    public Place Origin() => Phase is Phase.Driving or Phase.Homebound ? LeftFrom ?? Place : Place;

    /// <summary>It has left the depot, or a wave has sent it.</summary>
    public bool IsAway() => Phase != Phase.AtDepot || ClearedFor is not null;

    public bool HasStarted(int shift) => Started is { } started && ShiftAt(started) == shift;

    /// <summary>The breaks of a shift that it has yet to begin. Those whose time passed while it stood at the depot are not owed.</summary>
    public DriverBreak[] BreaksLeft(int shift, double now)
    {
        if (Spec.Breaks.Length == 0)
            return [];
        var shiftStart = Math.Min(
            Spec.ShiftsOrAlways()[shift].From,
            HasStarted(shift) ? Started!.Value : double.PositiveInfinity
        );
        return
        [
            .. Routing
                .Duty.BreaksOf(Spec, shift, Phase == Phase.AtDepot ? now : LeftDepot)
                .Where(pause => !(BreaksTaken.GetValueOrDefault(pause.Id, -1) >= shiftStart)),
        ];
    }

    /// <summary>When it last left a depot.</summary>
    public double LeftDepot { get; set; }
}

[JsonConverter(typeof(KebabEnumConverter<Phase>))]
internal enum Phase
{
    AtDepot,
    Driving,
    Serving,
    Standing,
    Homebound,
}

/// <summary>Where a vehicle is heading or working. If its order is <paramref name="Gone"/>, the vehicle still finishes the leg.</summary>
internal sealed record Target(Place Place, string? Order, StopKind Kind, bool Gone = false, int BreaksFirst = 0);

internal sealed record Fix(Place Place, double Time);
