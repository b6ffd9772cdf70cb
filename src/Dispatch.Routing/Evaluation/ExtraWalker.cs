using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Model;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Evaluation;

/// <summary>
/// Prices the route of a vehicle with <see cref="ExtraRules"/>, which only a VROOM request has. Such a problem has no
/// traffic, reloads, soft windows or commitments, so cost does not depend on time. One pass settles the rest, keeping
/// the earliest time for each number of breaks taken.
/// </summary>
internal sealed class ExtraWalker(RouteModel model, LoadWalker loads)
{
    private int[] slots = [];
    private double[] earliestTimes = [];

    /// <summary>By leg and then by breaks taken at its end: how many of those were taken before the leg.</summary>
    private int[] takenBeforeLeg = [];

    /// <summary>By break and then by leg: whether the load on that leg lets the break be taken.</summary>
    private bool[] isLightEnough = [];

    /// <summary>The <see cref="BreakSlot"/> of each break. A break on a leg has the slot before it.</summary>
    public ReadOnlySpan<int> Slots => slots;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Price Evaluate(int route, ReadOnlySpan<int> nodes)
    {
        var duty = model.Duties[route];
        if (nodes.Length > duty.StopsLeft)
            return Price.Impossible;

        var rules = duty.Extra!;
        var times = Begin(duty, nodes);
        Tally tally = default;
        if (!TryDriveRoute(route, nodes, times, ref tally))
            return Price.Impossible;

        var end = times[^1];
        if (end == double.PositiveInfinity || end > duty.Until || tally.Distance > duty.DistanceLeft)
            return Price.Impossible;
        if (tally.Driving > StopRules.Loosen(rules.MaxDriving ?? double.PositiveInfinity))
            return Price.Impossible;

        TraceBackBreaks(duty.Breaks, nodes.Length + 1, ref tally);
        var vehicleCost = duty.FixedCost + duty.DistanceRate * tally.Distance + duty.DrivingRate * tally.Driving;
        return new Price(0, vehicleCost + tally.MatrixCost + rules.PerTaskHour / Units.SecondsPerHour * tally.Work);
    }

    /// <summary>False if the stop is late however many breaks have been taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryServe(StopRules stop, double work, Span<double> times)
    {
        var earliest = double.PositiveInfinity;
        foreach (ref var time in times)
        {
            var start = StopRules.ServiceStart(stop.Windows, 0, time, out var late, out _);
            time = late > 0 ? double.PositiveInfinity : start + work;
            earliest = double.MinNative(earliest, time);
        }
        return earliest != double.PositiveInfinity;
    }

    /// <summary>The earliest times at the route's start, by breaks taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Begin(DutyRules duty, ReadOnlySpan<int> nodes)
    {
        var breakCount = duty.Breaks.Length;
        var legs = nodes.Length + 1;
        if (earliestTimes.Length <= breakCount)
        {
            slots = new int[breakCount];
            earliestTimes = new double[breakCount + 1];
        }
        if (takenBeforeLeg.Length < legs * (breakCount + 1))
        {
            takenBeforeLeg = new int[2 * legs * (breakCount + 1)];
            isLightEnough = new bool[takenBeforeLeg.Length];
        }

        isLightEnough.AsSpan(0, legs * breakCount).Fill(true);
        for (var at = 0; at < breakCount; at++)
        {
            if (duty.Breaks[at].MaxLoad is { } maxLoad)
                loads.RuleOutHeavyLegs(nodes, maxLoad, isLightEnough.AsSpan(at * legs, legs));
        }

        var times = earliestTimes.AsSpan(0, breakCount + 1);
        times.Fill(double.PositiveInfinity);
        times[0] = duty.Ready;
        return times;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDriveRoute(int route, ReadOnlySpan<int> nodes, Span<double> times, ref Tally tally)
    {
        var duty = model.Duties[route];
        var sites = model.Sites;
        var ownLegs = duty.Extra!.Legs;
        var type = duty.Extra.Type ?? 0;
        var pace = 1 / duty.Duty.Vehicle.SpeedFactor;
        var previous = model.Routes[route].Start;
        for (var leg = 0; ; leg++)
        {
            var isWayHome = leg == nodes.Length;
            var node = isWayHome ? model.Routes[route].End : nodes[leg];
            ref readonly var from = ref sites[previous].Point;
            ref readonly var to = ref sites[node].Point;

            var seconds = MeasureLeg(ownLegs, from, to, ref tally) * pace;
            tally.Driving += seconds;
            if (duty.Breaks.Length == 0)
                times[0] += seconds;
            else
                DriveWithBreaks(duty.Breaks, times, seconds, leg, nodes.Length + 1);
            if (isWayHome)
                return true;

            var stop = model.Stops[node];
            var (setup, service) = stop.WorkByType?[type] ?? new Work(stop.Setup, sites[node].Service);
            var needsSetup = setup != 0 && !((leg > 0 || duty.Duty.IsAfterStop) && model.Metric.IsSamePlace(from, to));
            var work = service + (needsSetup ? setup : 0);
            if (!TryServe(stop, work, times))
                return false;
            tally.Work += work;
            previous = node;
        }
    }

    /// <summary>Adds a leg's distance and listed cost to the tally, and returns its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MeasureLeg(OwnLegs? ownLegs, in Point from, in Point to, ref Tally tally)
    {
        if (ownLegs is null || to.Row < 0)
        {
            var length = model.Metric.Length(from, to);
            tally.Distance += model.Metric.Distance(from, to, length);
            return length;
        }

        tally.Distance += ownLegs.Distances?[from.Row][to.Row] ?? 0;
        tally.MatrixCost += ownLegs.Costs?[from.Row][to.Row] ?? 0;
        return ownLegs.Durations[from.Row][to.Row];
    }

    /// <summary>
    /// Tries each run of breaks on one leg. A break starts as soon as it may, and the vehicle drives on until then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DriveWithBreaks(DriverBreak[] breaks, Span<double> times, double seconds, int leg, int legs)
    {
        var takenBefore = takenBeforeLeg.AsSpan(leg * times.Length, times.Length);
        for (var taken = breaks.Length; taken >= 0; taken--)
        {
            var time = times[taken];
            var drivingLeft = seconds;
            times[taken] = time + seconds;
            takenBefore[taken] = taken;
            for (var next = taken; next < breaks.Length && time < double.PositiveInfinity; next++)
            {
                if (!isLightEnough[next * legs + leg])
                    break;
                var start = StopRules.ServiceStart(breaks[next].Windows, 0, time, out var late, out _);
                if (late > 0)
                    break;
                drivingLeft = double.MaxNative(0, drivingLeft - (start - time));
                time = start + breaks[next].Service;

                // A tie goes to the later leg, which leaves the stops before it as early as they can be.
                if (time + drivingLeft <= times[next + 1])
                {
                    times[next + 1] = time + drivingLeft;
                    takenBefore[next + 1] = taken;
                }
            }
        }
    }

    /// <summary>Reads off the slots, from the last break to the first, and adds the breaks to the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TraceBackBreaks(DriverBreak[] breaks, int legs, ref Tally tally)
    {
        var taken = breaks.Length;
        for (var leg = legs - 1; taken > 0; leg--)
        {
            var takenBefore = takenBeforeLeg[leg * (breaks.Length + 1) + taken];
            while (taken > takenBefore)
            {
                taken--;
                slots[taken] = BreakSlot.Before(leg);
                tally.Work += breaks[taken].Service;
            }
        }
    }

    /// <summary>The sums along a route that its price is made of.</summary>
    private struct Tally
    {
        public double Distance;

        /// <summary>What the vehicle's own cost matrix lists for its legs.</summary>
        public double MatrixCost;

        // Seconds: of driving, and of setup, service and breaks.
        public double Driving;
        public double Work;
    }
}
