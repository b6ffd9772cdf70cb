using System.Runtime.CompilerServices;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>The part of a fleet's work that one planner has. Each function gives the duty or job as that planner should see it, or null.</summary>
internal sealed record Share(Func<Duty, Duty?> Duty, Func<Job, Job?> Job)
{
    public static Share All { get; } = new(duty => duty, job => job);
}

/// <summary>
/// The facts as the planner sees them: duties and jobs. Each update works all of them out again and passes on only
/// those that differ, so no event has to know what it affects.
/// </summary>
internal sealed class Workload(FleetFacts facts, RoutePlanner planner, Share share)
{
    private readonly Dictionary<DutyKey, Duty> duties = [];
    private readonly Dictionary<string, Job> jobs = [];
    private Dictionary<string, Commitment> commitments = [];
    private double updated;

    public IReadOnlyDictionary<DutyKey, Duty> Duties => duties;

    public IReadOnlyDictionary<string, Job> Jobs => jobs;

    /// <summary>The jobs that are not in this share.</summary>
    public List<Job> Others { get; } = [];

    /// <summary>The last update added a job that need not be a new order, such as one from another share.</summary>
    public bool HasTakenBack { get; private set; }

    /// <summary>By vehicle, for its current shift, if that is in this share.</summary>
    public IReadOnlyDictionary<string, Commitment> Commitments => commitments;

    /// <summary>Returns whether a vehicle came, went, changed or became able to load, which may change why an order is unassigned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Update(PlainTravel travel, IReadOnlySet<string> finishedOrders)
    {
        Dictionary<string, double[]> cargo = [];
        foreach (var order in facts.Orders.Values)
        {
            if (order.Aboard is { } carrier)
                cargo[carrier] = Loads.Plus(cargo.GetValueOrDefault(carrier, []), order.Spec.Load);
        }
        commitments = [];
        List<Duty> wanted = [];
        foreach (var (id, vehicle) in facts.Vehicles)
        {
            if (
                Commitment.Of(vehicle, cargo.GetValueOrDefault(id, []), facts, travel)
                is not { Duty: var current } commitment
            )
                continue;
            if (share.Duty(current) is { } duty)
                wanted.Add(
                    (
                        commitments[id] = ReferenceEquals(duty, current) ? commitment : commitment with { Duty = duty }
                    ).Duty
                );
            for (var shift = current.Shift + 1; shift < vehicle.Spec.Shifts.Length; shift++)
            {
                if (
                    Duty.Fresh(vehicle.Spec, shift, Math.Max(facts.Now, current.Ready)) is var fresh
                    && fresh.Ready <= fresh.Until
                    && share.Duty(fresh) is { } later
                )
                    wanted.Add(later);
            }
        }
        UpdateJobs(finishedOrders);
        updated = facts.Now;
        return UpdateDuties(wanted);
    }

    private static bool AreEqual(Duty a, Duty b) =>
        a with { Load = b.Load, Collected = b.Collected, Stock = b.Stock, Breaks = b.Breaks } == b
        && a.Load.SequenceEqual(b.Load)
        && a.Collected.SequenceEqual(b.Collected)
        && a.Stock is null == b.Stock is null
        && a.Stock.AsSpan().SequenceEqual(b.Stock)
        && a.Breaks.Length == b.Breaks.Length
        && a.Breaks.Zip(b.Breaks)
            .All(pair => pair.First.Id == pair.Second.Id && pair.First.Windows.SequenceEqual(pair.Second.Windows));

    private bool UpdateDuties(List<Duty> wanted)
    {
        HashSet<DutyKey> gone = [.. duties.Keys];
        var differs = false;
        foreach (var duty in wanted)
        {
            gone.Remove(duty.Key);
            if (duties.TryGetValue(duty.Key, out var known) && AreEqual(known, duty))
                continue;
            differs |=
                known is null
                || known.Vehicle != duty.Vehicle
                || known.AtDepot != duty.AtDepot
                || known.Sealed != duty.Sealed;
            planner.SetDuty(duties[duty.Key] = duty);
        }
        foreach (var key in gone)
        {
            duties.Remove(key);
            planner.RemoveDuty(key);
        }
        return differs || gone.Count > 0;
    }

    private void UpdateJobs(IReadOnlySet<string> finishedOrders)
    {
        var heading = facts
            .Vehicles.Values.Where(vehicle => vehicle.Target is { Gone: false, Order: not null })
            .ToDictionary(vehicle => vehicle.Target!.Order!);
        var open = 0;
        Others.Clear();
        HasTakenBack = false;
        foreach (var (id, order) in facts.Orders)
        {
            var known = jobs.GetValueOrDefault(id);
            var whole = JobOf(order, heading.Count > 0 ? heading.GetValueOrDefault(id) : null, known);
            var job = whole is null ? null : share.Job(whole);
            if (job is not null)
                open++;
            else if (whole is not null)
                Others.Add(whole);
            if (job == known)
                continue;
            HasTakenBack |= known is null && order.Placed <= updated;
            if (job is not null)
                planner.SetJob(jobs[id] = job);
            else if (jobs.Remove(id))
                planner.RemoveJob(id, disturbs: order.StrandedOn is not null || whole is { IsCommitted: false });
        }
        if (open == jobs.Count)
            return;
        foreach (var id in jobs.Keys.Where(id => !facts.Orders.ContainsKey(id)).ToList())
        {
            jobs.Remove(id);
            planner.RemoveJob(id, disturbs: !finishedOrders.Contains(id));
        }
    }

    /// <summary>Null if the search has nothing to decide: the goods are stranded, or a driver is on the way to the order's last stop.</summary>
    private Job? JobOf(OrderFacts order, VehicleFacts? approaching, Job? known)
    {
        if (
            order.StrandedOn is not null
            || (
                approaching is not null
                && (approaching.Target!.Kind == StopKind.Delivery || order.Spec.Delivery is null)
            )
        )
            return null;
        var carrier = approaching?.Spec.Id ?? order.Aboard;
        if ((carrier ?? order.ReservedFor ?? order.PinnedTo ?? order.SentWith) is not { } holder)
            return known is { Vehicle: null } && ReferenceEquals(known.Order, order.Spec)
                ? known
                : new Job(order.Spec) { NeedsNoGoods = order.IsCity };

        var vehicle = facts.Vehicles[holder];
        var position = approaching is null && order.PinnedTo == holder ? order.PinnedAt : null;
        return new Job(order.Spec)
        {
            Vehicle = holder,
            Shift =
                carrier is null && order.ReservedFor is null && position is null && order.SentWith != holder
                    ? null
                    : vehicle.CurrentShift(facts.Now),
            OnBoard = carrier is not null,
            Reserved = carrier is null && order.ReservedFor is not null,
            NeedsNoGoods = order.IsCity,
            // The stop that the driver is heading for holds position 0.
            Position = position > 0 && vehicle.Target is { Gone: false, Order: not null } ? position - 1 : position,
        };
    }
}
