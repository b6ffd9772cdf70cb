using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Live.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Waves;

/// <summary>
/// Divides a fleet's work in three: trips that have left, the coming wave, and orders that wait for a later one.
/// </summary>
internal sealed class WavePartition(FleetFacts facts, WaveTimetable timetable, LastWaveFinder lastWaves)
{
    /// <summary>Above any priority that an order can be given.</summary>
    private const int UrgentPriority = 101;

    private double? previousWave;
    private int waveChanges;

    /// <summary>
    /// While it stays the same, so do the waves at hand, and the last wave of each order that does not change.
    /// </summary>
    public int Epoch => waveChanges + lastWaves.Resets;

    /// <summary>It may be right now. Null if no wave is left.</summary>
    public double? ComingWave { get; private set; }

    /// <summary>The wave after the coming one.</summary>
    public double? FollowingWave { get; private set; }

    /// <summary>The orders that sampled futures would rather send in a later wave.</summary>
    public HashSet<string> Postponed { get; } = [];

    /// <summary>
    /// The duties that have a route in the coming wave's plan, and so cannot stand by for postponed orders.
    /// </summary>
    public HashSet<DutyKey> DutiesInUse { get; set; } = [];

    public WorkloadFilter DepartedWork => Filter(AsDeparted, job => HasDeparted(job) ? job : null);

    public WorkloadFilter ComingWork =>
        Filter(duty => AsLeavingIn(ComingWave, duty), job => IsForComingWave(job) ? WithUrgency(job) : null) with
        {
            IsWaiting = job => !HasDeparted(job),
        };

    public WorkloadFilter PostponedWork => Filter(AsStandingBy, job => Postponed.Contains(job.Id) ? job : null);

    /// <summary>
    /// Catches up with the clock and the orders. Returns whether the coming wave is another than before.
    /// </summary>
    public bool Update()
    {
        var before = ComingWave;
        previousWave = timetable.Before(facts.Now);
        ComingWave = timetable.From(facts.Now);
        FollowingWave = ComingWave is { } coming ? timetable.After(coming) : null;

        var isNewWave = ComingWave != before;
        if (isNewWave)
        {
            waveChanges++;
            Postponed.Clear();
        }
        Postponed.RemoveWhere(order => !MayStayPostponed(order));
        return isNewWave;
    }

    /// <summary>A wave after the coming one could still serve it.</summary>
    public bool CanWait(string order) => lastWaves.LastWaveOf(facts.Orders[order]) > ComingWave;

    /// <summary>Its goods are at the depot in time for the coming wave.</summary>
    public bool IsReady(Job job) => !job.LoadsAtDepot || !IsReadyOnlyLater(job.Order);

    public bool MustGoNow(Job job) => job.IsCommitted || !CanWait(job.Id);

    /// <summary>A vehicle makes one trip at a time: it leaves again in a wave, and not from a reload.</summary>
    private static Duty WithoutReloads(Duty duty) =>
        duty.Vehicle.Reload is null ? duty : duty with { Vehicle = duty.Vehicle with { Reload = null } };

    private static bool IsOnTrip(VehicleFacts vehicle) =>
        vehicle.ClearedFor is not null || vehicle.Phase is not (VehiclePhase.AtDepot or VehiclePhase.Homebound);

    /// <summary>It leaves with a wave, whenever before that it is ready.</summary>
    private bool WaitsForWave(Duty duty) =>
        !duty.IsUnderway
        && facts.Vehicles[duty.Vehicle.Id]
            is { Phase: VehiclePhase.AtDepot, Loading: false, OnBreak: null, ClearedFor: null };

    private WorkloadFilter Filter(Func<Duty, Duty?> duty, Func<Job, Job?> job) =>
        new(duty, job)
        {
            TakeMoved = new PartitionReader(this).TakeMoved,
            HidesWaiting = WaitsForWave,
            MustKeepTime = vehicle => !IsOnTrip(facts.Vehicles[vehicle]),
        };

    private bool IsReadyOnlyLater(Order order) => order.ReadyAt > ComingWave;

    private bool MayStayPostponed(string id)
    {
        if (!facts.Orders.TryGetValue(id, out var order))
            return false;
        return order.IsFree() && CanWait(id) && !IsReadyOnlyLater(order.Spec);
    }

    private bool HasDeparted(Job job)
    {
        if (job.Vehicle is not { } id || !IsOnTrip(facts.Vehicles[id]))
            return false;

        // Depot goods that are only pinned to the vehicle wait for its next trip.
        return job.Shift is not null || !job.LoadsAtDepot;
    }

    private bool IsForComingWave(Job job) => !HasDeparted(job) && IsReady(job) && !Postponed.Contains(job.Id);

    private bool IsCurrentShift(Duty duty, VehicleFacts vehicle) => duty.Shift == vehicle.CurrentShift(facts.Now);

    /// <summary>The duty of a vehicle that is out, and cannot be planned for a wave. Null for any other.</summary>
    private Duty? AsDeparted(Duty duty)
    {
        var vehicle = facts.Vehicles[duty.Vehicle.Id];
        var isOut = IsCurrentShift(duty, vehicle) && (vehicle.IsAway() || duty.IsUnderway);
        if (!isOut || AsLeavingIn(ComingWave, duty) is not null)
            return null;

        var trip = WithoutReloads(duty);
        if (vehicle.ClearedFor is not { } wave)
            return trip;

        // It is taken to have left with its wave, unless its driver is known to be resting.
        return trip with
        {
            Ready = vehicle.OnBreak is null ? wave : duty.Ready,
            LeavesWhenReady = true,
        };
    }

    private Duty? AsStandingBy(Duty duty) =>
        DutiesInUse.Contains(duty.Key) || duty.IsSealed ? null : AsLeavingIn(FollowingWave, duty);

    /// <summary>
    /// The duty as it would leave in <paramref name="wave"/>, or the first one after that it is ready for. Null if it
    /// cannot.
    /// </summary>
    private Duty? AsLeavingIn(double? wave, Duty duty)
    {
        var vehicle = facts.Vehicles[duty.Vehicle.Id];
        var isGoingHomeForGood = vehicle.Phase == VehiclePhase.Homebound && duty.Vehicle.Reload is null;
        var isUnavailable = IsCurrentShift(duty, vehicle) && (IsOnTrip(vehicle) || isGoingHomeForGood);
        if (isUnavailable || wave is null)
            return null;
        if (timetable.From(Math.Max(wave.Value, duty.Ready)) is not { } departure || departure > duty.Until)
            return null;

        var trip = WithoutReloads(duty) with
        {
            Ready = departure,
            LeavesWhenReady = true,
            Breaks = Array.FindAll(duty.Breaks, pause => pause.Windows[^1].To >= departure),
        };
        return IsAsGoodAsFresh(trip)
            ? trip with
            {
                Started = null,
                UsedDistance = 0,
                UsedStops = 0,
                UsedTime = 0,
            }
            : trip;
    }

    /// <summary>
    /// Where its earlier trips count for nothing, a vehicle is as good as a fresh one, and the search need try only one
    /// of those.
    /// </summary>
    private bool IsAsGoodAsFresh(Duty duty) =>
        duty is { IsUnderway: false, IsAtDepot: true }
        && duty.Vehicle
            is {
                MaxDuration: null,
                MaxDistance: null,
                MaxStops: null,
                LastPickup: null,
                Costs: { Fixed: 0, PerDutyHour: 0 }
            }
        && facts.Settings.Balance is not { Weight: > 0 }
        && facts.Settings.Objective != Objective.FleetFirst;

    /// <summary>
    /// When capacity is short, orders that cannot wait come first, and among equals those that the fleet chose to hold.
    /// </summary>
    private Job WithUrgency(Job job)
    {
        if (job.IsCommitted || CanWait(job.Id))
            return job;

        var wasHeld = facts.Orders[job.Id].Placed <= previousWave;
        var priority = UrgentPriority + 2 * job.Order.Priority + (wasHeld ? 1 : 0);
        return job with { Order = job.Order with { Priority = priority } };
    }
}
