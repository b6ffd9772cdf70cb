using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Evaluation;

/// <summary>
/// Places a route's breaks so that it ends earliest, by dynamic programming. Along the route it keeps the earliest
/// time for each number of breaks taken so far.
/// </summary>
internal sealed class BreakPlacer(RouteModel model, LegTimer timer, LoadWalker loads)
{
    private int[] slots = [];
    private double[] earliestTimes = [];

    /// <summary>By slot and then by break: whether taking the break there beat taking it at any slot before.</summary>
    private bool[] isTakenAt = [];

    /// <summary>The <see cref="BreakSlot"/> of each break.</summary>
    public ReadOnlySpan<int> Slots => slots;

    /// <summary>False if no placing is possible. It makes a committed stop late only if none avoids that.</summary>
    public bool TryPlace(int route, ReadOnlySpan<int> nodes, double start) =>
        TryPlace(route, nodes, start, allowsLateCommitments: false)
        || (model.Routes[route].IsRestricted && TryPlace(route, nodes, start, allowsLateCommitments: true));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPlace(int route, ReadOnlySpan<int> nodes, double start, bool allowsLateCommitments)
    {
        var duty = model.Duties[route];
        var slotCount = BreakSlot.Count(legs: nodes.Length + 1);
        var times = Begin(duty.Breaks.Length, slotCount, start);

        var previous = model.Routes[route].Start;
        var isAfterStop = duty.Duty.IsAfterStop;
        for (var leg = 0; leg <= nodes.Length; leg++)
        {
            var isWayHome = leg == nodes.Length;
            var node = isWayHome ? model.Routes[route].End : nodes[leg];
            ref readonly var from = ref model.Sites[previous];
            ref readonly var site = ref model.Sites[node];

            OfferBreaks(duty, times, BreakSlot.Before(leg));
            Drive(from.Point, site.Point, duty.Pace, times, mayBeShut: isWayHome && duty.IsUnderway);
            OfferBreaks(duty, times, BreakSlot.After(leg));
            if (isWayHome)
                break;

            if (site.IsStop)
            {
                var stop = model.Stops[node];
                var setup = isAfterStop && model.Metric.IsSamePlace(from.Point, site.Point) ? 0 : stop.Setup;
                Serve(stop, site.Service, setup, times, mayBeLate: allowsLateCommitments && stop.IsCommitted);
            }
            else
            {
                foreach (ref var time in times)
                    time = Math.Max(time, loads.ReleaseAt(leg)) + site.Service;
            }
            previous = node;
            isAfterStop = site.IsStop;
        }

        if (times[^1] == double.PositiveInfinity)
            return false;
        TraceBack(duty.Breaks.Length, slotCount);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Serve(StopRules stop, double service, double setup, Span<double> times, bool mayBeLate)
    {
        foreach (ref var time in times)
        {
            var start = StopRules.ServiceStart(stop.Windows, stop.MaxLate, time, out var late, out _);
            time = late > stop.MaxLate && !mayBeLate ? double.PositiveInfinity : start + service + setup;
        }
    }

    /// <summary>The earliest times at the route's start, by breaks taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Begin(int breakCount, int slotCount, double start)
    {
        if (slots.Length < breakCount)
        {
            slots = new int[breakCount];
            earliestTimes = new double[breakCount + 1];
        }
        if (isTakenAt.Length < slotCount * breakCount)
            isTakenAt = new bool[2 * slotCount * breakCount];

        var times = earliestTimes.AsSpan(0, breakCount + 1);
        times.Fill(double.PositiveInfinity);
        times[0] = start;
        return times;
    }

    /// <summary>If the leg may be shut and is, it takes no time here. The walk charges for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Drive(in Point from, in Point to, double pace, Span<double> times, bool mayBeShut)
    {
        var seconds = model.Metric.Length(from, to) * pace;
        foreach (ref var time in times)
        {
            var arrival = timer.Arrival(from, to, seconds, time);
            if (arrival < double.PositiveInfinity || !mayBeShut)
                time = arrival;
        }
    }

    /// <summary>Takes each break in this slot, if that is no worse than having taken it before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferBreaks(DutyRules duty, Span<double> times, int slot)
    {
        var breaks = duty.Breaks;
        for (var at = 0; at < breaks.Length; at++)
        {
            var end =
                StopRules.ServiceStart(breaks[at].Windows, 0, times[at], out var late, out _) + breaks[at].Service;

            // A tie goes to the later slot, which leaves the stops before it as early as they can be.
            var isTaken = late == 0 && end < double.PositiveInfinity && end <= StopRules.Loosen(times[at + 1]);
            isTakenAt[slot * breaks.Length + at] = isTaken;
            if (isTaken)
                times[at + 1] = end;
        }
    }

    /// <summary>Reads off the slots, from the last break to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TraceBack(int breakCount, int slotCount)
    {
        var slot = slotCount - 1;
        for (var at = breakCount - 1; at >= 0; at--)
        {
            while (!isTakenAt[slot * breakCount + at])
                slot--;
            slots[at] = slot;
        }
    }
}
