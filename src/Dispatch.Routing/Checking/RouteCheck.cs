using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Routing.Problems;

namespace Dispatch.Routing.Checking;

/// <summary>A route's decisions, the times and costs that follow from them, and the rules that it breaks.</summary>
internal sealed record CheckedRoute(RouteSketch Sketch, PlannedRoute Route, IReadOnlyList<Violation> Violations);

/// <summary>
/// The plain checker: it drives one route step by step, and shares no code with the search. It gives the times that are
/// published, and every rule that is broken.
/// </summary>
internal sealed class RouteCheck
{
    private const double SecondsPerHour = 3600;
    private const double MetresPerKm = 1000;
    private const double AbsoluteTolerance = 1e-6;
    private const double RelativeTolerance = 1e-13;

    private readonly PlainTravel travel;
    private readonly RouteSketch sketch;
    private readonly Duty duty;
    private readonly Step[] steps;
    private readonly double departure;
    private readonly List<Violation> violations = [];

    private Place place;
    private double time;

    /// <summary>Another stop at this place needs no setup.</summary>
    private Place? lastServed;

    /// <summary>How long the vehicle drove on before the breaks that split the leg ahead.</summary>
    private double drivenAhead;

    // Totals so far.
    private double drivingTime;
    private double workTime;
    private double distance;
    private double lateCost;
    private double matrixCost;

    private RouteCheck(PlainTravel travel, RouteSketch sketch, double departure)
    {
        this.travel = travel;
        this.sketch = sketch;
        this.departure = departure;
        duty = sketch.Duty;
        steps = sketch.Steps;

        place = duty.From;
        time = departure;
        lastServed = duty.IsAfterStop ? duty.From : null;
    }

    public static CheckedRoute Run(PlainTravel travel, RouteSketch sketch) =>
        sketch.Departure is { } departure
            ? new RouteCheck(travel, sketch, departure).Drive()
            : PlainDeparture.Best(travel, sketch);

    /// <summary>
    /// Over the limit by more than rounding. Sums of doubles differ in their last digits, and Unix times have few to
    /// spare. <paramref name="magnitude"/> is the size of the numbers of which <paramref name="value"/> is a
    /// difference.
    /// </summary>
    public static bool Exceeds(double value, double limit, double magnitude = 0) =>
        value > limit + AbsoluteTolerance + RelativeTolerance * Math.Max(Math.Abs(limit), magnitude);

    /// <summary>On time within a window; else late, if that is allowed; else after waiting for the next one.</summary>
    public static (double Start, double Late) StartOfService(Window[] windows, double maxLate, double arrival)
    {
        var next = 0;
        while (next < windows.Length && Exceeds(arrival, windows[next].To))
            next++;

        if (next < windows.Length)
        {
            var isLateForLast =
                next > 0 && arrival < windows[next].From && !Exceeds(arrival, windows[next - 1].To + maxLate);
            if (!isLateForLast)
                return (Math.Max(arrival, windows[next].From), 0);
        }
        return (arrival, next == 0 ? 0 : arrival - windows[next - 1].To);
    }

    public static double EarliestDeparture(Duty duty, Step[] steps) =>
        Math.Max(duty.Ready, duty.IsAtDepot ? ReleaseTime(steps, 0) : 0);

    /// <summary>
    /// When the goods for the trip that begins at step <paramref name="first"/> have all reached the depot.
    /// </summary>
    private static double ReleaseTime(Step[] steps, int first) =>
        PlainLoads.DepotOrders(steps, first).Select(order => order.ReadyAt ?? 0).DefaultIfEmpty(0).Max();

    private CheckedRoute Drive()
    {
        if (steps.Length == 0 && !duty.IsUnderway)
            return Result(stops: [], cost: 0, loadAtStart: []);

        CheckDeparture();
        var loads = PlainLoads.Follow(duty, steps, violations);

        var stops = new PlannedStop[steps.Length];
        for (var at = 0; at < steps.Length; at++)
            stops[at] = TakeStep(at, loads[at + 1]);
        if (duty.To is { } home)
            DriveTo(home, unavoidable: duty.IsUnderway);

        CheckShiftEnd();
        CheckLimits();
        CheckBreaksAreTaken();
        return Result(stops, Cost(), loads[0]);
    }

    private CheckedRoute Result(PlannedStop[] stops, double cost, double[] loadAtStart)
    {
        var route = new PlannedRoute(duty.Vehicle.Id, departure, time, distance, drivingTime, cost, stops)
        {
            LoadAtStart = loadAtStart,
            Shift = duty.Shift,
            Meta = duty.Vehicle.Meta,
        };
        return new CheckedRoute(sketch, route, violations);
    }

    private double Cost()
    {
        var costs = duty.Vehicle.Costs;
        var onDuty = time - (duty.Started is null ? departure : duty.Ready);
        return (duty.Started is null ? costs.Fixed : 0)
            + costs.PerKm * distance / MetresPerKm
            + costs.PerHour / SecondsPerHour * drivingTime
            + costs.PerDutyHour / SecondsPerHour * onDuty
            + lateCost
            + matrixCost
            + (duty.Vehicle.Extra?.PerTaskHour ?? 0) / SecondsPerHour * workTime;
    }

    /// <summary>Drives to a step and does its work. <paramref name="load"/> is what is on board afterwards.</summary>
    private PlannedStop TakeStep(int at, double[] load)
    {
        var step = steps[at];
        var isMidLeg = step.Break is not null && duty.Vehicle.Extra is { RestsMidLeg: true };
        if (!isMidLeg)
            DriveTo(step.Place, unavoidable: duty.IsUnderway && AreOnlyBreaksLeft(at));

        var arrival = time;
        var (start, late) = step switch
        {
            { Job: { } job } => Serve(job, step),
            { Break: { } driverBreak } => TakeBreak(driverBreak, load, isMidLeg),
            _ => (Reload(at), 0),
        };
        workTime += time - start;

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
        var arrival = time;
        var (start, late) = StartOfService(visit.Windows, visit.MaxLate ?? 0, arrival);
        if (late > 0 && Exceeds(late, visit.MaxLate ?? 0, arrival))
        {
            var allowance = visit.MaxLate is { } most ? $", and {most} s are allowed" : "";
            var message = $"reaches {Names.Quote(job.Id)} {late:0.###} s after its window closes{allowance}";
            Report(Rule.Window, message, unavoidable: job.IsCommitted);
        }
        if (visit.MaxLate is not null)
            lateCost += late * (visit.LatePerHour ?? Visit.DefaultLatePerHour) / SecondsPerHour;

        var (setup, service) = job.WorkOf(step.Kind, duty.Vehicle);
        var isSetUp = lastServed?.IsSameAs(step.Place) == true;
        time = start + service + (isSetUp ? 0 : setup);
        lastServed = step.Place;

        CheckVehicleFits(job);
        return (start, late);
    }

    private (double Start, double Late) TakeBreak(DriverBreak driverBreak, double[] load, bool isMidLeg)
    {
        var arrival = time;
        var (start, late) = StartOfService(driverBreak.Windows, 0, arrival);
        if (late > 0)
            Report(Rule.Break, $"starts break {Names.Quote(driverBreak.Id)} {late:0.###} s late");
        if (driverBreak.MaxLoad?.Zip(load, (most, amount) => Exceeds(amount, most)).Contains(true) == true)
            Report(Rule.Break, $"carries too much during break {Names.Quote(driverBreak.Id)}");

        time = start + driverBreak.Service;
        if (isMidLeg)
            drivenAhead += start - arrival;
        return (start, late);
    }

    /// <summary>Returns when loading starts.</summary>
    private double Reload(int at)
    {
        var start = Math.Max(time, ReleaseTime(steps, at + 1));
        time = start + (duty.Vehicle.Reload?.Service ?? 0);
        lastServed = null;

        if (duty.Vehicle.Reload is null)
            Report(Rule.Loading, "reloads, but has no reload");
        return start;
    }

    private void DriveTo(Place next, bool unavoidable)
    {
        // A VROOM vehicle may have matrices of its own.
        var ownLegs = duty.Vehicle.Extra?.Legs;
        var from = place.Index ?? 0;
        var to = next.Index ?? 0;
        var arrival = ownLegs is null
            ? travel.Arrival(place, next, time, duty.Vehicle.SpeedFactor)
            : time + ownLegs.Durations[from][to] / duty.Vehicle.SpeedFactor;

        if (double.IsFinite(arrival))
        {
            distance += ownLegs is null ? travel.Leg(place, next).Distance : ownLegs.Distances?[from][to] ?? 0;
            drivingTime += arrival - time;
            matrixCost += ownLegs?.Costs?[from][to] ?? 0;
            time = Math.Max(time, arrival - drivenAhead);
        }
        else
        {
            Report(Rule.Unreachable, $"has no open road from {place} to {next}", unavoidable);
        }

        place = next;
        drivenAhead = 0;
    }

    private void CheckDeparture()
    {
        if (Exceeds(duty.Ready, departure))
            Report(Rule.Shift, $"leaves {duty.Ready - departure:0.###} s before it is free to");
        if (duty.IsAtDepot && Exceeds(ReleaseTime(steps, 0), departure))
            Report(Rule.Loading, "leaves before its goods reach the depot");
    }

    private void CheckVehicleFits(Job job)
    {
        foreach (var skill in job.Order.Skills)
        {
            if (duty.Vehicle.Skills.Contains(skill))
                continue;

            var message = $"lacks the skill {Names.Quote(skill)} that {Names.Quote(job.Id)} needs";
            Report(Rule.Skills, message, unavoidable: job.IsCommitted);
        }

        if (job.Vehicle is { } tiedTo && (tiedTo != duty.Vehicle.Id || (job.Shift ?? duty.Shift) != duty.Shift))
            Report(Rule.Pin, $"serves {Names.Quote(job.Id)}, which is tied to {Names.Quote(tiedTo)}");
    }

    private void CheckShiftEnd()
    {
        if (!Exceeds(time, duty.Until))
            return;

        var unavoidable = duty.IsUnderway || Array.Exists(steps, step => step.Job?.IsCommitted == true);
        Report(Rule.Shift, $"ends {time - duty.Until:0.###} s after its shift", unavoidable);
    }

    private void CheckLimits()
    {
        var vehicle = duty.Vehicle;
        var unavoidable = duty.IsUnderway || Array.Exists(steps, step => step.Job?.IsLoaded == true);

        var duration = time - (duty.Started ?? departure);
        if (vehicle.MaxDuration is { } longest && Exceeds(duration, longest, time))
            Report(Rule.Limit, $"is on duty for {duration:0.###} s, and maxDuration is {longest}", unavoidable);

        var driven = duty.UsedDistance + distance;
        if (vehicle.MaxDistance is { } farthest && Exceeds(driven, farthest))
            Report(Rule.Limit, $"drives {driven:0.###} m, and maxDistance is {farthest}", unavoidable);

        if (vehicle.Extra?.MaxDriving is { } most && Exceeds(drivingTime, most, time))
            Report(Rule.Limit, $"drives for {drivingTime:0.###} s, and may drive for {most}");

        var served = duty.UsedStops + steps.Count(step => step.Job is not null);
        if (served > vehicle.MaxStops)
            Report(Rule.Limit, $"makes {served} stops, and maxStops is {vehicle.MaxStops}", unavoidable);
    }

    private void CheckBreaksAreTaken()
    {
        foreach (var driverBreak in duty.Breaks)
        {
            if (!Array.Exists(steps, step => step.Break?.Id == driverBreak.Id))
                Report(Rule.Break, $"does not take break {Names.Quote(driverBreak.Id)}");
        }
    }

    private void Report(Rule rule, string message, bool unavoidable = false) =>
        violations.Add(new Violation(rule, message, unavoidable));
}
