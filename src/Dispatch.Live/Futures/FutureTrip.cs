using System.Runtime.CompilerServices;

namespace Dispatch.Live.Futures;

/// <summary>
/// A trip of one future. It leaves when the last of its orders is released, so an insertion may move its departure.
/// Each gap keeps enough of the times before and after it to settle that in O(1).
/// </summary>
internal sealed class FutureTrip
{
    private const int FirstStopCapacity = 24;

    /// <summary>The indices of its orders. Only the first <see cref="Count"/> are in use.</summary>
    public int[] Stops = new int[FirstStopCapacity];
    public int Count;
    public FutureVehicleType VehicleType = null!;

    /// <summary>What it pays for needing a vehicle that the fleet has not got.</summary>
    public float Surcharge;

    // Refresh works out the fields below.
    public Gap[] Gaps = new Gap[FirstStopCapacity + 1];
    public float Cost;
    public float SpareCapacity;
    public float Departure;
    public float LatestDeparture;
    public float End;

    /// <summary>Leaves the gaps and times to the next <see cref="Refresh"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(FutureTrip other)
    {
        Reserve(other.Count);
        other.Stops.AsSpan(0, other.Count).CopyTo(Stops);
        VehicleType = other.VehicleType;
        Count = other.Count;
        Surcharge = other.Surcharge;
        Cost = other.Cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int at, int order)
    {
        Reserve(Count + 1);
        for (var later = Count; later > at; later--)
            Stops[later] = Stops[later - 1];
        Stops[at] = order;
        Count++;
    }

    /// <summary>Exchanges its stops from <paramref name="cut"/> on for those of another trip (2-opt*).</summary>
    public void ExchangeTails(int cut, FutureTrip other, int otherCut)
    {
        var tail = Count - cut;
        var otherTail = other.Count - otherCut;
        var longer = Math.Max(tail, otherTail);
        Reserve(cut + longer);
        other.Reserve(otherCut + longer);

        for (var at = 0; at < longer; at++)
            (Stops[cut + at], other.Stops[otherCut + at]) = (other.Stops[otherCut + at], Stops[cut + at]);
        Count = cut + otherTail;
        other.Count = otherCut + tail;
    }

    /// <summary>
    /// Works out its times and cost. False if it breaks a rule. <paramref name="prices"/> are what orders pay to leave
    /// in the coming wave.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Refresh(FutureOrder[] orders, float[] prices, LegMatrix legs)
    {
        var type = VehicleType;
        var stops = Stops;
        var gaps = Gaps;
        var pace = type.Pace;

        // One pass gathers everything, in locals that can stay in registers.
        var place = type.Start;
        var length = 0f;
        var busy = 0f;
        var earliest = float.NegativeInfinity;
        var departure = type.Ready;
        var latestDeparture = type.LeavesNow ? 0 : float.MaxValue;
        var spareCapacity = type.Capacity;
        var price = 0f;
        var skills = 0UL;
        var meetsWindows = true;
        for (var at = 0; at < Count; at++)
        {
            ref readonly var order = ref orders[stops[at]];
            var leg = legs.From(place)[order.EntryPlace];
            gaps[at] = new Gap(place, order.EntryPlace, leg, busy, earliest);

            length += leg;
            busy += leg * pace;
            earliest = float.MaxNative(earliest + leg * pace, order.Open);
            meetsWindows &= earliest <= order.Close;
            departure = float.MaxNative(departure, order.Release);
            latestDeparture = float.MinNative(
                latestDeparture,
                float.MinNative(order.LastDeparture, order.Close - busy)
            );

            busy += order.Service;
            earliest += order.Service;
            place = order.ExitPlace;
            spareCapacity -= order.Load;
            price += prices[stops[at]];
            skills |= order.Skills;
        }

        var home = Count == 0 ? 0 : legs.From(place)[type.End];
        gaps[Count] = new Gap(place, type.End, home, busy, earliest) { LatestEnd = type.Until };
        SetLatestEnds(orders, stops, gaps, pace);

        SpareCapacity = spareCapacity;
        Departure = departure;
        End = float.MaxNative(departure + busy, earliest) + home * pace;
        LatestDeparture = float.MinNative(latestDeparture, type.Until - busy - home * pace);
        if (Count == 0)
        {
            Cost = 0;
            return true;
        }

        Cost = type.FixedCost + Surcharge + type.Rate * (length + home) + (type.LeavesNow ? price : 0);
        var isOnTime = meetsWindows && departure <= LatestDeparture && End <= type.Until;
        var canCarry = spareCapacity >= 0 && Count <= type.MaxStops && (skills & ~type.Skills) == 0;
        return isOnTime && canCarry;
    }

    /// <summary>The backward pass, from the gap that leads home.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetLatestEnds(FutureOrder[] orders, int[] stops, Gap[] gaps, float pace)
    {
        for (var at = Count - 1; at >= 0; at--)
        {
            ref readonly var order = ref orders[stops[at]];
            ref readonly var next = ref gaps[at + 1];
            gaps[at].LatestEnd = float.MinNative(order.Close, next.LatestEnd - next.Leg * pace - order.Service);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (count <= Stops.Length)
            return;
        Array.Resize(ref Stops, 2 * count);
        Array.Resize(ref Gaps, 2 * count + 1);
    }

    /// <summary>The leg before a stop, or the one home.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal struct Gap(int from, int to, float leg, float busyBefore, float earliestStart)
    {
        public readonly int From = from;
        public readonly int To = to;

        /// <summary>Seconds on an empty road.</summary>
        public readonly float Leg = leg;

        /// <summary>The driving and service between the trip's departure and this leg.</summary>
        public readonly float BusyBefore = busyBefore;

        /// <summary>The windows before it keep the leg from starting earlier, however early the trip leaves.</summary>
        public readonly float EarliestStart = earliestStart;

        /// <summary>The leg must end by then, for the rest of the trip to be on time.</summary>
        public float LatestEnd;

        /// <summary>
        /// When the vehicle sets out on this leg, if the trip leaves at <paramref name="departure"/>.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly float StartFor(float departure) => float.MaxNative(departure + BusyBefore, EarliestStart);
    }
}
