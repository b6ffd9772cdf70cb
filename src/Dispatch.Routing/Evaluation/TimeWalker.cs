using System.Runtime.CompilerServices;
using Dispatch.Routing.Model;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Evaluation;

/// <summary>
/// Times a route stop by stop from a given start, and prices it. It settles windows, breaks, pins and the limits of
/// the shift. The loads must have been walked first.
/// </summary>
internal sealed class TimeWalker(RouteModel model, LegTimer timer, LoadWalker loads, BreakPlacer breaks)
{
    // What other violations weigh, in seconds of lateness.
    private const double WeightOfExtraStop = 3600;
    private const double WeightOfMisplacedPin = 1e7;
    private const double WeightOfNoWayHome = 1e8;

    /// <summary>A next start lies this many seconds past the last one that meets the same windows.</summary>
    private const double JustPast = 1e-3;

    /// <summary>A leg that takes up to this many seconds more is no slower, but for rounding.</summary>
    private const double LegRounding = 1e-4;

    /// <summary>Drives from <paramref name="start"/>, and then puts off the departure as far as pays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Walk WalkFrom(double start, int route, ReadOnlySpan<int> nodes, double allowedViolation)
    {
        var duty = model.Duties[route];
        if (duty.Breaks.Length > 0 && !breaks.TryPlace(route, nodes, start))
            return Walk.Impossible(duty);

        var clock = new Clock(start);
        var tally = new Tally { IsAfterStop = duty.Duty.IsAfterStop, IsPastRecall = duty.IsUnderway };
        if (!TryDriveRoute(route, nodes, allowedViolation, ref clock, ref tally))
            return Walk.Impossible(duty);

        var violation = tally.Violation + Math.Max(0, clock.Time - duty.Until);
        var extraStops = Math.Max(0, (double)tally.StopsServed - duty.StopsLeft);
        var overLimits = Math.Max(0, tally.Distance - duty.DistanceLeft) + extraStops * WeightOfExtraStop;
        if (violation + overLimits > allowedViolation)
            return Walk.Impossible(duty);

        var driving = tally.Driving;
        var delay = model.Network.VariesWithTime
            ? DelayInTraffic(route, nodes, start, FirstWait(duty, clock), tally.FirstLeg, ref driving)
            : DelayAtFixedSpeeds(duty, start, clock);
        var departure = start + delay;
        var nextStart =
            clock.Waited > clock.Slack ? start + Math.Max(delay, clock.Slack) + JustPast : double.PositiveInfinity;

        var duration = clock.Time - (duty.Duty.Started ?? departure);
        overLimits += Math.Max(0, duration - duty.MaxDuration - StopRules.RelativeTolerance * clock.Time);
        violation += overLimits;

        // A pin may make a route late. Only goods on board, or the way home, may take it over a limit.
        if (violation > allowedViolation || (overLimits > 0 && !tally.IsPastRecall))
            return new Walk(Price.Impossible, departure, nextStart);

        var onDuty = clock.Time - (duty.Duty.Started is null ? departure : duty.Ready);
        var vehicleCost =
            duty.FixedCost + duty.DistanceRate * tally.Distance + duty.DrivingRate * driving + duty.DutyRate * onDuty;
        return new Walk(new Price(violation, vehicleCost + tally.StopCosts), departure, nextStart);
    }

    /// <summary>A pinned stop may come early only if no unpinned order starts after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CheckPins(StopRules stop, ref Tally tally)
    {
        if (stop.Position >= 0)
        {
            if (tally.StopsServed > stop.Position)
                tally.Violation += WeightOfMisplacedPin;
            else if (tally.StopsServed < stop.Position)
                tally.EarlyPins++;
        }
        else if (tally.EarlyPins > 0 && stop.Role != Role.Delivery)
        {
            tally.Violation += tally.EarlyPins * WeightOfMisplacedPin;
            tally.EarlyPins = 0;
        }
    }

    /// <summary>The wait at the first stop, if the vehicle may spend that at its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FirstWait(DutyRules duty, in Clock clock) =>
        duty.Duty.LeavesWhenReady ? 0 : Math.Max(0, clock.WaitAtFirstStop);

    /// <summary>How long to wait at the start, so as to wait less on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DelayAtFixedSpeeds(DutyRules duty, double start, in Clock clock)
    {
        var delay = FirstWait(duty, clock);
        if (duty.ChoosesDeparture)
        {
            // If time on duty is free, it is enough to come under the longest duration.
            var wanted = duty.DutyRate > 0 ? clock.Waited : clock.Time - start - (duty.Duty.Vehicle.MaxDuration ?? 0);
            delay = Math.Max(delay, Math.Min(wanted, Math.Min(clock.Slack, clock.Waited)));
        }
        if (duty.LeavesLate)
            delay = Math.Max(delay, Math.Min(clock.Slack, clock.FirstNonZeroWait));
        return delay;
    }

    /// <summary>Drives each leg and serves the node that it leads to. False as soon as that is impossible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDriveRoute(
        int route,
        ReadOnlySpan<int> nodes,
        double allowedViolation,
        ref Clock clock,
        ref Tally tally
    )
    {
        var duty = model.Duties[route];
        var sites = model.Sites;
        var previous = model.Routes[route].Start;
        for (var leg = 0; ; leg++)
        {
            var isWayHome = leg == nodes.Length;
            var node = isWayHome ? model.Routes[route].End : nodes[leg];
            ref readonly var from = ref sites[previous];
            ref readonly var site = ref sites[node];

            if (clock.BreaksTaken < duty.Breaks.Length)
                TakeBreaks(duty, BreakSlot.Before(leg), ref clock);
            if (!TryDriveLeg(duty, from.Point, site.Point, ref clock, ref tally))
            {
                if (!isWayHome || !duty.IsUnderway)
                    return false;
                tally.Violation += WeightOfNoWayHome;
            }
            if (leg == 0)
                tally.FirstLeg = tally.Driving;
            if (clock.BreaksTaken < duty.Breaks.Length)
                TakeBreaks(duty, BreakSlot.After(leg), ref clock);
            if (isWayHome)
                return true;

            if (site.Role == Role.Reload)
            {
                clock.Serve(Math.Max(clock.Time, loads.ReleaseAt(leg)), double.PositiveInfinity, site.Service);
                tally.IsAfterStop = false;
            }
            else if (!TryServe(model.Stops[node], from.Point, site, allowedViolation, ref clock, ref tally))
            {
                return false;
            }
            previous = node;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryDriveLeg(DutyRules duty, in Point from, in Point to, ref Clock clock, ref Tally tally)
    {
        var metric = model.Metric;
        var length = metric.Length(from, to);
        var arrival = timer.Arrival(from, to, length * duty.Pace, clock.Time);
        if (!(arrival < double.PositiveInfinity))
            return false;

        tally.Driving += arrival - clock.Time;
        tally.Distance += metric.Distance(from, to, length);
        clock.Time = arrival;
        return true;
    }

    /// <summary>False if the stop is too late. A committed stop may be, as far as the allowed violation goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryServe(
        StopRules stop,
        in Point from,
        in Site site,
        double allowedViolation,
        ref Clock clock,
        ref Tally tally
    )
    {
        var start = StopRules.ServiceStart(stop.Windows, stop.MaxLate, clock.Time, out var late, out var close);
        if (late > stop.MaxLate)
        {
            tally.Violation += late - stop.MaxLate;
            if (!stop.IsCommitted || tally.Violation > allowedViolation)
                return false;
        }
        CheckPins(stop, ref tally);
        tally.StopCosts += late * stop.LateRate + stop.UrgencyRate * (start - model.UrgencyOrigin);

        // Putting off an urgent stop costs money, so it leaves the departure no slack.
        var latestStart = stop.UrgencyRate > 0 ? start : close;
        var needsSetup = stop.Setup != 0 && !(tally.IsAfterStop && model.Metric.IsSamePlace(from, site.Point));
        clock.Serve(start, latestStart, site.Service + (needsSetup ? stop.Setup : 0));

        tally.StopsServed++;
        tally.IsAfterStop = true;
        tally.IsPastRecall = tally.IsPastRecall || (stop.IsCommitted && stop.Job.IsLoaded);
        return true;
    }

    private void TakeBreaks(DutyRules duty, int slot, ref Clock clock)
    {
        while (clock.BreaksTaken < duty.Breaks.Length && breaks.Slots[clock.BreaksTaken] == slot)
        {
            var pause = duty.Breaks[clock.BreaksTaken];
            var start = StopRules.ServiceStart(pause.Windows, 0, clock.Time, out _, out var close);
            clock.Serve(start, close, pause.Service);
            clock.BreaksTaken++;
        }
    }

    /// <summary>Waits at the start in place of the first stop, unless that would mean a slower drive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DelayInTraffic(
        int route,
        ReadOnlySpan<int> nodes,
        double start,
        double wait,
        double firstLeg,
        ref double driving
    )
    {
        var duty = model.Duties[route];
        var startsWithBreak = duty.Breaks.Length > 0 && breaks.Slots[0] == BreakSlot.Before(0);
        if (!(wait > 0) || startsWithBreak)
            return wait;

        ref readonly var from = ref model.Sites[model.Routes[route].Start].Point;
        ref readonly var to = ref model.Sites[nodes.IsEmpty ? model.Routes[route].End : nodes[0]].Point;
        var seconds = model.Metric.Length(from, to) * duty.Pace;
        var due = start + firstLeg + wait;
        var later = timer.LatestLeave(from, to, seconds, due);
        var arrival = timer.Arrival(from, to, seconds, later);

        var isNoWorse = arrival <= StopRules.Loosen(due) && arrival - later <= firstLeg + LegRounding;
        if (!(later > start && isNoWorse))
            return 0;
        driving += arrival - later - firstLeg;
        return later - start;
    }

    /// <summary>The time along a walk, and the waiting that a later departure could save.</summary>
    private struct Clock(double time)
    {
        public double Time = time;
        public double Waited;
        public int BreaksTaken;

        /// <summary>The wait at the first stop, reload or break. It is negative until then.</summary>
        public double WaitAtFirstStop = -1;

        public double FirstNonZeroWait;

        /// <summary>How much later the vehicle could leave without being any later for a window.</summary>
        public double Slack = double.PositiveInfinity;

        /// <summary>Waits for a service to start, and spends its duration.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Serve(double start, double latestStart, double duration)
        {
            Waited += start - Time;
            if (WaitAtFirstStop < 0)
                WaitAtFirstStop = Waited;
            if (FirstNonZeroWait == 0)
                FirstNonZeroWait = Waited;

            Slack = double.MinNative(Slack, Waited + double.MaxNative(0, StopRules.Tighten(latestStart) - start));
            Time = start + duration;
        }
    }

    /// <summary>What a walk has met so far. Only inlined methods take it, so it can stay in registers.</summary>
    private struct Tally
    {
        public double Distance;
        public double Violation;
        public int StopsServed;

        // Seconds of driving: in all, and on the first leg.
        public double Driving;
        public double FirstLeg;

        /// <summary>The cost of lateness and urgency.</summary>
        public double StopCosts;

        /// <summary>Pinned stops that came before their position, and have not been charged for it yet.</summary>
        public int EarlyPins;

        /// <summary>The last node was a stop, so another at the same place needs no setup.</summary>
        public bool IsAfterStop;

        /// <summary>The vehicle is out or has goods loaded, so the route must be driven even over a limit.</summary>
        public bool IsPastRecall;
    }
}
