using System.Runtime.CompilerServices;

namespace Dispatch.Routing;

/// <summary>Prices a sequence of stops under every rule. It is O(length), so the search calls it only where the O(1) checks are not enough.</summary>
internal sealed class RouteWalker(RouteModel model, LegTimer timer)
{
    // In seconds of lateness: what it weighs to be a stop over the limit, away from a pinned position, or cut off from the depot.
    private const double ExtraStop = 3600;
    private const double Misplaced = 1e7;
    private const double NoWayHome = 1e8;
    private const int MostLaterWindows = 6;
    private readonly BreakPlacer breaks = new(model, timer);
    private readonly DepartureFinder departures = new(model, timer);
    private readonly LoadWalker loads = new(model);
    private ExtraWalker? extraWalker;
    private bool wasExtra;

    /// <summary>When the route that was priced last leaves.</summary>
    public double Departure { get; private set; }

    /// <summary>Where the route that was priced last takes its breaks.</summary>
    public ReadOnlySpan<int> BreakSlots => wasExtra ? extraWalker!.Slots : breaks.Slots;

    /// <summary>Impossible if a hard rule breaks, or if commitments break by more than <paramref name="allowed"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Price Price(int route, ReadOnlySpan<int> nodes, double allowed)
    {
        var duty = model.Duties[route];
        Departure = duty.Ready;
        if (nodes.IsEmpty && !duty.Underway)
            return default;
        if (!loads.Fits(duty, nodes, out var release))
            return Routing.Price.Impossible;
        if (wasExtra = duty.Extra is not null)
            return (extraWalker ??= new ExtraWalker(model, loads)).Price(route, nodes);
        var earliest = duty.Duty.AtDepot ? Math.Max(duty.Ready, release) : duty.Ready;
        allowed += allowed > 0 ? Score.Noise : 0;

        var best = Routing.Price.Impossible;
        double bestDriven = earliest;
        double bestDeparture = earliest;
        double lastDriven = earliest;
        var searchesTime = duty.ChoosesDeparture && model.Network.VariesWithTime;
        if (searchesTime && departures.Shortest(route, nodes, earliest) is var shortest and < double.PositiveInfinity)
        {
            best = Drive(route, nodes, lastDriven = bestDriven = shortest, allowed, out _);
            bestDeparture = Departure;
            // The finder sees one window a stop and no breaks; without those, and with time as the only cost, it is exact.
            if (
                best is { Violation: 0, IsPossible: true }
                && duty is { DrivingRate: 0, Breaks.Length: 0 }
                && !model.HasWindowChoice
            )
                return best;
        }
        var leave = earliest;
        for (var attempt = 0; attempt <= MostLaterWindows && leave < double.PositiveInfinity; attempt++)
        {
            var price = Drive(route, nodes, lastDriven = leave, allowed, out leave);
            if (price.IsBelow(best))
            {
                best = price;
                bestDriven = lastDriven;
                bestDeparture = Departure;
            }
            if (
                !duty.ChoosesDeparture
                || !(model.HasWindowChoice || duty.Breaks.Length > 0)
                || (best is { Violation: 0, IsPossible: true } && duty.DutyRate == 0)
            )
                break;
        }
        if (duty.Breaks.Length > 0 && lastDriven != bestDriven && best.IsPossible)
            breaks.Place(route, nodes, bestDriven, loads);
        Departure = bestDeparture;
        return best;
    }

    /// <summary>
    /// Drives from <paramref name="leave"/>, then moves the departure forward as far as pays.
    /// <paramref name="retry"/> is a later departure that would meet other windows, if waiting is left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Price Drive(int route, ReadOnlySpan<int> nodes, double leave, double allowed, out double retry)
    {
        retry = double.PositiveInfinity;
        var duty = model.Duties[route];
        var sites = model.Sites;
        var metric = model.Metric;
        if (duty.Breaks.Length > 0 && !breaks.Place(route, nodes, leave, loads))
            return Routing.Price.Impossible;
        var trip = new Trip
        {
            Time = leave,
            Slack = double.PositiveInfinity,
            FirstWait = -1,
        };
        int previous = model.Routes[route].Start;
        int served = 0;
        int owed = 0;
        double driving = 0;
        double distance = 0;
        double extra = 0;
        double violation = 0;
        double firstLeg = 0;
        var afterStop = duty.Duty.AfterStop;
        var isPastRecall = duty.Underway;
        for (var at = 0; at <= nodes.Length; at++)
        {
            var node = at < nodes.Length ? nodes[at] : model.Routes[route].End;
            ref readonly Site from = ref sites[previous];
            ref readonly Site site = ref sites[node];
            if (trip.BreaksTaken < duty.Breaks.Length)
                TakeBreaks(duty, 2 * at, ref trip);
            var length = metric.Length(from.Point, site.Point);
            var arrival = timer.Arrival(from.Point, site.Point, length * duty.Pace, trip.Time);
            if (arrival < double.PositiveInfinity)
            {
                driving = driving + (arrival - trip.Time);
                distance = distance + metric.Distance(from.Point, site.Point, length);
                trip.Time = arrival;
            }
            else if (at == nodes.Length && duty.Underway)
                violation += NoWayHome;
            else
                return Routing.Price.Impossible;
            if (at == 0)
                firstLeg = driving;
            if (trip.BreaksTaken < duty.Breaks.Length)
                TakeBreaks(duty, 2 * at + 1, ref trip);
            if (at == nodes.Length)
                break;

            previous = node;
            if (site.Role == Role.Reload)
            {
                trip.Serve(Math.Max(trip.Time, loads.ReleaseAt(at)), double.PositiveInfinity, site.Service);
                afterStop = false;
                continue;
            }
            var stop = model.Stops[node];
            var start = StopRules.Start(stop.Windows, stop.MaxLate, trip.Time, out var late, out var close);
            if (late > stop.MaxLate && (!stop.IsCommitted || (violation += late - stop.MaxLate) > allowed))
                return Routing.Price.Impossible;
            if (stop.Position >= 0)
            {
                violation = violation + (served > stop.Position ? Misplaced : 0);
                owed = owed + (served < stop.Position ? 1 : 0);
            }
            else if (owed > 0 && stop.Role != Role.Delivery)
            {
                violation = violation + owed * Misplaced;
                owed = 0;
            }
            extra += late * stop.LateRate + stop.Urgency * (start - model.Epoch);
            var setup = stop.Setup == 0 || (afterStop && metric.IsSamePlace(from.Point, site.Point)) ? 0 : stop.Setup;
            trip.Serve(start, stop.Urgency > 0 ? start : close, site.Service + setup);
            served = served + 1;
            afterStop = true;
            isPastRecall = isPastRecall || (stop.IsCommitted && stop.Job.IsLoaded);
        }

        violation += Math.Max(0, trip.Time - duty.Until);
        var excess =
            Math.Max(0, distance - duty.DistanceLeft) + Math.Max(0, (double)served - duty.StopsLeft) * ExtraStop;
        if (violation + excess > allowed)
            return Routing.Price.Impossible;
        var delay = duty.Duty.LeavesWhenReady ? 0 : Math.Max(0, trip.FirstWait);
        if (model.Network.VariesWithTime)
        {
            if (delay > 0 && (duty.Breaks.Length == 0 || breaks.Slots[0] > 0))
                delay = DelayInTraffic(
                    route,
                    nodes.IsEmpty ? model.Routes[route].End : nodes[0],
                    leave,
                    firstLeg,
                    delay,
                    ref driving
                );
        }
        else if (duty.ChoosesDeparture)
        {
            var wanted = duty.DutyRate > 0 ? trip.Waited : trip.Time - leave - (duty.Duty.Vehicle.MaxDuration ?? 0);
            delay = Math.Max(delay, Math.Min(wanted, Math.Min(trip.Slack, trip.Waited)));
        }
        if (duty.LeavesLate && !model.Network.VariesWithTime)
            delay = Math.Max(delay, Math.Min(trip.Slack, trip.FirstIdle));
        if (trip.Waited > trip.Slack)
            retry = leave + Math.Max(delay, trip.Slack) + 1e-3;
        Departure = leave + delay;
        excess += Math.Max(0, trip.Time - (duty.Duty.Started ?? Departure) - duty.MaxDuration - 1e-14 * trip.Time);
        // A pin may make a route late. Only goods on board, or the way home, may take it over a limit.
        if ((violation += excess) > allowed || (excess > 0 && !isPastRecall))
            return Routing.Price.Impossible;
        var onDuty = trip.Time - (duty.Duty.Started is null ? Departure : duty.Ready);
        return new Price(
            violation,
            duty.Fixed + duty.DistanceRate * distance + duty.DrivingRate * driving + duty.DutyRate * onDuty + extra
        );
    }

    /// <summary>Waits at the start in place of the first stop, unless that would mean a slower drive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DelayInTraffic(int route, int first, double leave, double firstLeg, double wait, ref double driving)
    {
        ref readonly Point from = ref model.Sites[model.Routes[route].Start].Point;
        ref readonly Point to = ref model.Sites[first].Point;
        var seconds = model.Metric.Length(from, to) * model.Duties[route].Pace;
        var due = leave + firstLeg + wait;
        var later = timer.LatestLeave(from, to, seconds, due);
        var arrival = timer.Arrival(from, to, seconds, later);
        if (!(later > leave && arrival <= StopRules.Loosen(due) && arrival - later <= firstLeg + 1e-4))
            return 0;
        driving += arrival - later - firstLeg;
        return later - leave;
    }

    private void TakeBreaks(DutyRules duty, int slot, ref Trip trip)
    {
        for (; trip.BreaksTaken < duty.Breaks.Length && breaks.Slots[trip.BreaksTaken] == slot; trip.BreaksTaken++)
        {
            var pause = duty.Breaks[trip.BreaksTaken];
            trip.Serve(StopRules.Start(pause.Windows, 0, trip.Time, out _, out var close), close, pause.Service);
        }
    }

    private struct Trip
    {
        /// <summary>The first wait is that at the first stop, and the first idle time is that at the first stop that has any.</summary>
        public double Time;
        public double Waited;
        public double FirstWait;
        public double FirstIdle;

        /// <summary>How much later the vehicle could leave without being any later for a window.</summary>
        public double Slack;
        public int BreaksTaken;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Serve(double start, double close, double service)
        {
            Waited += start - Time;
            if (FirstWait < 0)
                FirstWait = Waited;
            if (FirstIdle == 0)
                FirstIdle = Waited;
            Slack = double.MinNative(Slack, Waited + double.MaxNative(0, StopRules.Tighten(close) - start));
            Time = start + service;
        }
    }
}
