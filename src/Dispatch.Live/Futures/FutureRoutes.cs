using System.Runtime.CompilerServices;

namespace Dispatch.Live;

/// <summary>The trips of one future. An edit works on copies of the trips that it touches, so undoing it only swaps them back.</summary>
internal sealed class FutureRoutes(Outline outline, Errand[] errands)
{
    /// <summary>Futures plan with this share of the vehicles, which leaves room for a forecast that is too low.</summary>
    private const double Margin = 0.75;

    /// <summary>A trip for which there is no vehicle pays this many times its first errand's cost again.</summary>
    private const float Hire = 4;
    private readonly List<(int Index, FutureTrip Original)> touched = [];
    private readonly Stack<FutureTrip> spare = [];
    private FutureTrip[] trips = new FutureTrip[16];
    private bool[] isTouched = new bool[16];
    private int count;

    public Errand[] Errands => errands;

    /// <summary>What each errand pays to leave in the coming wave. After a change, call <see cref="Reprice"/>.</summary>
    public float[] Prices { get; } = new float[errands.Length];

    /// <summary>The index of each errand's trip.</summary>
    public int[] TripOf { get; } = new int[errands.Length];

    /// <summary>Some may be empty.</summary>
    public ReadOnlySpan<FutureTrip> Trips => trips.AsSpan(0, count);

    /// <summary>What the edit under way adds to the cost.</summary>
    public float Delta { get; private set; }

    /// <summary>The trips that it has touched, as a bit for each index modulo 64.</summary>
    public ulong TouchedBits { get; private set; }

    public bool IsTouched(int index) => isTouched[index];

    public bool LeavesNow(int errand) => trips[TripOf[errand]].Carrier.LeavesNow;

    public void Reprice()
    {
        foreach (var trip in Trips)
            trip.Refresh(errands, Prices, outline.Legs);
    }

    /// <summary>The trip, ready to be changed and then refreshed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FutureTrip Edit(int index)
    {
        if (isTouched[index])
            return trips[index];
        var copy = spare.Count > 0 ? spare.Pop() : new FutureTrip();
        copy.CopyFrom(trips[index]);
        touched.Add((index, trips[index]));
        isTouched[index] = true;
        TouchedBits = TouchedBits | 1UL << index;
        return trips[index] = copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Refresh(FutureTrip trip)
    {
        var before = trip.Cost;
        var isValid = trip.Refresh(errands, Prices, outline.Legs);
        Delta += trip.Cost - before;
        return isValid;
    }

    /// <summary>Starts an empty trip, and returns its index.</summary>
    public int Open(Carrier carrier, float surcharge)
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
            trips[count++] = new FutureTrip { Carrier = carrier };
        var trip = Edit(index);
        trip.Carrier = carrier;
        trip.Surcharge = surcharge;
        return index;
    }

    /// <summary>What a new trip pays on top of <paramref name="cost"/>: nothing, if one of the carrier's vehicles is at the depot when it leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Surcharge(Carrier carrier, float departure, float cost)
    {
        var free = 0;
        foreach (var time in carrier.FreeAt)
            free += time <= departure ? 1 : 0;
        if (!carrier.LeavesNow)
            free -= (int)((1 - Margin) * carrier.FreeAt.Length);
        if (free > count)
            return 0;
        foreach (var trip in Trips)
            free -=
                trip.Count > 0
                && (trip.Carrier == carrier || trip.Carrier == carrier.Twin)
                && trip.Departure <= departure
                && trip.End > departure
                    ? 1
                    : 0;
        return free > 0 ? 0 : Hire * cost;
    }

    /// <summary>Moves each touched trip of the coming wave to the following one, if it can wait and that costs no more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PutOff()
    {
        foreach (var (index, _) in touched)
        {
            var trip = trips[index];
            if (
                trip is not { Count: > 0, Surcharge: 0, Carrier: { LeavesNow: true, Twin: { } twin } carrier }
                || trip.Gaps[0].Latest - trip.Gaps[0].Leg * carrier.Pace < twin.Ready
            )
                continue;
            var cost = trip.Cost;
            var stops = trip.Count;
            trip.Count = 0;
            var hasVehicle = Surcharge(twin, twin.Ready, 1) == 0;
            trip.Count = stops;
            trip.Carrier = twin;
            if (hasVehicle && Refresh(trip) && trip.Cost <= cost)
                continue;
            trip.Carrier = carrier;
            Refresh(trip);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void End(bool keep)
    {
        foreach (var (index, original) in touched)
        {
            spare.Push(keep ? original : trips[index]);
            isTouched[index] = false;
            if (!keep)
                trips[index] = original;
            else
                foreach (var errand in trips[index].Stops.AsSpan(0, trips[index].Count))
                    TripOf[errand] = index;
        }
        touched.Clear();
        Delta = 0;
        TouchedBits = 0;
    }
}
