using System.Runtime.CompilerServices;

namespace Dispatch.Live;

/// <summary>
/// A trip of one future. It leaves when the last of its errands is released, so an insertion may move its departure. Each gap keeps
/// enough of the times before and after it to settle that in O(1).
/// </summary>
internal sealed class FutureTrip
{
    public int[] Stops = new int[24];
    public Gap[] Gaps = new Gap[25];
    public Carrier Carrier = null!;
    public int Count;

    /// <summary>What it pays for needing a vehicle that the fleet has not got.</summary>
    public float Surcharge;
    public float Cost;
    public float Room;
    public float Departure;
    public float LatestDeparture;
    public float End;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(FutureTrip other)
    {
        Reserve(other.Count);
        other.Stops.AsSpan(0, other.Count).CopyTo(Stops);
        Carrier = other.Carrier;
        Count = other.Count;
        Surcharge = other.Surcharge;
        Cost = other.Cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int at, int errand)
    {
        Reserve(Count + 1);
        for (var later = Count++; later > at; later--)
            Stops[later] = Stops[later - 1];
        Stops[at] = errand;
    }

    /// <summary>Exchanges its stops from <paramref name="cut"/> on for those of another trip.</summary>
    public void ExchangeTails(int cut, FutureTrip other, int otherCut)
    {
        int tail = Count - cut;
        int otherTail = other.Count - otherCut;
        int longer = Math.Max(tail, otherTail);
        Reserve(cut + longer);
        other.Reserve(otherCut + longer);
        for (var at = 0; at < longer; at++)
            (Stops[cut + at], other.Stops[otherCut + at]) = (other.Stops[otherCut + at], Stops[cut + at]);
        Count = cut + otherTail;
        other.Count = otherCut + tail;
    }

    /// <summary>Works out its times and cost. False if it breaks a rule. <paramref name="prices"/> are what errands pay to leave in the coming wave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Refresh(Errand[] errands, float[] prices, LegMatrix legs)
    {
        var carrier = Carrier;
        var stops = Stops;
        var gaps = Gaps;
        float pace = carrier.Pace;
        float length = 0;
        float busy = 0;
        float early = float.NegativeInfinity;
        float room = carrier.Capacity;
        float price = 0;
        float departure = carrier.Ready;
        float latestDeparture = carrier.LeavesNow ? 0 : float.MaxValue;
        var place = carrier.Start;
        var skills = 0UL;
        var isOnTime = true;
        for (var at = 0; at < Count; at++)
        {
            ref readonly var errand = ref errands[stops[at]];
            var leg = legs.From(place)[errand.In];
            gaps[at] = new Gap
            {
                From = place,
                To = errand.In,
                Leg = leg,
                Busy = busy,
                Early = early,
            };
            length = length + leg;
            busy = busy + leg * pace;
            early = float.MaxNative(early + leg * pace, errand.Open);
            isOnTime &= early <= errand.Close;
            latestDeparture = float.MinNative(
                latestDeparture,
                float.MinNative(errand.LastDeparture, errand.Close - busy)
            );
            busy = busy + errand.Service;
            early = early + errand.Service;
            place = errand.Out;
            departure = float.MaxNative(departure, errand.Release);
            room = room - errand.Load;
            price = price + prices[stops[at]];
            skills = skills | errand.Skills;
        }
        var home = Count == 0 ? 0 : legs.From(place)[carrier.End];
        gaps[Count] = new Gap
        {
            From = place,
            To = carrier.End,
            Leg = home,
            Busy = busy,
            Early = early,
            Latest = carrier.Until,
        };
        for (var at = Count - 1; at >= 0; at--)
        {
            ref readonly var errand = ref errands[stops[at]];
            gaps[at].Latest = float.MinNative(
                errand.Close,
                gaps[at + 1].Latest - gaps[at + 1].Leg * pace - errand.Service
            );
        }
        Room = room;
        Departure = departure;
        End = float.MaxNative(departure + busy, early) + home * pace;
        LatestDeparture = float.MinNative(latestDeparture, carrier.Until - busy - home * pace);
        Cost =
            Count == 0
                ? 0
                : carrier.Fixed + Surcharge + carrier.Rate * (length + home) + (carrier.LeavesNow ? price : 0);
        return Count == 0
            || (
                isOnTime
                && departure <= LatestDeparture
                && End <= carrier.Until
                && room >= 0
                && Count <= carrier.MaxStops
                && (skills & ~carrier.Skills) == 0
            );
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
    internal struct Gap
    {
        public int From;
        public int To;
        public float Leg;

        /// <summary>The vehicle sets out on it at its departure plus <see cref="Busy"/>, but not before <see cref="Early"/>, and must end it by <see cref="Latest"/>.</summary>
        public float Busy;
        public float Early;
        public float Latest;
    }
}
