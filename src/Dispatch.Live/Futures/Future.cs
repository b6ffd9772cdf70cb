using System.Numerics;
using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Live;

/// <summary>
/// One sampled future: the known orders and some that may come, solved together. Like the colony's focused ants, each of its ants
/// tears out a few strings of nearby stops and puts them back, and annealing keeps or undoes the result.
/// </summary>
internal sealed class Future(Outline outline, Errand[] errands, Rng rng)
{
    private const int Neighbours = 64;
    private const int NeighboursToInsertBy = 32;
    private const int LongestString = 10;
    private const int MostStrings = 4;
    private const double ChanceOfSplit = 0.4;
    private const double ChanceOfCrossing = 0.3;
    private const double ChanceOfKnownStart = 0.4;
    private const double ChanceOfFullScan = 0.05;
    private const double Blink = 0.01;
    private const float WeightOfWaiting = 0.05f;
    private const float WeightOfLateness = 0.5f;
    private readonly int[]?[] neighbours = new int[errands.Length][];
    private readonly int[] loose = new int[MostStrings * LongestString];
    private readonly float[] keys = new float[MostStrings * LongestString];
    private readonly (FutureTrip Trip, int At)[] cuts = new (FutureTrip, int)[MostStrings];
    private int looseCount;
    private int cutCount;

    public FutureRoutes Routes { get; } = new(outline, errands);

    /// <summary>Gives it a first solution, and returns what that costs for each errand.</summary>
    public double Build()
    {
        foreach (
            var errand in Enumerable
                .Range(0, errands.Length)
                .OrderBy(errand => errands[errand].Release)
                .ThenBy(errand => errands[errand].Close)
        )
        {
            // Rounding may refuse a gap that seemed to fit. A trip of its own always does.
            var fitted = Insert(errand, float.PositiveInfinity, ulong.MaxValue);
            Routes.End(keep: fitted);
            if (fitted)
                continue;
            var (carrier, surcharge, _) = CheapestOpening(errand);
            Place(errand, Routes.Open(carrier!, surcharge), 0);
            Routes.End(keep: true);
        }
        double cost = 0;
        foreach (var trip in Routes.Trips)
            cost += trip.Count > 0 ? trip.Cost - trip.Surcharge : 0;
        return cost / errands.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int ants, double temperature)
    {
        Routes.Reprice();
        for (; ants > 0; ants--)
        {
            var tolerance = (float)(-temperature * Math.Log(1 - rng.NextDouble()));
            var keeps =
                Tear(rng.Next(rng.Chance(ChanceOfKnownStart) ? outline.Known.Length : errands.Length))
                && Rebuild(tolerance);
            if (keeps)
                Routes.PutOff();
            Routes.End(keeps && Routes.Delta < tolerance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Tear(int start)
    {
        looseCount = cutCount = 0;
        var strings = 1 + rng.Next(MostStrings);
        foreach (var errand in neighbours[start] ??= NearestTo(start))
        {
            var index = Routes.TripOf[errand];
            if (Routes.IsTouched(index))
                continue;
            TearString(Routes.Edit(index), errand);
            if (cutCount == strings)
                break;
        }
        var crosses = cutCount > 1 && rng.Chance(ChanceOfCrossing);
        for (var cut = crosses ? 2 : 0; cut < cutCount; cut++)
        {
            if (!Routes.Refresh(cuts[cut].Trip))
                return false;
        }
        if (!crosses)
            return true;

        // While the torn trips have slack, the first two exchange their tails, if they can.
        var first = cuts[0];
        var second = cuts[1];
        first.Trip.ExchangeTails(first.At, second.Trip, second.At);
        if (Routes.Refresh(first.Trip) && Routes.Refresh(second.Trip))
            return true;
        first.Trip.ExchangeTails(first.At, second.Trip, second.At);
        return Routes.Refresh(first.Trip) && Routes.Refresh(second.Trip);
    }

    /// <summary>A split string leaves a few stops in its middle where they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TearString(FutureTrip trip, int errand)
    {
        var stops = trip.Stops;
        var count = trip.Count;
        int length = 1 + rng.Next(Math.Min(count, LongestString));
        int position = stops.AsSpan(0, count).IndexOf(errand);
        var kept = length > 1 && length < count && rng.Chance(ChanceOfSplit) ? 1 + rng.Next(count - length) : 0;
        int earliest = Math.Max(0, position - length - kept + 1);
        int first = earliest + rng.Next(Math.Min(position, count - length - kept) - earliest + 1);
        var firstKept = kept == 0 ? count : first + 1 + rng.Next(length - 1);
        var to = first;
        for (var at = first; at < count; at++)
        {
            if (at >= first + length + kept || (at >= firstKept && at < firstKept + kept))
                stops[to++] = stops[at];
            else
                loose[looseCount++] = stops[at];
        }
        (trip.Count, cuts[cutCount++]) = (to, (trip, first));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Rebuild(float tolerance)
    {
        // The best that could still happen is that every loose errand goes back for nothing, and collects what it is offered to leave now.
        var prices = Routes.Prices;
        var rule = rng.Next(12);
        var hope = 0f;
        for (var next = 0; next < looseCount; next++)
        {
            var errand = loose[next];
            var at = next;
            ref readonly var facts = ref errands[errand];
            var key = rule switch
            {
                < 4 => (float)rng.NextDouble(),
                < 6 => -facts.Load,
                < 8 => -facts.Alone,
                8 => facts.Close - facts.Open,
                9 => -facts.Release,
                10 => facts.Close,
                _ => -facts.Open,
            };
            for (; at > 0 && keys[at - 1] > key; at--)
                (keys[at], loose[at]) = (keys[at - 1], loose[at - 1]);
            (keys[at], loose[at], hope) = (key, errand, hope + float.MinNative(0, prices[errand]));
        }
        var looksEverywhere = rng.Chance(ChanceOfFullScan);
        foreach (var errand in loose.AsSpan(0, looseCount))
        {
            hope -= float.MinNative(0, prices[errand]);
            if (!Insert(errand, tolerance - Routes.Delta - hope, looksEverywhere ? ulong.MaxValue : TripsNear(errand)))
                return false;
        }
        return true;
    }

    /// <summary>The trips of an errand's nearest neighbours and those that this ant has touched, as a bit for each index modulo 64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong TripsNear(int errand)
    {
        var near = Routes.TouchedBits;
        var tripOf = Routes.TripOf;
        var nearest = neighbours[errand] ??= NearestTo(errand);
        foreach (var other in nearest.AsSpan(0, Math.Min(nearest.Length, NeighboursToInsertBy)))
            near |= 1UL << tripOf[other];
        return near;
    }

    /// <summary>Puts an errand where it costs least, on a trip that is <paramref name="near"/> or a new one, if that is below <paramref name="limit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Insert(int id, float limit, ulong near)
    {
        var errand = errands[id];
        float[] inward = outline.Legs.To(errand.In);
        float[] onward = outline.Legs.From(errand.Out);
        var price = Routes.Prices[id];
        var bestTrip = -1;
        var bestGap = 0;
        var trips = Routes.Trips;
        for (var index = NextOf(near, 0); index < trips.Length; index = NextOf(near, index + 1))
        {
            var trip = trips[index];
            if (
                trip.Room < errand.Load
                | errand.Release > trip.LatestDeparture
                | trip.Departure > errand.LastDeparture
                | trip.Count == 0
            )
                continue;
            var carrier = trip.Carrier;
            if ((errand.Skills & ~carrier.Skills) != 0 || trip.Count >= carrier.MaxStops)
                continue;
            float toll = carrier.LeavesNow ? price : 0;
            float rate = carrier.Rate;
            float pace = carrier.Pace;
            float departure = float.MaxNative(trip.Departure, errand.Release);
            var gaps = trip.Gaps.AsSpan(0, trip.Count + 1);
            for (var at = 0; at < gaps.Length; at++)
            {
                ref readonly var gap = ref gaps[at];
                float before = inward[gap.From];
                float after = onward[gap.To];
                float added = (before + after - gap.Leg) * rate + toll;
                if (added >= limit)
                    continue;
                var start = float.MaxNative(
                    float.MaxNative(departure + gap.Busy, gap.Early) + before * pace,
                    errand.Open
                );
                if (start > errand.Close | start + errand.Service + after * pace > gap.Latest || rng.Chance(Blink))
                    continue;
                limit = added;
                bestTrip = index;
                bestGap = at;
            }
        }
        if (
            errand.Alone + float.MinNative(0, price) < limit
            && CheapestOpening(id) is ({ } opened, var surcharge, var cost)
            && cost < limit
        )
        {
            bestTrip = Routes.Open(opened, surcharge);
            bestGap = 0;
        }
        return bestTrip >= 0 && Place(id, bestTrip, bestGap);
    }

    /// <summary>The first index from <paramref name="index"/> on whose bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextOf(ulong bits, int index) =>
        index + BitOperations.TrailingZeroCount(BitOperations.RotateRight(bits, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Place(int errand, int index, int gap)
    {
        var trip = Routes.Edit(index);
        trip.Insert(gap, errand);
        return Routes.Refresh(trip);
    }

    /// <summary>Carriers are ranked with noise, since the one that is cheapest for one errand may not be for a full trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Carrier? Carrier, float Surcharge, float Cost) CheapestOpening(int id)
    {
        (Carrier?, float, float) best = default;
        var bestRank = float.PositiveInfinity;
        foreach (var carrier in outline.Carriers)
        {
            var alone = carrier.CostAlone(errands[id], outline.Legs);
            if (alone == float.PositiveInfinity)
                continue;
            var surcharge = Routes.Surcharge(carrier, Math.Max(carrier.Ready, errands[id].Release), alone);
            var cost = alone + surcharge + (carrier.LeavesNow ? Routes.Prices[id] : 0);
            var rank = cost + alone * (float)rng.NextDouble() / 2;
            if (rank < bestRank)
            {
                best = (carrier, surcharge, cost);
                bestRank = rank;
            }
        }
        return best;
    }

    /// <summary>The errand itself, and then those nearest to it in space and time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] NearestTo(int id)
    {
        Span<float> remoteness = stackalloc float[Neighbours + 1];
        var nearest = new int[Math.Min(Neighbours, errands.Length)];
        var count = 0;
        ref readonly var errand = ref errands[id];
        float[] inward = outline.Legs.To(errand.In);
        float[] onward = outline.Legs.From(errand.Out);
        for (var other = 0; other < errands.Length; other++)
        {
            if (errands[other].Release > errand.LastDeparture || errand.Release > errands[other].LastDeparture)
                continue;
            var key =
                other == id
                    ? -1
                    : float.MinNative(
                        Remoteness(errand, errands[other], onward[errands[other].In]),
                        Remoteness(errands[other], errand, inward[errands[other].Out])
                    );
            if (count == nearest.Length && key >= remoteness[count - 1])
                continue;
            var at = count < nearest.Length ? count++ : count - 1;
            for (; at > 0 && remoteness[at - 1] > key; at--)
                (remoteness[at], nearest[at]) = (remoteness[at - 1], nearest[at - 1]);
            remoteness[at] = key;
            nearest[at] = other;
        }
        return nearest[..count];

        static float Remoteness(in Errand from, in Errand to, float leg) =>
            leg
            + WeightOfWaiting * float.MaxNative(0, to.Open - leg - from.Service - from.Close)
            + WeightOfLateness * float.MaxNative(0, from.Open + from.Service + leg - to.Close);
    }
}
