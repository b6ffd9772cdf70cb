using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Divides a fleet's work in three: trips that have left, the coming wave, and orders that wait for a later one.</summary>
internal sealed class WaveShares(FleetFacts facts, Timetable timetable, LastWaves lastWaves)
{
    /// <summary>Above any priority that an order can be given.</summary>
    private const int Urgent = 101;
    private double? previous;

    /// <summary>The coming wave, which may be right now.</summary>
    public double? Next { get; private set; }

    public double? Following { get; private set; }

    /// <summary>The orders that sampled futures would rather send in a later wave.</summary>
    public HashSet<string> Postponed { get; } = [];

    /// <summary>The duties that have a route in the coming wave's plan, and so cannot stand by for postponed orders.</summary>
    public HashSet<DutyKey> InUse { get; set; } = [];

    public Share Left =>
        new(
            duty =>
                AtWave(duty, Next) is not null || !IsOut(duty) ? null
                : facts.Vehicles[duty.Vehicle.Id].ClearedFor is { } wave
                    ? Single(duty) with
                    {
                        Ready = wave,
                        LeavesWhenReady = true,
                    }
                : Single(duty),
            job => HasLeft(job) ? job : null
        );

    public Share Coming =>
        new(
            duty => AtWave(duty, Next),
            job => HasLeft(job) || !IsReady(job) || Postponed.Contains(job.Id) ? null : Ranked(job)
        );

    public Share Later =>
        new(
            duty => InUse.Contains(duty.Key) || duty.Sealed ? null : AtWave(duty, Following),
            job => Postponed.Contains(job.Id) ? job : null
        );

    /// <summary>Returns whether the coming wave is another than before.</summary>
    public bool Update()
    {
        var before = Next;
        (previous, Next) = (timetable.Before(facts.Now), timetable.From(facts.Now));
        Following = Next is { } next ? timetable.After(next) : null;
        if (Next != before)
            Postponed.Clear();
        Postponed.RemoveWhere(id =>
            !facts.Orders.TryGetValue(id, out var order) || !order.IsFree() || !CanWait(id) || order.Spec.ReadyAt > Next
        );
        return Next != before;
    }

    public bool CanWait(string order) => lastWaves.Of(facts.Orders[order]) > Next;

    /// <summary>Its goods are at the depot in time for the coming wave.</summary>
    public bool IsReady(Job job) => !(job.LoadsAtDepot && job.Order.ReadyAt > Next);

    /// <summary>A vehicle makes one trip at a time: it leaves again in a wave, and not from a reload.</summary>
    private static Duty Single(Duty duty) =>
        duty.Vehicle.Reload is null ? duty : duty with { Vehicle = duty.Vehicle with { Reload = null } };

    private static bool IsOnTrip(VehicleFacts vehicle) =>
        vehicle.ClearedFor is not null || vehicle.Phase is not (Phase.AtDepot or Phase.Homebound);

    private bool IsOut(Duty duty) =>
        facts.Vehicles[duty.Vehicle.Id] is var vehicle
        && duty.Shift == vehicle.CurrentShift(facts.Now)
        && (vehicle.IsAway() || duty.Underway);

    private bool HasLeft(Job job) =>
        job.Vehicle is { } id && IsOnTrip(facts.Vehicles[id]) && (job.Shift is not null || !job.LoadsAtDepot);

    /// <summary>The duty as it would leave in <paramref name="wave"/>, or the first one after that it is ready for. Null if it cannot.</summary>
    private Duty? AtWave(Duty duty, double? wave)
    {
        var vehicle = facts.Vehicles[duty.Vehicle.Id];
        var spec = duty.Vehicle;
        if (
            duty.Shift == vehicle.CurrentShift(facts.Now)
            && (IsOnTrip(vehicle) || (vehicle.Phase == Phase.Homebound && spec.Reload is null))
        )
            return null;
        if (
            wave is not { } earliest
            || timetable.From(Math.Max(earliest, duty.Ready)) is not { } leaves
            || leaves > duty.Until
        )
            return null;
        duty = Single(duty) with
        {
            Ready = leaves,
            LeavesWhenReady = true,
            Breaks = Array.FindAll(duty.Breaks, pause => pause.Windows[^1].To >= leaves),
        };

        // Where its earlier trips count for nothing, it is as good as a fresh vehicle, and the search need try only one of those.
        var isLikeFresh =
            spec is { MaxDuration: null, MaxDistance: null, MaxStops: null, Costs: { Fixed: 0, PerDutyHour: 0 } }
            && facts.Settings.Objective != Objective.FleetFirst;
        return isLikeFresh && !duty.Underway && duty.AtDepot
            ? duty with
            {
                Started = null,
                UsedDistance = 0,
                UsedStops = 0,
            }
            : duty;
    }

    /// <summary>When room is short, orders that cannot wait come first, and among equals those that the fleet chose to hold.</summary>
    private Job Ranked(Job job) =>
        job.IsCommitted || CanWait(job.Id)
            ? job
            : job with
            {
                Order = job.Order with
                {
                    Priority = Urgent + 2 * job.Order.Priority + (facts.Orders[job.Id].Placed <= previous ? 1 : 0),
                },
            };
}
