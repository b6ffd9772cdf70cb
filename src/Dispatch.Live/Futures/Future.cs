using System.Runtime.CompilerServices;
using Dispatch.Colony;

namespace Dispatch.Live.Futures;

/// <summary>
/// One sampled future: the known orders and some that may come, solved together by ruin and recreate, after Christiaens
/// and Vanden Berghe's SISR. Each ant removes a few strings of nearby stops and inserts them again, and simulated
/// annealing keeps or undoes the result.
/// </summary>
internal sealed class Future
{
    private const int LongestString = 10;
    private const int MostStrings = 4;
    private const double ChanceOfSplitString = 0.4;
    private const double ChanceOfTwoOptStar = 0.3;

    /// <summary>The known orders are what is being decided, so more ants start from one of them.</summary>
    private const double ChanceOfKnownStart = 0.4;

    /// <summary>The chance that an ant tries every trip for its orders, and not only those nearby.</summary>
    private const double ChanceOfFullScan = 0.05;

    private readonly FutureOrder[] orders;
    private readonly int knownOrders;
    private readonly Rng rng;
    private readonly FutureNeighbours neighbours;
    private readonly FutureInserter inserter;

    // The ant that is under way: the orders that it has removed, and where it cut their trips.
    private readonly int[] removed = new int[MostStrings * LongestString];
    private readonly float[] sortKeys = new float[MostStrings * LongestString];
    private readonly Cut[] cuts = new Cut[MostStrings];
    private int removedCount;
    private int cutCount;

    public Future(FutureProblem problem, FutureOrder[] orders, Rng rng)
    {
        this.orders = orders;
        this.rng = rng;
        knownOrders = problem.Known.Length;
        Routes = new FutureRoutes(problem, orders);
        neighbours = new FutureNeighbours(problem.Legs, orders);
        inserter = new FutureInserter(problem, orders, Routes, rng);
    }

    /// <summary>Which of the removed orders an ant inserts first.</summary>
    private enum SortRule : byte
    {
        Random,
        LargestLoad,
        CostliestAlone,
        NarrowestWindow,
        LatestRelease,
        EarliestClose,
        LatestOpen,
    }

    public FutureRoutes Routes { get; }

    /// <summary>An ant draws one of these, so a rule's weight is the number of times that it is listed.</summary>
    private static ReadOnlySpan<SortRule> WeightedSortRules =>
        [
            SortRule.Random,
            SortRule.Random,
            SortRule.Random,
            SortRule.Random,
            SortRule.LargestLoad,
            SortRule.LargestLoad,
            SortRule.CostliestAlone,
            SortRule.CostliestAlone,
            SortRule.NarrowestWindow,
            SortRule.LatestRelease,
            SortRule.EarliestClose,
            SortRule.LatestOpen,
        ];

    /// <summary>Gives it a first solution, and returns what that costs for each order.</summary>
    public double Build()
    {
        var indices = Enumerable.Range(0, orders.Length);
        foreach (var order in indices.OrderBy(order => orders[order].Release).ThenBy(order => orders[order].Close))
        {
            var isInserted = inserter.TryInsert(order, float.PositiveInfinity, FutureInserter.AllTrips);
            Routes.EndEdit(keep: isInserted);
            if (isInserted)
                continue;

            // Rounding may refuse a gap that seemed to fit. A trip of its own always does.
            inserter.InsertAlone(order);
            Routes.EndEdit(keep: true);
        }

        double cost = 0;
        foreach (var trip in Routes.Trips)
            cost += trip.Count > 0 ? trip.Cost - trip.Surcharge : 0;
        return cost / orders.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int ants, double temperature)
    {
        Routes.Reprice();
        for (var ant = 0; ant < ants; ant++)
        {
            // The most that the cost may rise is drawn first, so that an ant that is bound to fail can give up early.
            var threshold = (float)(-temperature * Math.Log(1 - rng.NextDouble()));
            var start = rng.Next(rng.Chance(ChanceOfKnownStart) ? knownOrders : orders.Length);

            var isFeasible = Ruin(start) && Recreate(threshold);
            if (isFeasible)
                Routes.PostponeTouchedTrips();
            Routes.EndEdit(keep: isFeasible && Routes.Delta < threshold);
        }
    }

    /// <summary>Removes a string from each of a few trips near an order. False if what is left breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Ruin(int start)
    {
        removedCount = 0;
        cutCount = 0;
        var strings = 1 + rng.Next(MostStrings);
        foreach (var order in neighbours.Of(start))
        {
            var trip = Routes.TripOf[order];
            if (Routes.IsTouched(trip))
                continue;
            RemoveString(Routes.Edit(trip), order);
            if (cutCount == strings)
                break;
        }

        var triesTwoOptStar = cutCount > 1 && rng.Chance(ChanceOfTwoOptStar);
        for (var cut = triesTwoOptStar ? 2 : 0; cut < cutCount; cut++)
        {
            if (!Routes.Refresh(cuts[cut].Trip))
                return false;
        }
        return !triesTwoOptStar || TwoOptStar(cuts[0], cuts[1]);
    }

    /// <summary>
    /// While two ruined trips have slack, they exchange their tails if they can. False if they break a rule either way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TwoOptStar(Cut first, Cut second)
    {
        first.Trip.ExchangeTails(first.At, second.Trip, second.At);
        if (Routes.Refresh(first.Trip) && Routes.Refresh(second.Trip))
            return true;

        first.Trip.ExchangeTails(first.At, second.Trip, second.At);
        return Routes.Refresh(first.Trip) && Routes.Refresh(second.Trip);
    }

    /// <summary>
    /// Removes consecutive stops around an order. A split string leaves a few stops in its middle where they are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveString(FutureTrip trip, int order)
    {
        var stops = trip.Stops;
        var count = trip.Count;
        var position = stops.AsSpan(0, count).IndexOf(order);

        var length = 1 + rng.Next(Math.Min(count, LongestString));
        var isSplit = length > 1 && length < count && rng.Chance(ChanceOfSplitString);
        var kept = isSplit ? 1 + rng.Next(count - length) : 0;
        var span = length + kept;

        var earliest = Math.Max(0, position - span + 1);
        var latest = Math.Min(position, count - span);
        var first = earliest + rng.Next(latest - earliest + 1);
        var firstKept = isSplit ? first + 1 + rng.Next(length - 1) : count;

        var newCount = first;
        for (var at = first; at < count; at++)
        {
            if (at >= first + span || (at >= firstKept && at < firstKept + kept))
            {
                stops[newCount] = stops[at];
                newCount++;
            }
            else
            {
                removed[removedCount] = stops[at];
                removedCount++;
            }
        }

        trip.Count = newCount;
        cuts[cutCount] = new Cut(trip, first);
        cutCount++;
    }

    /// <summary>
    /// Inserts the removed orders again. False if one has no place that could keep the ant under its threshold.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Recreate(float threshold)
    {
        // At best, each order that is still out goes back for nothing, and collects what it is offered to leave now.
        var prices = Routes.Prices;
        var lowerBound = 0f;
        foreach (var order in removed.AsSpan(0, removedCount))
            lowerBound += float.MinNative(0, prices[order]);

        SortRemoved(WeightedSortRules[rng.Next(WeightedSortRules.Length)]);
        var scansAllTrips = rng.Chance(ChanceOfFullScan);
        foreach (var order in removed.AsSpan(0, removedCount))
        {
            lowerBound -= float.MinNative(0, prices[order]);
            var trips = scansAllTrips ? FutureInserter.AllTrips : TripsNear(order);
            if (!inserter.TryInsert(order, threshold - Routes.Delta - lowerBound, trips))
                return false;
        }
        return true;
    }

    /// <summary>An insertion sort, which is stable and quick for so few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SortRemoved(SortRule rule)
    {
        for (var next = 0; next < removedCount; next++)
        {
            var order = removed[next];
            var key = SortKey(orders[order], rule);
            var at = next;
            for (; at > 0 && sortKeys[at - 1] > key; at--)
            {
                sortKeys[at] = sortKeys[at - 1];
                removed[at] = removed[at - 1];
            }
            sortKeys[at] = key;
            removed[at] = order;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float SortKey(in FutureOrder order, SortRule rule) =>
        rule switch
        {
            SortRule.Random => (float)rng.NextDouble(),
            SortRule.LargestLoad => -order.Load,
            SortRule.CostliestAlone => -order.CostAlone,
            SortRule.NarrowestWindow => order.Close - order.Open,
            SortRule.LatestRelease => -order.Release,
            SortRule.EarliestClose => order.Close,
            _ => -order.Open,
        };

    /// <summary>
    /// The trips of an order's nearest neighbours and those that this ant has touched, as a bit for each index modulo
    /// 64.
    /// </summary>
    /// <remarks>Inlined, its loop runs short of registers, which slows an ant by about a tenth.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong TripsNear(int order)
    {
        var trips = Routes.TouchedBits;
        var tripOf = Routes.TripOf;
        foreach (var other in neighbours.ClosestOf(order))
            trips |= 1UL << tripOf[other];
        return trips;
    }

    /// <summary>A trip, and the position from which a string was removed.</summary>
    private readonly record struct Cut(FutureTrip Trip, int At);
}
