using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>
/// The facts as the planner sees them: duties (what is left of each shift) and jobs (what is left of each order). Each
/// update works all of them out again and passes on only those that differ, so no event has to know what it affects.
/// </summary>
internal sealed class Workload(FleetFacts facts, RoutePlanner planner, WorkloadFilter filter)
{
    private readonly Dictionary<DutyKey, Duty> duties = [];
    private readonly Dictionary<string, Job> jobs = [];
    private Dictionary<string, Commitment> commitments = [];
    private double updatedAt;

    public IReadOnlyDictionary<DutyKey, Duty> Duties => duties;

    public IReadOnlyDictionary<string, Job> Jobs => jobs;

    /// <summary>By vehicle, for its current shift, if the filter lets that through.</summary>
    public IReadOnlyDictionary<string, Commitment> Commitments => commitments;

    /// <summary>The jobs that the filter kept out.</summary>
    public List<Job> ExcludedJobs { get; } = [];

    /// <summary>The last update added a job that need not be a new order, such as one from another planner.</summary>
    public bool HasRegainedJob { get; private set; }

    /// <summary>
    /// Returns whether a vehicle came, went, changed or became able to load, which may change why an order is
    /// unassigned.
    /// </summary>
    public bool Update(PlainTravel travel, IReadOnlySet<string> finishedOrders)
    {
        var wantedDuties = DeriveDuties(travel);
        UpdateJobs(finishedOrders);
        updatedAt = facts.Now;
        return UpdateDuties(wantedDuties);
    }

    /// <summary>As record equality, but with arrays compared by what they hold.</summary>
    private static bool AreEqual(Duty first, Duty second)
    {
        var withSameArrays = first with
        {
            Load = second.Load,
            Collected = second.Collected,
            Stock = second.Stock,
            Breaks = second.Breaks,
        };
        return withSameArrays == second && HaveEqualLoads(first, second) && AreEqual(first.Breaks, second.Breaks);
    }

    private static bool HaveEqualLoads(Duty first, Duty second) =>
        first.Load.SequenceEqual(second.Load)
        && first.Collected.SequenceEqual(second.Collected)
        && AreEqual(first.Stock, second.Stock);

    private static bool AreEqual(double[]? first, double[]? second) =>
        first is null || second is null ? first == second : first.SequenceEqual(second);

    private static bool AreEqual(DriverBreak[] first, DriverBreak[] second) =>
        first.Length == second.Length
        && first
            .Zip(second)
            .All(pair => pair.First.Id == pair.Second.Id && pair.First.Windows.SequenceEqual(pair.Second.Windows));

    private static bool CanServeTheSame(Duty first, Duty second) =>
        first.Vehicle == second.Vehicle && first.IsAtDepot == second.IsAtDepot && first.IsSealed == second.IsSealed;

    /// <summary>Works out each vehicle's commitment, and returns the duties that the planner should have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Duty> DeriveDuties(PlainTravel travel)
    {
        var cargo = CargoByVehicle();
        commitments = [];
        List<Duty> wanted = [];
        foreach (var (id, vehicle) in facts.Vehicles)
        {
            if (CommitmentBuilder.Build(vehicle, cargo.GetValueOrDefault(id, []), facts, travel) is not { } commitment)
                continue;

            var current = commitment.Duty;
            if (filter.Duty(current) is { } filtered)
            {
                commitments[id] = ReferenceEquals(filtered, current) ? commitment : commitment with { Duty = filtered };
                wanted.Add(filtered);
            }
            AddLaterShifts(vehicle.Spec, current, wanted);
        }
        return wanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Dictionary<string, double[]> CargoByVehicle()
    {
        Dictionary<string, double[]> cargo = [];
        foreach (var order in facts.Orders.Values)
        {
            if (order.Aboard is { } vehicle)
                cargo[vehicle] = Loads.Add(cargo.GetValueOrDefault(vehicle, []), order.Spec.Load);
        }
        return cargo;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLaterShifts(Vehicle vehicle, Duty current, List<Duty> wanted)
    {
        for (var shift = current.Shift + 1; shift < vehicle.Shifts.Length; shift++)
        {
            var fresh = Duty.ForShift(vehicle, shift, Math.Max(facts.Now, current.Ready));
            if (fresh.Ready <= fresh.Until && filter.Duty(fresh) is { } filtered)
                wanted.Add(filtered);
        }
    }

    private bool UpdateDuties(List<Duty> wanted)
    {
        HashSet<DutyKey> gone = [.. duties.Keys];
        var haveVehiclesChanged = false;
        foreach (var duty in wanted)
        {
            gone.Remove(duty.Key);
            if (duties.TryGetValue(duty.Key, out var known) && AreEqual(known, duty))
                continue;

            haveVehiclesChanged |= known is null || !CanServeTheSame(known, duty);
            duties[duty.Key] = duty;
            planner.SetDuty(duty);
        }

        foreach (var key in gone)
        {
            duties.Remove(key);
            planner.RemoveDuty(key);
        }
        return haveVehiclesChanged || gone.Count > 0;
    }

    private void UpdateJobs(IReadOnlySet<string> finishedOrders)
    {
        var vehiclesByTarget = facts
            .Vehicles.Values.Where(vehicle => vehicle.TargetOrder() is not null)
            .ToDictionary(vehicle => vehicle.TargetOrder()!);
        var included = 0;
        ExcludedJobs.Clear();
        HasRegainedJob = false;

        foreach (var (id, order) in facts.Orders)
        {
            var known = jobs.GetValueOrDefault(id);
            var approaching = vehiclesByTarget.Count > 0 ? vehiclesByTarget.GetValueOrDefault(id) : null;
            var unfiltered = JobOf(order, approaching, known);
            var job = unfiltered is null ? null : filter.Job(unfiltered);
            if (job is not null)
                included++;
            else if (unfiltered is not null)
                ExcludedJobs.Add(unfiltered);

            if (job == known)
                continue;
            HasRegainedJob |= known is null && order.Placed <= updatedAt;
            if (job is not null)
                SetJob(id, job);
            else
                RemoveJob(id, disturbs: order.StrandedOn is not null || unfiltered is { IsCommitted: false });
        }

        if (jobs.Count == included)
            return;
        foreach (var closed in jobs.Keys.Where(id => !facts.Orders.ContainsKey(id)).ToList())
            RemoveJob(closed, disturbs: !finishedOrders.Contains(closed));
    }

    private void SetJob(string id, Job job)
    {
        jobs[id] = job;
        planner.SetJob(job);
    }

    /// <summary>A job <paramref name="disturbs"/> the plan unless it leaves by being carried out.</summary>
    private void RemoveJob(string id, bool disturbs)
    {
        jobs.Remove(id);
        planner.RemoveJob(id, disturbs);
    }

    /// <summary>
    /// Null if the search has nothing to decide: the goods are stranded, or a driver is on the way to the order's last
    /// stop.
    /// </summary>
    private Job? JobOf(OrderFacts order, VehicleFacts? approaching, Job? known)
    {
        var isLastStopFixed =
            approaching is not null && (approaching.Target!.Kind == StopKind.Delivery || order.Spec.Delivery is null);
        if (order.StrandedOn is not null || isLastStopFixed)
            return null;

        var holder = approaching?.Spec.Id ?? order.Aboard ?? order.ReservedFor ?? order.PinnedTo ?? order.SentWith;
        if (holder is not null)
            return CommittedJobOf(order, holder, isBeingPickedUp: approaching is not null);

        var isUnchanged = known is { Vehicle: null } && ReferenceEquals(known.Order, order.Spec);
        return isUnchanged ? known : new Job(order.Spec) { NeedsNoGoods = order.IsCity };
    }

    private Job CommittedJobOf(OrderFacts order, string holder, bool isBeingPickedUp)
    {
        var vehicle = facts.Vehicles[holder];
        var isOnBoard = isBeingPickedUp || order.Aboard is not null;
        var isLoaded = isOnBoard || order.ReservedFor is not null;

        // The stop that the driver is heading for holds position 0.
        var position = !isBeingPickedUp && order.PinnedTo == holder ? order.PinnedAt : null;
        if (position > 0 && vehicle.TargetOrder() is not null)
            position--;

        var isTiedToShift = isLoaded || position is not null || order.SentWith == holder;
        return new Job(order.Spec)
        {
            Vehicle = holder,
            Shift = isTiedToShift ? vehicle.CurrentShift(facts.Now) : null,
            IsOnBoard = isOnBoard,
            IsReserved = isLoaded && !isOnBoard,
            NeedsNoGoods = order.IsCity,
            Position = position,
        };
    }
}
