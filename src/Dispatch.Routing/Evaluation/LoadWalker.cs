using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Evaluation;

/// <summary>Checks loads along a sequence, trip by trip, and finds when each trip's goods are ready.</summary>
internal sealed class LoadWalker(RouteModel model)
{
    private double[] releases = [];

    /// <summary>When the goods are ready for the reload at this position of the sequence checked last.</summary>
    public double ReleaseAt(int position) => releases[position];

    /// <summary>Whether the vehicle can carry the loads. <paramref name="release"/> is for its first trip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fits(DutyRules rules, ReadOnlySpan<int> nodes, out double release)
    {
        if (!CanLoadEachTrip(rules.Duty, nodes, out release))
            return false;
        for (var dimension = 0; dimension < Math.Min(model.Dimensions, rules.Capacity.Length); dimension++)
        {
            if (!FitsInDimension(rules.Duty, nodes, dimension, rules.Capacity[dimension]))
                return false;
        }
        return true;
    }

    /// <summary>
    /// Clears the flag of each leg on which more than <paramref name="maxLoad"/> is on board. The route must have one
    /// trip, and set out with only its own goods.
    /// </summary>
    public void RuleOutHeavyLegs(ReadOnlySpan<int> nodes, double[] maxLoad, Span<bool> isLightEnough)
    {
        for (var dimension = 0; dimension < maxLoad.Length; dimension++)
        {
            double load = 0;
            foreach (var node in nodes)
            {
                if (model.Stops[node].Role == Role.Drop)
                    load += AmountIn(model.Stops[node].Load, dimension);
            }

            isLightEnough[0] &= load <= maxLoad[dimension];
            for (var at = 0; at < nodes.Length; at++)
            {
                var stop = model.Stops[nodes[at]];
                var amount = AmountIn(stop.Load, dimension);
                load += (TakesOnGoods(stop) ? amount : -amount) + AmountIn(stop.Returns, dimension);
                isLightEnough[at + 1] &= load <= maxLoad[dimension];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double AmountIn(double[] amounts, int dimension) =>
        dimension < amounts.Length ? amounts[dimension] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakesOnGoods(StopRules stop) => stop.Role is Role.Collect or Role.Pickup;

    /// <summary>Goes backward, so that at each reload it knows the trip that follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanLoadEachTrip(Duty duty, ReadOnlySpan<int> nodes, out double release)
    {
        if (releases.Length < nodes.Length)
            releases = new double[2 * nodes.Length];

        release = 0;
        var tripHasDrops = false;
        var tripHasUncommitted = false;
        var hasReserved = false;
        for (var at = nodes.Length - 1; at >= 0; at--)
        {
            if (model.Stops[nodes[at]] is { } stop)
            {
                release = double.MaxNative(release, stop.Release);
                tripHasDrops |= stop.Role == Role.Drop;
                tripHasUncommitted |= !stop.IsCommitted;
                hasReserved = hasReserved || (stop.IsCommitted && stop.Job.IsReserved);
                continue;
            }

            // This is a reload. What is being loaded for a sealed trip cannot wait for a later one.
            if (hasReserved && duty.IsSealed)
                return false;
            releases[at] = release;
            release = 0;
            tripHasDrops = false;
            tripHasUncommitted = false;
        }

        // The flags are now those of the first trip.
        return (!tripHasDrops || duty.HasDepotGoods) && !(tripHasUncommitted && duty.IsSealed);
    }

    /// <summary>Within a trip, each load is the first plus a running change, so one pass finds the peak.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FitsInDimension(Duty duty, ReadOnlySpan<int> nodes, int dimension, double capacity)
    {
        var hasLimitedStock = !duty.IsAtDepot && dimension < duty.Stock?.Length;
        var stock = hasLimitedStock ? StopRules.Loosen(duty.Stock![dimension]) : double.PositiveInfinity;
        var onBoard = AmountIn(duty.Load, dimension);
        var trip = new TripLoad(collected: AmountIn(duty.Collected, dimension));
        for (var at = 0; at <= nodes.Length; at++)
        {
            if (at < nodes.Length && model.Stops[nodes[at]] is { } stop)
            {
                trip.Add(stop, dimension);
                continue;
            }

            // The trip ends. What is on board already is a fact, even if it is too much. Only adding to it can fail.
            var peakChange = trip.Drops > 0 ? Math.Max(0, trip.PeakChange) : trip.PeakChange;
            if (trip.Drops > stock || onBoard + trip.Drops + peakChange > capacity)
                return false;

            onBoard += trip.Drops + trip.Change - trip.Collected;
            trip = new TripLoad(collected: 0);
            stock = double.PositiveInfinity;
        }
        return true;
    }

    /// <summary>The loads of one trip so far, in one dimension.</summary>
    private struct TripLoad(double collected)
    {
        /// <summary>What is loaded at the depot for it.</summary>
        public double Drops;

        /// <summary>What comes off at the depot after it.</summary>
        public double Collected = collected;

        /// <summary>How much more is on board than when it set out.</summary>
        public double Change;

        /// <summary>The greatest <see cref="Change"/> just after goods were taken on.</summary>
        public double PeakChange = double.NegativeInfinity;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(StopRules stop, int dimension)
        {
            var amount = AmountIn(stop.Load, dimension);
            if (TakesOnGoods(stop))
            {
                Change += amount;
                if (amount > 0)
                    PeakChange = double.MaxNative(PeakChange, Change);
                if (stop.Role == Role.Collect)
                    Collected += amount;
                return;
            }

            Change -= amount;
            if (stop.Role == Role.Drop)
                Drops += amount;
            if (dimension < stop.Returns.Length)
            {
                Change += stop.Returns[dimension];
                Collected += stop.Returns[dimension];
                PeakChange = double.MaxNative(PeakChange, Change);
            }
        }
    }
}
