using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dispatch.Colony;

namespace Dispatch.Routing.Packed;

/// <summary>
/// Finds a stop's cheapest place in whole routes, seven places at a time: a block of eight positions has seven legs,
/// and the distance to each position serves the legs on both its sides. Where a processor has no vectors that wide,
/// .NET works on their halves or their elements.
/// </summary>
internal sealed class PackedScan
{
    private const int PlacesInABlock = PackedRow.Block - 1;

    /// <summary>A place is known by its candidate's number, shifted by so many bits, and its position.</summary>
    private const int PositionBits = 16;

    private const int Blinks = 2048;

    private readonly PackedPlan plan;
    private readonly CandidateRoutes candidates;
    private readonly Penalties penalties;
    private readonly Rng rng;

    /// <summary>Infinity for a place that is overlooked, and else 0. Each route reads it from a random point.</summary>
    private readonly float[] blinks = new float[Blinks + PackingRules.LongestRow];

    /// <param name="plan">The routes.</param>
    /// <param name="candidates">Those that the ant tries.</param>
    /// <param name="penalties">What lateness costs.</param>
    /// <param name="rng">Its thread's generator.</param>
    /// <param name="blinkRate">The chance of overlooking a place, which keeps ants from all building alike.</param>
    public PackedScan(PackedPlan plan, CandidateRoutes candidates, Penalties penalties, Rng rng, double blinkRate)
    {
        this.plan = plan;
        this.candidates = candidates;
        this.penalties = penalties;
        this.rng = rng;
        for (var at = 0; at < blinks.Length; at++)
            blinks[at] = rng.Chance(blinkRate) ? float.PositiveInfinity : 0;
    }

    /// <summary>True if some place costs less than the limit.</summary>
    /// <param name="stop">The stop, which the candidates have been asked about.</param>
    /// <param name="routes">The candidates to look in, as a mask.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="number">The candidate that has the cheapest place.</param>
    /// <param name="after">The position there that the stop would follow.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFind(in PackedStop stop, uint routes, float limit, out int number, out int after)
    {
        var cheapest = new Cheapest { Costs = Vector256.Create(limit) };
        for (; routes != 0; routes &= routes - 1)
        {
            var candidate = BitOperations.TrailingZeroCount(routes);
            ref readonly var route = ref plan.Routes[candidates[candidate]];
            if (!stop.Further.FitsIn(route.FurtherRoom))
                continue;

            // With a constant, each loop is compiled without the other's tests.
            cheapest = plan.IsTimed
                ? Scan(stop, route, candidate, isTimed: true, cheapest)
                : Scan(stop, route, candidate, isTimed: false, cheapest);
        }

        var least = LeastInEveryLane(cheapest.Costs);
        var lanes = Vector256.Equals(least, cheapest.Costs).ExtractMostSignificantBits();
        var place = cheapest.Places[BitOperations.TrailingZeroCount(lanes) % PackedRow.Block];
        number = place >> PositionBits;
        after = place & ((1 << PositionBits) - 1);
        return least.ToScalar() < limit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cheapest Scan(in PackedStop stop, in PackedRoute route, int candidate, bool isTimed, Cheapest cheapest)
    {
        var row = plan.RowOf(route);
        var overlooked = blinks.AsSpan(rng.Next(Blinks));
        var surcharge = Vector256.Create(candidates.Costs[candidate]);
        var x = Vector256.Create(stop.X);
        var y = Vector256.Create(stop.Y);
        var rate = Vector256.Create(route.Rate);
        var latenessRate = Vector256.Create(penalties.LatenessRateOf(route));

        // The last lane has no leg, and is numbered so as to lie beyond every route's end.
        var lanes =
            Vector256.Create(0, 1, 2, 3, 4, 5, 6, PackingRules.LongestRow)
            + Vector256.Create(candidate << PositionBits);
        var lastPlace = Vector256.Create((candidate << PositionBits) + route.Count);
        var (first, last) = isTimed && !route.IsLate ? PositionsInTime(stop, row, route.Count) : (0, route.Count);
        for (var at = first; at <= last; at += PlacesInABlock)
        {
            var legsIn = plan.Units.Length(PackedRow.Read(row.X, at) - x, PackedRow.Read(row.Y, at) - y);
            var legsOut = Vector256.Shuffle(legsIn, Vector256.Create(1, 2, 3, 4, 5, 6, 7, 7));
            var detours = legsIn + legsOut - PackedRow.Read(row.Legs, at);
            var costs = detours * rate + (surcharge + PackedRow.Read(overlooked, at));
            if (isTimed)
                costs += AddedLateness(stop, row, at, route.Pace, legsIn, legsOut) * latenessRate;

            // A place beyond the end costs NaN, which is never less.
            var places = lanes + Vector256.Create(at);
            costs |= Vector256.GreaterThan(places, lastPlace).AsSingle();
            var isCheaper = Vector256.LessThan(costs, cheapest.Costs);
            cheapest.Costs = Vector256.ConditionalSelect(isCheaper, costs, cheapest.Costs);
            cheapest.Places = Vector256.ConditionalSelect(isCheaper.AsInt32(), places, cheapest.Places);
        }
        return cheapest;
    }

    /// <summary>
    /// The first and last position that the stop could follow in time if it lay on the way. Times rise along a route,
    /// so each is a count. One more on each side is tried, where it may be only a little late.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int Last) PositionsInTime(in PackedStop stop, in PackedRow row, int count)
    {
        if (count < 2 * PlacesInABlock)
            return (0, count);

        var done = Vector256.Create(stop.Open + stop.Service);
        var close = Vector256.Create(stop.Close);
        var tooEarly = 0;
        var notTooLate = 0;
        for (var at = 0; at <= count; at += PackedRow.Block)
        {
            var inRoute = (uint)((1 << Math.Min(PackedRow.Block, count + 1 - at)) - 1);
            var delaysNext = Vector256.LessThan(PackedRow.Read(row.Latest, at + 1), done);
            var leavesInTime = Vector256.LessThanOrEqual(PackedRow.Read(row.Leave, at), close);
            tooEarly += BitOperations.PopCount(delaysNext.ExtractMostSignificantBits() & inRoute);
            notTooLate += BitOperations.PopCount(leavesInTime.ExtractMostSignificantBits() & inRoute);
        }
        return (Math.Max(0, tooEarly - 1), Math.Min(count, notTooLate));
    }

    /// <summary>The lateness at the stop and beyond it, less what the leg that it replaces already caused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AddedLateness(
        in PackedStop stop,
        in PackedRow row,
        int at,
        float pace,
        Vector256<float> legsIn,
        Vector256<float> legsOut
    )
    {
        var leaves = PackedRow.Read(row.Leave, at);
        var latest = PackedRow.Read(row.Latest, at + 1);
        var arrivals = leaves + legsIn * pace;
        var inTime = Vector256.MinNative(arrivals, Vector256.Create(stop.Close));
        var starts = Vector256.MaxNative(inTime, Vector256.Create(stop.Open));
        var nextArrivals = starts + (legsOut * pace + Vector256.Create(stop.Service));
        var oldArrivals = leaves + PackedRow.Read(row.Legs, at) * pace;
        return arrivals - inTime + (AtLeastZero(nextArrivals - latest) - AtLeastZero(oldArrivals - latest));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AtLeastZero(Vector256<float> values) =>
        Vector256.MaxNative(values, Vector256<float>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> LeastInEveryLane(Vector256<float> values)
    {
        values = Vector256.MinNative(values, Vector256.Shuffle(values, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        values = Vector256.MinNative(values, Vector256.Shuffle(values, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.MinNative(values, Vector256.Shuffle(values, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
    }

    /// <summary>In each lane, the cheapest place so far.</summary>
    private struct Cheapest
    {
        public Vector256<float> Costs;
        public Vector256<int> Places;
    }
}
