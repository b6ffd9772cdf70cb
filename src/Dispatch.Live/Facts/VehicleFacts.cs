using System.Text.Json.Serialization;
using Dispatch.Contracts.Model;
using Dispatch.Live.Tracking;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Facts;

/// <summary>A vehicle, and how far it has got. Its properties are part of the stored format.</summary>
internal sealed class VehicleFacts : Fact
{
    private const double SecondsToLeaveOnOvertime = 900;
    private const int MostTrips = 50;

    private Roster? roster;

    /// <summary>The vehicle as it was last added or changed.</summary>
    public required Vehicle Spec
    {
        get;
        set
        {
            Set(ref field, value);
            roster = null;
        }
    }

    /// <summary>Set if some of its times are times of day.</summary>
    public ShiftCalendar? Calendar
    {
        get;
        set
        {
            Set(ref field, value);
            roster = null;
        }
    }

    /// <summary>If its route is open: when it joined the fleet.</summary>
    public double? Joined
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

    /// <summary>
    /// On streets: its heading at <see cref="Place"/>, or where it was reckoned to be when traffic changed its leg.
    /// </summary>
    public LegProgress? Progress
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

    /// <summary>With tracking: what its recent fixes add up to.</summary>
    public Track? Track
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>No driver has said what it left the depot with.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsLoadInferred
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>That load may hold any goods that were placed by this time.</summary>
    public double? LoadedBy
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>Its last break, if that is known only from fixes.</summary>
    public string? InferredBreak
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>When it first left in the latest shift that it worked. The sums below count from then.</summary>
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

    /// <summary>The seconds of its legs on an empty road, and of its stops as they were planned.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double UsedTime
    {
        get;
        set => Set(ref field, value);
    }

    /// <summary>If it does not mix loads: where it made the pickups that it carries back to the depot.</summary>
    public Place[]? CollectedAt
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

    /// <summary>When each last ended, by its own report or by the next. Null until one has.</summary>
    public IReadOnlyDictionary<string, double>? BreakEnds
    {
        get;
        set => Set(ref field, value);
    }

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

    /// <summary>Its latest trips that are over, from leaving a depot to coming back. Null until there is one.</summary>
    public Window[]? Trips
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

    /// <summary>Notes that the trip that it is on has ended, and forgets those of a day ago or more.</summary>
    public void EndTrip(double time)
    {
        var recent = (Trips ?? []).Where(trip => trip.To > time - Hours.SecondsPerDay);
        Trips = [.. recent.TakeLast(MostTrips - 1), new Window(Math.Min(LeftDepot, time), time)];
    }

    /// <summary>Ends the break that it is taking, if any.</summary>
    public void EndBreak(double time)
    {
        if (OnBreak is { } id)
            BreakEnds = new Dictionary<string, double>(BreakEnds?.AsEnumerable() ?? []) { [id] = time };
        OnBreak = null;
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

    /// <summary>The place where it is going to wait for orders, if it is on its way to one.</summary>
    public Place? RepositionsTo() => Target is { Kind: StopKind.Reposition } ? Target.Place : null;

    /// <summary>It is out on a route with no end, and bound for no order's stop.</summary>
    public bool IsFreeOnOpenRoute() =>
        Spec.End is null && (Phase == VehiclePhase.Standing || RepositionsTo() is not null);

    /// <summary>
    /// Where its driver said that it is heading, or the stop that it is serving. Never a presumption.
    /// </summary>
    public Target? KnownTarget() =>
        Target is { Gone: false } && (!Target.IsInferred || Phase == VehiclePhase.Serving) ? Target : null;

    /// <summary>Only fixes say that it is out and between stops, so its phase and target are presumptions.</summary>
    public bool IsFollowedByFixes() => Track is not null && Phase != VehiclePhase.AtDepot && KnownTarget() is null;

    /// <summary>What the rest of its leg on streets starts from.</summary>
    public LegProgress ProgressOnLeg() =>
        Progress is { } known && (known.Time >= Since || Track is not null) ? known : new LegProgress(Place, Since);

    /// <summary>Where its leg began, or where it stands.</summary>
    public Place Origin() => IsOnLeg() ? LeftFrom ?? Place : Place;

    public Roster Roster() => roster ??= new Roster(Spec, new LocalClock(Calendar?.TimeZone), Calendar?.Since ?? 0);

    /// <inheritdoc cref="Roster.ShiftAt"/>
    public int ShiftAt(double time) => Roster().ShiftAt(time);

    /// <summary>A vehicle that is out stays in the shift that it left in, however late it runs.</summary>
    public int CurrentShift(double now)
    {
        var staysOn = Phase != VehiclePhase.AtDepot || now <= EndOfOvertimeAtDepot();
        return ShiftAt(staysOn ? Started ?? now : now);
    }

    /// <summary>
    /// Until when it may set out again on overtime, which is for a short while after it came back to reload. Null if it
    /// may not.
    /// </summary>
    public double? EndOfOvertimeAtDepot()
    {
        // An open route that time has ended counts as a return, but is no report.
        var hasComeBack = Started is not null && Returned <= Progressed;
        if (!hasComeBack || Spec is not { Overtime: not null, Reload: { } reload })
            return null;
        return EndOfOvertime(ShiftAt(Started!.Value), freeFrom: Returned!.Value + reload.Service);
    }

    /// <summary>When it goes off duty if it stands where it is, on an open route.</summary>
    public double EndOfOpenRoute(double now)
    {
        var shift = CurrentShift(now);
        return Math.Max(Roster().HoursOf(shift).To, EndOfOvertime(shift, freeFrom: Progressed ?? Since));
    }

    /// <summary>The shifts that are planned for, each as if it had not begun.</summary>
    public IEnumerable<Duty> WholeShifts(double now) =>
        Roster().ShiftsFrom(0, now).Select(shift => Roster().DutyOf(shift));

    /// <summary>When it can first be given an order in a shift.</summary>
    public double OnCallFrom(int shift) => Math.Max(Roster().HoursOf(shift).From, Joined ?? 0);

    /// <summary>The hours of the latest shift that it worked. Null if it has never left.</summary>
    public Window? StartedShift() => Started is { } started ? Roster().HoursOf(ShiftAt(started)) : null;

    public bool HasStarted(int shift) => Started is { } started && ShiftAt(started) == shift;

    /// <summary>
    /// The breaks of a shift that it has yet to begin. Those whose time passed while it stood at the depot are not
    /// owed.
    /// </summary>
    public DriverBreak[] BreaksLeft(int shift, double now)
    {
        if (Spec.Breaks.Length == 0)
            return [];

        var shiftStart = Roster().HoursOf(shift).From;
        if (HasStarted(shift))
            shiftStart = Math.Min(shiftStart, Started!.Value);

        var lastAtDepot = Phase == VehiclePhase.AtDepot ? now : LeftDepot;
        var owed = Roster().BreaksOf(shift, lastAtDepot);
        return [.. owed.Where(pause => BreaksTaken.GetValueOrDefault(pause.Id, -1) < shiftStart)];
    }

    private double EndOfOvertime(int shift, double freeFrom) =>
        Math.Min(Roster().HoursOf(shift).To + Roster().OvertimeAfter(shift), freeFrom + SecondsToLeaveOnOvertime);
}

/// <summary>Where a vehicle is heading or working.</summary>
/// <param name="Place">Where its leg ends.</param>
/// <param name="Order">Null on the way to a depot, or to a place to wait.</param>
/// <param name="Kind">The kind of stop.</param>
/// <param name="Gone">It has no order to serve there, or no longer has. It still finishes the leg.</param>
/// <param name="BreaksFirst">How many breaks the driver's plan has before the stop.</param>
internal sealed record Target(Place Place, string? Order, StopKind Kind, bool Gone = false, int BreaksFirst = 0)
{
    /// <inheritdoc cref="Contracts.Events.VehicleDeparted.WaitsUntil"/>
    public double? WaitsUntil { get; init; }

    /// <summary>No driver has reported heading there, or starting work there.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsInferred { get; init; }

    /// <summary>
    /// With tracking: where the vehicle has been nearest to the leg's end, since streets last showed it on its way.
    /// </summary>
    public Place? Nearest { get; init; }
}

/// <summary>What gives a vehicle's times of day their dates.</summary>
/// <param name="TimeZone">The fleet's.</param>
/// <param name="Since">Its daily shifts are numbered from the first that was not over then.</param>
internal sealed record ShiftCalendar(string? TimeZone, double Since);

/// <summary>A position that a vehicle reported, and when it was there.</summary>
internal sealed record PositionFix(Place Place, double Time);
