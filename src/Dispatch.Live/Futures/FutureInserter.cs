using System.Numerics;
using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Live.Futures;

/// <summary>
/// Cheapest insertion for a future: it puts an order into a gap of a trip, or on a new trip. A set of trips is given as
/// a bit for each index modulo 64, so it may name more trips than were meant.
/// </summary>
internal sealed class FutureInserter(FutureProblem problem, FutureOrder[] orders, FutureRoutes routes, Rng rng)
{
    public const ulong AllTrips = ulong.MaxValue;

    private const int NoTrip = -1;

    /// <summary>
    /// The chance of overlooking a gap that is the best so far, which varies the result (a blink, in SISR).
    /// </summary>
    private const double ChanceOfBlink = 0.01;

    /// <summary>
    /// Puts an order where it costs least, on one of <paramref name="trips"/> or a new one, if that is below
    /// <paramref name="limit"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryInsert(int order, float limit, ulong trips)
    {
        var (trip, gap, cost) = CheapestGap(order, limit, trips);

        var leastCostOfNewTrip = orders[order].CostAlone + float.MinNative(0, routes.Prices[order]);
        if (leastCostOfNewTrip < cost)
        {
            var newTrip = CheapestNewTrip(order);
            if (newTrip.VehicleType is not null && newTrip.Cost < cost)
            {
                trip = routes.OpenTrip(newTrip.VehicleType, newTrip.Surcharge);
                gap = 0;
            }
        }
        return trip != NoTrip && InsertAt(order, trip, gap);
    }

    /// <summary>Puts an order on a trip of its own.</summary>
    public void InsertAlone(int order)
    {
        var newTrip = CheapestNewTrip(order);
        InsertAt(order, routes.OpenTrip(newTrip.VehicleType!, newTrip.Surcharge), gap: 0);
    }

    /// <summary>The first index from <paramref name="index"/> on whose bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextIn(ulong trips, int index) =>
        index + BitOperations.TrailingZeroCount(BitOperations.RotateRight(trips, index));

    /// <summary>If no gap costs less than <paramref name="limit"/>, the result has that cost and no trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Insertion CheapestGap(int index, float limit, ulong candidates)
    {
        var order = orders[index];
        var inward = problem.Legs.To(order.EntryPlace);
        var onward = problem.Legs.From(order.ExitPlace);
        var price = routes.Prices[index];
        var trips = routes.Trips;
        var bestTrip = NoTrip;
        var bestGap = 0;

        for (var next = NextIn(candidates, 0); next < trips.Length; next = NextIn(candidates, next + 1))
        {
            // Tests are joined with | here and below: one branch costs less than several unpredictable ones.
            var trip = trips[next];
            var missesDeparture = order.Release > trip.LatestDeparture | trip.Departure > order.LastDeparture;
            if (trip.SpareCapacity < order.Load | missesDeparture | trip.Count == 0)
                continue;
            var type = trip.VehicleType;
            if ((order.Skills & ~type.Skills) != 0 || trip.Count >= type.MaxStops)
                continue;

            var priceOnTrip = type.LeavesNow ? price : 0;
            var rate = type.Rate;
            var pace = type.Pace;
            var departure = float.MaxNative(trip.Departure, order.Release);
            var gaps = trip.Gaps.AsSpan(0, trip.Count + 1);
            for (var at = 0; at < gaps.Length; at++)
            {
                ref readonly var gap = ref gaps[at];
                var legIn = inward[gap.From];
                var legOut = onward[gap.To];
                var cost = (legIn + legOut - gap.Leg) * rate + priceOnTrip;
                if (cost >= limit)
                    continue;

                var start = float.MaxNative(gap.StartFor(departure) + legIn * pace, order.Open);
                var isLate = start > order.Close | start + order.Service + legOut * pace > gap.LatestEnd;
                if (isLate || rng.Chance(ChanceOfBlink))
                    continue;

                limit = cost;
                bestTrip = next;
                bestGap = at;
            }
        }
        return new Insertion(bestTrip, bestGap, limit);
    }

    /// <summary>
    /// Vehicle types are ranked with noise, since the one that is cheapest for one order may not be for a full trip.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private NewTrip CheapestNewTrip(int order)
    {
        NewTrip best = default;
        var bestRank = float.PositiveInfinity;
        foreach (var type in problem.VehicleTypes)
        {
            var costAlone = type.CostAlone(orders[order], problem.Legs);
            if (costAlone == float.PositiveInfinity)
                continue;

            var surcharge = routes.Surcharge(type, Math.Max(type.Ready, orders[order].Release), costAlone);
            var cost = costAlone + surcharge + (type.LeavesNow ? routes.Prices[order] : 0);
            var rank = cost + costAlone * (float)rng.NextDouble() / 2;
            if (rank < bestRank)
            {
                best = new NewTrip(type, surcharge, cost);
                bestRank = rank;
            }
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool InsertAt(int order, int tripIndex, int gap)
    {
        var trip = routes.Edit(tripIndex);
        trip.Insert(gap, order);
        return routes.Refresh(trip);
    }

    private readonly record struct Insertion(int Trip, int Gap, float Cost);

    /// <summary>It has no vehicle type if none can serve the order.</summary>
    private readonly record struct NewTrip(FutureVehicleType? VehicleType, float Surcharge, float Cost);
}
