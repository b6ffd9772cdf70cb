using System.Runtime.CompilerServices;
using Dispatch.Contracts.Model;
using Dispatch.Routing.Model;
using Dispatch.Routing.Summaries;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Routing.Evaluation;

/// <summary>
/// The one step by which routes are timed: drive a leg, wait, and work. It moves one <see cref="Clock"/>, or a set of
/// <i>lanes</i>, which are the earliest clocks for each number of breaks taken so far.
/// </summary>
internal sealed class TimingStep(RouteModel model, LegTimer timer)
{
    /// <summary>A leg that takes up to this many seconds more is no slower, but for rounding.</summary>
    private const double LegRounding = 1e-4;

    // How the route that is being timed sets out.
    private int startNode;
    private int firstNode;
    private double firstSeconds;
    private double earliestDeparture;
    private bool leavesWhenReady;

    /// <summary>When work starts at a call that the vehicle reaches at this time.</summary>
    /// <param name="call">The call.</param>
    /// <param name="arrival">When the vehicle reaches it.</param>
    /// <param name="late">How long after one of its loose windows that is, or 0.</param>
    /// <param name="latest">The last start that would be no worse.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartOf(in Call call, double arrival, out double late, out double latest)
    {
        var ready = double.MaxNative(arrival, double.MaxNative(call.Open, call.HeldUntil));
        if (!call.HasLooseWindows)
        {
            late = 0;
            latest = call.Close;
            return ready;
        }

        var stop = model.Stops[call.Node];
        var start = StopRules.ServiceStart(stop.Windows, stop.MaxLate, ready, out late, out var close);
        latest = double.MinNative(close, call.Close);
        return start;
    }

    /// <summary>Notes a route's first leg, which must be done before any clock is moved from its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetOut(int from, int to, double seconds, double ready, bool mustLeave)
    {
        startNode = from;
        firstNode = to;
        firstSeconds = seconds;
        earliestDeparture = ready;
        leavesWhenReady = mustLeave;
    }

    /// <summary>False, and no change, if the leg is shut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryDrive(ref Clock clock, in Point from, in Point to, double seconds)
    {
        var arrival = timer.Arrival(from, to, seconds, clock.Time);
        if (!(arrival < double.PositiveInfinity))
            return false;

        clock.Driving += arrival - clock.Time;
        clock.Time = arrival;
        return true;
    }

    /// <summary>Times one leg of a route as if it had no breaks. A first leg is driven just in time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Arrival(int route, int from, int to, double length, double leave, out double driving)
    {
        ref readonly var origin = ref model.Sites[from];
        ref readonly var site = ref model.Sites[to];
        var seconds = length * model.Routes[route].FreePace;
        var arrival = timer.Arrival(origin.Point, site.Point, seconds, leave);
        driving = arrival - leave;
        if (origin.Role != Role.End || site.Open <= arrival)
            return arrival;

        SetOut(from, to, seconds, leave, model.Duties[route].LeavesWhenReady);
        driving = LeaveJustInTime(new Clock { Time = arrival, Driving = driving }, site.Open).Driving;
        return arrival;
    }

    /// <summary>Waits until a stop, a reload or a break starts, and spends its duration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Work(ref Clock clock, double start, double duration)
    {
        if (double.IsNaN(clock.Departure))
            clock = LeaveJustInTime(clock, start);
        clock.Time = start + duration;
    }

    /// <summary>Drives a leg in one lane. A shut leg ends it, unless the leg has to be driven all the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drive(ref Clock lane, in Point from, in Point to, double seconds, bool mayBeShut = false)
    {
        if (lane.IsPossible && !TryDrive(ref lane, from, to, seconds) && !mayBeShut)
            lane.Time = double.PositiveInfinity;
    }

    /// <summary>The same in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drive(Span<Clock> lanes, in Point from, in Point to, double seconds, bool mayBeShut = false)
    {
        foreach (ref var lane in lanes)
            Drive(ref lane, from, to, seconds, mayBeShut);
    }

    /// <summary>
    /// Takes each break here, if that is no worse than having taken it before. Returns a bit for each that is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong OfferBreaks(Span<Clock> lanes, DutyRules duty)
    {
        ulong taken = 0;
        var breaks = duty.Breaks;
        for (var at = 0; at < breaks.Length; at++)
        {
            if (lanes[at].IsPossible && OfferBreak(ref lanes[at], ref lanes[at + 1], breaks[at]))
                taken |= 1UL << at;
        }
        return taken;
    }

    /// <summary>The same for one break, and the lanes before and after it. The first ends when it is late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool OfferBreak(ref Clock before, ref Clock after, DriverBreak pause)
    {
        var start = StopRules.ServiceStart(pause.Windows, 0, before.Time, out var late, out _);
        if (late > 0)
        {
            before.Time = double.PositiveInfinity;
            return false;
        }

        // A tie goes to the later place, which leaves the stops before it as early as they can be.
        if (!(start + pause.Service <= StopRules.Loosen(after.Time)))
            return false;
        after = before;
        Work(ref after, start, pause.Service);
        return true;
    }

    /// <summary>Spends the wait for the route's first work at its start, unless that means a slower drive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Clock LeaveJustInTime(Clock clock, double due)
    {
        // A driver with no stop left waits for a break at home, and not at the last customer's door.
        var isHome = clock.Driving > 0 && model.Sites[firstNode].Role == Role.End;
        if (leavesWhenReady || isHome || !(due > clock.Time))
            return clock with { Departure = earliestDeparture };
        if (clock.Driving == 0 || !model.Network.VariesWithTime)
            return clock with { Departure = earliestDeparture + (due - clock.Time) };

        ref readonly var from = ref model.Sites[startNode].Point;
        ref readonly var to = ref model.Sites[firstNode].Point;
        var later = timer.LatestLeave(from, to, firstSeconds, due);
        var arrival = timer.Arrival(from, to, firstSeconds, later);
        var isNoWorse = arrival <= StopRules.Loosen(due) && arrival - later <= clock.Driving + LegRounding;
        if (later > earliestDeparture && isNoWorse)
            return clock with { Departure = later, Driving = arrival - later };
        return clock with { Departure = earliestDeparture };
    }
}
