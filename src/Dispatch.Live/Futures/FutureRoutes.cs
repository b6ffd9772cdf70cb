using System.Runtime.CompilerServices;

namespace Dispatch.Live.Futures;

/// <summary>
/// The trips of one future. An edit works on copies of the trips that it touches, so undoing it only swaps them back.
/// </summary>
internal sealed class FutureRoutes(FutureProblem problem, FutureOrder[] orders)
{
    /// <summary>
    /// Later waves are planned with this share of the vehicles, which leaves some for a forecast that is too low.
    /// </summary>
    private const double UsableShareOfVehicles = 0.75;

    /// <summary>A trip for which there is no vehicle pays this many times its first order's cost again.</summary>
    private const float SurchargeFactor = 4;
    private const int FirstTripCapacity = 16;

    private readonly List<(int Index, FutureTrip Original)> touched = [];
    private readonly Stack<FutureTrip> spareTrips = [];
    private FutureTrip[] trips = new FutureTrip[FirstTripCapacity];
    private bool[] isTouched = new bool[FirstTripCapacity];
    private int count;

    /// <summary>What each order pays to leave in the coming wave. After a change, call <see cref="Reprice"/>.</summary>
    public float[] Prices { get; } = new float[orders.Length];

    /// <summary>The index of each order's trip, as of the last edit that was kept.</summary>
    public int[] TripOf { get; } = new int[orders.Length];

    /// <summary>Some may be empty.</summary>
    public ReadOnlySpan<FutureTrip> Trips => trips.AsSpan(0, count);

    /// <summary>What the edit under way adds to the cost.</summary>
    public float Delta { get; private set; }

    /// <summary>The trips that the edit under way has touched, as a bit for each index modulo 64.</summary>
    public ulong TouchedBits { get; private set; }

    public bool IsTouched(int index) => isTouched[index];

    public bool LeavesNow(int order) => trips[TripOf[order]].VehicleType.LeavesNow;

    public void Reprice()
    {
        foreach (var trip in Trips)
            trip.Refresh(orders, Prices, problem.Legs);
    }

    /// <summary>The trip, ready to be changed and then refreshed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FutureTrip Edit(int index)
    {
        if (isTouched[index])
            return trips[index];

        var copy = spareTrips.Count > 0 ? spareTrips.Pop() : new FutureTrip();
        copy.CopyFrom(trips[index]);
        touched.Add((index, trips[index]));
        isTouched[index] = true;
        TouchedBits |= 1UL << index;
        trips[index] = copy;
        return copy;
    }

    /// <summary>Works out an edited trip's times and cost. False if it breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Refresh(FutureTrip trip)
    {
        var costBefore = trip.Cost;
        var isFeasible = trip.Refresh(orders, Prices, problem.Legs);
        Delta += trip.Cost - costBefore;
        return isFeasible;
    }

    /// <summary>Starts an empty trip, and returns its index.</summary>
    public int OpenTrip(FutureVehicleType vehicleType, float surcharge)
    {
        var index = 0;
        while (index < count && trips[index].Count > 0)
            index++;

        if (index == trips.Length)
        {
            Array.Resize(ref trips, 2 * index);
            Array.Resize(ref isTouched, 2 * index);
        }
        if (index == count)
        {
            trips[index] = new FutureTrip { VehicleType = vehicleType };
            count++;
        }

        var trip = Edit(index);
        trip.VehicleType = vehicleType;
        trip.Surcharge = surcharge;
        return index;
    }

    /// <summary>
    /// What a new trip pays on top of <paramref name="cost"/>: nothing, if a vehicle is at the depot when it leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Surcharge(FutureVehicleType vehicleType, float departure, float cost) =>
        HasFreeVehicle(vehicleType, departure) ? 0 : SurchargeFactor * cost;

    /// <summary>
    /// Moves each touched trip of the coming wave to the following one, if it can wait and that costs no more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PostponeTouchedTrips()
    {
        foreach (var (index, _) in touched)
        {
            var trip = trips[index];
            if (trip is not { Count: > 0, Surcharge: 0, VehicleType: { LeavesNow: true, Twin: { } later } now })
                continue;
            if (trip.Gaps[0].LatestEnd - trip.Gaps[0].Leg * now.Pace < later.Ready)
                continue;

            // Emptied for a moment, the trip does not count against its own vehicle.
            var stops = trip.Count;
            trip.Count = 0;
            var hasVehicle = HasFreeVehicle(later, later.Ready);
            trip.Count = stops;

            var costNow = trip.Cost;
            trip.VehicleType = later;
            if (hasVehicle && Refresh(trip) && trip.Cost <= costNow)
                continue;
            trip.VehicleType = now;
            Refresh(trip);
        }
    }

    /// <summary>Keeps the edit under way, or undoes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndEdit(bool keep)
    {
        foreach (var (index, original) in touched)
        {
            var edited = trips[index];
            isTouched[index] = false;
            if (keep)
            {
                spareTrips.Push(original);
                foreach (var order in edited.Stops.AsSpan(0, edited.Count))
                    TripOf[order] = index;
            }
            else
            {
                spareTrips.Push(edited);
                trips[index] = original;
            }
        }

        touched.Clear();
        Delta = 0;
        TouchedBits = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasFreeVehicle(FutureVehicleType type, float departure)
    {
        var free = 0;
        foreach (var time in type.FreeAt)
            free += time <= departure ? 1 : 0;
        if (!type.LeavesNow)
            free -= (int)((1 - UsableShareOfVehicles) * type.FreeAt.Length);
        if (free > count)
            return true;

        foreach (var trip in Trips)
        {
            var usesType = trip.Count > 0 && (trip.VehicleType == type || trip.VehicleType == type.Twin);
            if (usesType && trip.Departure <= departure && trip.End > departure)
                free--;
        }
        return free > 0;
    }
}
