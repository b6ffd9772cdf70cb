using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;

namespace Dispatch.Live.Clocks;

/// <summary>
/// The clock that follows the times of events. One event cannot tell a wrong date from a weekend, so the clock follows
/// a leap, but keeps it in doubt until the next sender has either borne it out or carried on from before it.
/// </summary>
internal sealed class EventsClock(FleetFacts facts, Func<Plan?> latestPlan)
{
    /// <summary>A longer step is a leap. After a wrong step that is shorter, the true time soon catches up.</summary>
    private const double LongestStep = 2 * UnitsOfCost.SecondsPerHour;

    /// <summary>Longer than a weekend with its holidays.</summary>
    private const double LongestPause = 7 * WaveTimetable.SecondsPerDay;

    public ClockReading Read(FleetEvent change)
    {
        if (change.Time is not { } time)
            return new ClockReading(facts.Now, facts.Leap);
        if (facts.Leap is not { } leap)
            return IsLeftAhead(time) ? SetBack(time, leap: null) : StepTo(time, change);

        // It is late by either account.
        if (time < leap.From)
            return new ClockReading(facts.Now, leap);

        var isNearerToStart = time - leap.From < leap.To - time;
        if (isNearerToStart)
            return time < facts.Now ? SetBack(time, LeapOf(leap.From, time, change)) : StepTo(time, change);

        // A phone with a wrong date agrees with itself, so it is believed only when nobody has objected for a while.
        var isSameWitness = leap.Vehicle is not null && leap.Vehicle == DriverReports.VehicleOf(change);
        var now = Math.Max(facts.Now, time);
        if (isSameWitness && time - leap.To <= LongestStep)
            return new ClockReading(now, leap);
        return new ClockReading(now, LeapOf(Math.Max(facts.Now, leap.To), time, change));
    }

    private static ClockLeap? LeapOf(double from, double to, FleetEvent change) =>
        to - from > LongestStep ? new ClockLeap(from, to, DriverReports.VehicleOf(change)) : null;

    private ClockReading StepTo(double time, FleetEvent change)
    {
        var now = IsIncredible(time, change) ? facts.Now : Math.Max(facts.Now, time);
        return new ClockReading(now, LeapOf(facts.Now, time, change));
    }

    /// <summary>
    /// Work resumes after a long pause with an order or a departure, and not with a fix or in the middle of a
    /// trip. A clock at 0 may just not have been told the time yet.
    /// </summary>
    private bool IsIncredible(double time, FleetEvent change)
    {
        if (facts.Now == 0 || time - facts.Now <= LongestPause || DriverReports.VehicleOf(change) is not { } id)
            return false;

        var routes = latestPlan()?.Routes ?? [];
        var isExpected = Array.Exists(routes, route => route.Vehicle == id && time - route.End <= LongestPause);
        if (isExpected)
            return false;

        var phase = facts.Vehicles.GetValueOrDefault(id)?.Phase;
        return change switch
        {
            VehicleLocated => true,
            StopReport => phase != VehiclePhase.AtDepot,
            _ => phase is VehiclePhase.Driving or VehiclePhase.Serving,
        };
    }

    private ClockReading SetBack(double time, ClockLeap? leap)
    {
        var message = $"sets the fleet's clock back from {Times.Format(facts.Now)}, which no other event bore out";
        return new ClockReading(time, leap, new InputError("time", message));
    }

    /// <summary>
    /// A stored fleet may have leapt with no record of it. Then one vehicle or order at most is of the clock's time,
    /// and others are of this event's.
    /// </summary>
    private bool IsLeftAhead(double time)
    {
        if (facts.Now - time <= LongestPause)
            return false;

        double[] heardOf =
        [
            .. facts.Vehicles.Values.Select(vehicle => Math.Max(vehicle.Since, vehicle.Fix?.Time ?? 0)),
            .. facts.Orders.Values.Select(order => order.Placed),
        ];
        var hasPeer = Array.Exists(heardOf, other => other > 0 && Math.Abs(other - time) <= LongestPause);
        return hasPeer && heardOf.Count(other => other - time > LongestPause) <= 1;
    }
}
