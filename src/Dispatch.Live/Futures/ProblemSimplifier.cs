using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Futures;

/// <summary>
/// Translates a fleet's roads, vehicles and orders into the simplified model of its futures (see
/// <see cref="FutureProblem"/>).
/// </summary>
internal sealed class ProblemSimplifier
{
    /// <summary>Stands for no limit in time, and is still earlier than the end of a forbidden leg.</summary>
    public const float Never = 1e9f;

    /// <summary>Stands in for a capacity of zero in a division.</summary>
    private const double TinyCapacity = 1e-9;

    private readonly OrderedDictionary<Place, int> placeIndices = [];
    private readonly Requirements requirements;
    private readonly WaveTimetable timetable;
    private readonly PaceSampler paces;
    private readonly double comingWave;
    private readonly int loadDimension;

    public ProblemSimplifier(
        FleetFacts facts,
        RoadConditions roads,
        WaveTimetable timetable,
        Order[] waiting,
        IEnumerable<Order> examples,
        AvailableDuty[] duties
    )
    {
        this.timetable = timetable;
        comingWave = timetable.From(facts.Now)!.Value;
        FollowingWave = timetable.After(comingWave)!.Value;
        loadDimension = TightestDimension(waiting, duties);

        IndexPlaces(waiting.Concat(examples), duties);
        requirements = new Requirements(waiting.Concat(examples));

        var network = new RoadNetwork(roads);
        Point[] points = [.. placeIndices.Keys.Prepend(null).Select(network.Metric.PointAt)];
        Legs = new LegMatrix(points.Length, (from, to) => network.Metric.Length(points[from], points[to]));
        paces = new PaceSampler(network, points[(LegMatrix.OpenEnd + 1)..]);
        VehicleTypes = VehicleTypesOf(duties);
    }

    /// <summary>In Unix seconds.</summary>
    public double FollowingWave { get; }

    public LegMatrix Legs { get; }

    public FutureVehicleType[] VehicleTypes { get; }

    /// <summary>A Unix time as seconds after the coming wave.</summary>
    public float Relative(double time) => (float)Math.Clamp(time - comingWave, -Never, Never);

    /// <summary>The first wave that finds the order's goods at the depot.</summary>
    public float ReleaseOf(Order order) => order.Pickup is null ? FirstWaveFrom(order.ReadyAt ?? 0) : 0;

    public FutureOrder Simplify(Order order) => Mix(order, order, order, order);

    /// <summary>An order that has the places and rules of one, the windows of another, and so on.</summary>
    public FutureOrder Mix(Order placesOf, Order windowsOf, Order loadOf, Order serviceOf)
    {
        var place = placeIndices[FirstVisit(placesOf).Place];
        var work = FirstVisit(serviceOf).Service + FirstVisit(serviceOf).Setup;
        var stop = new FutureOrder(
            place,
            place,
            OpenOf(FirstVisit(windowsOf)),
            CloseOf(FirstVisit(windowsOf)),
            (float)work,
            (float)loadOf.LoadIn(loadDimension),
            requirements.AskedBy(placesOf)
        );

        if (placesOf.Pickup is null)
            return stop;

        var pickup = stop with { Open = Math.Max(stop.Open, Relative(placesOf.ReadyAt ?? 0)) };
        if (placesOf.Delivery is not { } delivery)
            return pickup;

        var timedDelivery = delivery with
        {
            Windows = LastVisit(windowsOf).Windows,
            Service = LastVisit(serviceOf).Service,
        };
        return CarriedStraight(pickup, timedDelivery);
    }

    /// <summary>
    /// The order with its range of departures and its cost alone filled in. Null if no vehicle could serve it.
    /// </summary>
    public FutureOrder? IfServable(FutureOrder order, float release, float lastDeparture)
    {
        var latestInTime = 0f;
        foreach (var type in VehicleTypes)
            latestInTime = Math.Max(latestInTime, order.Close - Legs.From(type.Start)[order.EntryPlace] * type.Pace);
        order.Release = release;
        order.LastDeparture = Math.Min(lastDeparture, latestInTime);

        order.CostAlone = float.PositiveInfinity;
        foreach (var type in VehicleTypes)
            order.CostAlone = Math.Min(order.CostAlone, type.CostAlone(order, Legs));
        return order.CostAlone < float.PositiveInfinity ? order : null;
    }

    private static Visit FirstVisit(Order order) => (order.Pickup ?? order.Delivery)!;

    private static Visit LastVisit(Order order) => (order.Delivery ?? order.Pickup)!;

    /// <summary>The dimension of load in which the orders would fill the largest vehicle most often.</summary>
    private static int TightestDimension(Order[] orders, AvailableDuty[] duties)
    {
        var dimensions = Math.Max(1, orders.Max(order => order.Load.Length));
        return Enumerable.Range(0, dimensions).MaxBy(VehicleLoads);

        double VehicleLoads(int dimension)
        {
            var largest = duties.Max(available => available.Duty.Vehicle.CapacityIn(dimension));
            return orders.Sum(order => order.LoadIn(dimension)) / Math.Max(TinyCapacity, largest);
        }
    }

    /// <summary>Indices start at 1, after <see cref="LegMatrix.OpenEnd"/>.</summary>
    private void IndexPlaces(IEnumerable<Order> orders, AvailableDuty[] duties)
    {
        var visits = orders.SelectMany(order => new[] { order.Pickup?.Place, order.Delivery?.Place });
        var depots = duties.SelectMany(available => new[] { available.Duty.Vehicle.Start, available.Duty.To });
        foreach (var place in visits.Concat(depots).OfType<Place>())
            placeIndices.TryAdd(place, placeIndices.Count + 1);
    }

    /// <summary>
    /// A shipment as one stop. It is collected late enough not to wait for its delivery, as far as its pickup allows.
    /// </summary>
    private FutureOrder CarriedStraight(FutureOrder pickup, Visit delivery)
    {
        var destination = placeIndices[delivery.Place];
        var leg = Legs.From(pickup.EntryPlace)[destination];
        var untilDelivery = pickup.Service + leg;
        var justInTime = OpenOf(delivery) - untilDelivery;
        var waitOnBoard = Math.Max(0, justInTime - pickup.Close);
        return pickup with
        {
            ExitPlace = destination,
            Open = Math.Max(pickup.Open, Math.Min(justInTime, pickup.Close)),
            Close = Math.Min(pickup.Close, CloseOf(delivery) - untilDelivery),
            Service = untilDelivery + waitOnBoard + (float)delivery.Service,
            Load = 0,
        };
    }

    private float FirstWaveFrom(double time) =>
        time > comingWave ? Relative(timetable.From(time) ?? double.PositiveInfinity) : 0;

    private float OpenOf(Visit visit) => visit.Windows is [var first, ..] ? Relative(first.From) : 0;

    private float CloseOf(Visit visit) => visit.Windows is [.., var last] ? Relative(last.To) : Never;

    /// <summary>
    /// Each group of like vehicles gives a type for the coming wave and one for later waves, if it can leave in them.
    /// </summary>
    private FutureVehicleType[] VehicleTypesOf(AvailableDuty[] duties)
    {
        List<FutureVehicleType> types = [];
        foreach (var alike in duties.GroupBy(available => VehicleTypeKey.Of(available.Duty)))
        {
            var duty = alike.First().Duty;
            float[] freeAt = [.. alike.Select(available => Relative(available.FreeAt))];
            var laterWave = timetable.From(Math.Max(FollowingWave, duty.Ready));
            var paceNow = paces.From(comingWave, duty.Vehicle);
            var paceLater = paces.From(FollowingWave, duty.Vehicle);

            var now = freeAt.Min() <= 0 ? VehicleTypeOf(duty, freeAt, comingWave, paceNow) : null;
            var later = laterWave <= duty.Until ? VehicleTypeOf(duty, freeAt, laterWave.Value, paceLater) : null;
            if (now is not null && later is not null)
            {
                now.Twin = later;
                later.Twin = now;
            }
            types.AddRange(new[] { now, later }.OfType<FutureVehicleType>());
        }
        return [.. types];
    }

    private FutureVehicleType VehicleTypeOf(Duty duty, float[] freeAt, double wave, Pace pace)
    {
        var vehicle = duty.Vehicle;
        var costs = vehicle.Costs;
        var timeRate = (costs.PerHour + costs.PerDutyHour) / UnitsOfCost.SecondsPerHour * pace.Seconds;
        var distanceRate = costs.PerKm / UnitsOfCost.MetresPerKm * pace.Metres;
        return new FutureVehicleType
        {
            LeavesNow = wave == comingWave,
            Start = placeIndices[vehicle.Start],
            End = duty.To is { } end ? placeIndices[end] : LegMatrix.OpenEnd,
            Ready = Relative(wave),
            Until = Relative(duty.Until),
            Capacity = (float)vehicle.CapacityIn(loadDimension),
            MaxStops = vehicle.MaxStops ?? int.MaxValue,
            Skills = requirements.MetBy(vehicle),
            Pace = (float)pace.Seconds,
            Rate = (float)(timeRate + distanceRate),
            FixedCost = (float)costs.Fixed,
            FreeAt = freeAt,
        };
    }
}
