using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Routing.Checking.Rules;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>Drives one route step by step, and judges nothing. Use it once.</summary>
internal sealed class RouteDrive(PlainTravel travel, Duty duty, Step[] steps)
{
    private readonly List<ClosedLeg> closedLegs = [];

    private Place place = duty.From;
    private double time;

    /// <summary>Another stop at this place needs no setup.</summary>
    private Place? lastServed = duty.IsAfterStop ? duty.From : null;

    /// <summary>How long the vehicle drove on before the breaks that split the leg ahead.</summary>
    private double drivenAhead;

    // Totals so far.
    private double drivingTime;
    private double workTime;
    private double distance;
    private double matrixCost;

    /// <summary>
    /// <paramref name="notBefore"/> has the departure, and then for each step a time that it waits for.
    /// <paramref name="loads"/> has the load at each of those.
    /// </summary>
    public DrivenRoute Run(double[] notBefore, double[][] loads)
    {
        time = notBefore[0];
        var stops = new PlannedStop[steps.Length];
        for (var at = 0; at < steps.Length; at++)
            stops[at] = TakeStep(at, Math.Max(notBefore[at + 1], ReadyRule.ReadyFor(steps, at)), loads[at + 1]);
        if (duty.To is { } home)
            DriveTo(home, isWayHome: true);

        return new DrivenRoute(duty, steps, stops)
        {
            Departure = notBefore[0],
            End = time,
            Distance = distance,
            Driving = drivingTime,
            Work = workTime,
            MatrixCost = matrixCost,
            LoadAtStart = loads[0],
            ClosedLegs = closedLegs,
            IsOnGlobe = travel.Roads.Travel is GeoTravel,
        };
    }

    private PlannedStop TakeStep(int at, double notBefore, double[] load)
    {
        var step = steps[at];
        var isMidLeg = step.Break is not null && duty.Vehicle.Extra is { RestsMidLeg: true };
        if (!isMidLeg)
            DriveTo(step.Place, isWayHome: AreOnlyBreaksLeft(at));

        var arrival = time;
        time = Math.Max(time, notBefore);
        var (start, late) = step switch
        {
            { Job: { } job } => Serve(job, step),
            { Break: { } driverBreak } => TakeBreak(driverBreak),
            _ => (Reload(), 0),
        };
        workTime += time - start;
        if (isMidLeg)
            drivenAhead += start - arrival;

        return new PlannedStop(step.Job?.Id, step.Kind, step.Place, arrival, start, time, late, load)
        {
            Break = step.Break?.Id,
            Meta = step.Job?.Order.Meta,
        };
    }

    /// <summary>Breaks at the very end are taken at home, so the leg to them is the way home.</summary>
    private bool AreOnlyBreaksLeft(int at) =>
        steps[at].Break is not null && steps.Skip(at).All(later => later.Break is not null);

    private (double Start, double Late) Serve(Job job, Step step)
    {
        var visit = job.Order.VisitOf(step.Kind)!;
        var (start, late) = RouteCheck.StartOfService(visit.Windows, visit.MaxLate ?? 0, time);
        var (setup, service) = job.WorkOf(step.Kind, duty);
        var isSetUp = lastServed?.IsSameAs(step.Place) == true;
        time = start + service + (isSetUp ? 0 : setup);
        lastServed = step.Place;
        return (start, late);
    }

    private (double Start, double Late) TakeBreak(DriverBreak driverBreak)
    {
        var (start, late) = RouteCheck.StartOfService(driverBreak.Windows, 0, time);
        time = start + driverBreak.Service;
        return (start, late);
    }

    /// <summary>Returns when loading starts.</summary>
    private double Reload()
    {
        var start = time;
        time += duty.Vehicle.Reload?.Service ?? 0;
        lastServed = null;
        return start;
    }

    private void DriveTo(Place next, bool isWayHome)
    {
        // A VROOM vehicle may have matrices of its own.
        var ownLegs = duty.Vehicle.Extra?.Legs;
        var from = place.Index ?? 0;
        var to = next.Index ?? 0;
        var (arrival, metres) = ownLegs is null
            ? travel.For(duty.Vehicle).Drive(place, next, time, duty.Vehicle.SpeedFactor)
            : (time + ownLegs.Durations[from][to] / duty.Vehicle.SpeedFactor, ownLegs.Distances?[from][to] ?? 0);

        if (double.IsFinite(arrival))
        {
            distance += metres;
            drivingTime += arrival - time;
            matrixCost += ownLegs?.Costs?[from][to] ?? 0;
            time = Math.Max(time, arrival - drivenAhead);
        }
        else
        {
            closedLegs.Add(new ClosedLeg(travel.For(duty.Vehicle).WhyNoWay(place, next), isWayHome));
        }

        place = next;
        drivenAhead = 0;
    }
}
