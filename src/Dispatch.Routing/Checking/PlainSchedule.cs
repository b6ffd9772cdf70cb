using Dispatch.Contracts.Model;
using Dispatch.Routing.Checking.Rules;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>
/// Finds the earliest times that keep a route's rules. Where a stretch such as a ride is too long, the step that begins
/// it is put off by the excess, and the route is driven again until none is. Leaving later never arrives earlier, so no
/// step is put off for longer than any schedule that keeps the rules must.
/// </summary>
internal sealed class PlainSchedule(PlainTravel travel, RouteSketch sketch, double departure, bool isDepartureOpen)
{
    /// <summary>
    /// Fixed travel times need a round for each ride at most. Under traffic the excess only dwindles.
    /// </summary>
    private const int MostRounds = 500;

    private const double LongestWaitForTraffic = 2 * Hours.SecondsPerDay;

    private readonly double[][] loads = PlainLoads.Follow(sketch.Duty, sketch.Steps);

    /// <summary>
    /// The schedules that are worth judging, the likeliest first. If no schedule keeps every rule, they differ in which
    /// they break.
    /// </summary>
    public IEnumerable<DrivenRoute> Candidates()
    {
        var prompt = Drive(Promptly());
        if (OverrunsOf(prompt, ofCommitments: true).Count > 0)
        {
            foreach (var ofCommitments in (bool[])[true, false])
            {
                if (Settle(prompt, ofCommitments, outwaitsTraffic: false) is { } settled)
                    yield return settled;
                if (travel.Roads.VariesWithTime && Settle(prompt, ofCommitments, outwaitsTraffic: true) is { } patient)
                    yield return patient;
            }
        }
        yield return prompt;
    }

    private static double WaitingWithin(DrivenRoute route, Overrun overrun) =>
        route.Stops.Take(overrun.Last + 1).Skip(overrun.First + 1).Sum(stop => stop.Wait);

    private double[] Promptly() => [departure, .. new double[sketch.Steps.Length]];

    private DrivenRoute Drive(double[] notBefore) =>
        new RouteDrive(travel, sketch.Duty, sketch.Steps).Run(notBefore, loads) with
        {
            IsDepartureOpen = isDepartureOpen,
        };

    private List<Overrun> OverrunsOf(DrivenRoute route, bool ofCommitments) =>
        [
            .. PlainRule
                .All.SelectMany(rule => rule.Overruns(route))
                .Where(overrun => ofCommitments || !overrun.IsOfCommitment)
                .Where(overrun => overrun.First != DrivenRoute.Leaving || !sketch.Duty.LeavesWhenReady),
        ];

    /// <summary>
    /// Unless it <paramref name="outwaitsTraffic"/>, a stretch is cut only by the waiting within it, and may stay too
    /// long. Null if the times do not come to rest.
    /// </summary>
    private DrivenRoute? Settle(DrivenRoute route, bool ofCommitments, bool outwaitsTraffic)
    {
        var notBefore = Promptly();
        for (var round = 0; round < MostRounds + sketch.Steps.Length; round++)
        {
            var hasMoved = false;
            foreach (var overrun in OverrunsOf(route, ofCommitments))
            {
                var start = route.StartOf(overrun.First);
                var delay = outwaitsTraffic
                    ? Math.Max(overrun.Seconds, WaitForQuickerLeg(route, overrun))
                    : Math.Min(overrun.Seconds, WaitingWithin(route, overrun));
                if (delay == double.PositiveInfinity)
                    return null;

                var later = Math.Min(start + delay, LatestStart(overrun));
                if (later > start && Tolerance.Exceeds(later, start))
                {
                    notBefore[overrun.First + 1] = Math.Max(notBefore[overrun.First + 1], later);
                    hasMoved = true;
                }
            }

            if (!hasMoved)
                return route;
            route = Drive(notBefore);
        }
        return null;
    }

    /// <summary>
    /// If the stretch is one leg, how much later it must begin for that to be quick enough. Infinity if it never is.
    /// </summary>
    private double WaitForQuickerLeg(DrivenRoute route, Overrun overrun)
    {
        var (first, last, excess, _) = overrun;
        var steps = sketch.Steps;
        var isOneLeg =
            last < steps.Length && Array.TrueForAll(steps[(first + 1)..last], step => step.Break is not null);
        if (!isOneLeg)
            return 0;

        var vehicle = sketch.Duty.Vehicle;
        var own = travel.For(vehicle);
        var from = first == DrivenRoute.Leaving ? sketch.Duty.From : steps[first].Place;
        var to = steps[last].Place;
        var leave = route.EndOf(first);
        var longest = route.StartOf(last) - leave - excess;
        var horizon = leave + LongestWaitForTraffic;
        for (var round = 0; round < MostRounds && leave < horizon; round++)
        {
            var arrival = own.Arrival(from, to, leave, vehicle.SpeedFactor);
            if (!Tolerance.Exceeds(arrival, leave + longest))
                return leave - route.EndOf(first);

            // Until the leg reaches a change of speed, it takes as long as it does now.
            var nextChange = own.SpeedChanges(from, to, leave, horizon).Append(horizon).Min();
            leave += Math.Max(arrival - leave - longest, nextChange - arrival);
        }
        return double.PositiveInfinity;
    }

    /// <summary>No pickup waits beyond its own windows, and no commitment beyond its shift.</summary>
    private double LatestStart(Overrun overrun)
    {
        var job = sketch.Steps.ElementAtOrDefault(overrun.First).Job;
        var closes = job?.Order.Pickup is { Windows: [.., var last] } pickup
            ? last.To + (pickup.MaxLate ?? 0)
            : Window.EndOfTime;
        return overrun.IsOfCommitment ? Math.Min(closes, sketch.Duty.Deadline) : closes;
    }
}
