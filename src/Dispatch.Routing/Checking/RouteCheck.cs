using Dispatch.Contracts;

namespace Dispatch.Routing;

/// <summary>In the order in which they rule a vehicle out for an order.</summary>
internal enum Rule
{
    Pin,
    Precedence,
    Skills,
    Capacity,
    Loading,
    Unreachable,
    Window,
    Break,
    Shift,
    Limit,
}

/// <summary>An unavoidable violation follows from a commitment, such as goods on board a late vehicle. A live plan may have those.</summary>
internal sealed record Violation(Rule Rule, string Message, bool Unavoidable = false);

internal sealed record CheckedRoute(RouteSketch Sketch, PlannedRoute Route, IReadOnlyList<Violation> Violations);

/// <summary>Drives one route step by step in plain code. It gives the times that are published, and every rule that is broken.</summary>
internal sealed class RouteCheck
{
    private readonly PlainTravel travel;
    private readonly Duty duty;
    private readonly Step[] steps;
    private readonly List<Violation> violations = [];
    private Place place;
    private Place? lastServed;
    private double time;
    private double driving;
    private double distance;
    private double lateCost;
    private double listedCost;
    private double work;

    /// <summary>How long the vehicle drove on before the breaks that split the leg ahead.</summary>
    private double drivenAhead;

    private RouteCheck(PlainTravel travel, RouteSketch sketch, double departure)
    {
        this.travel = travel;
        duty = sketch.Duty;
        steps = sketch.Steps;
        time = departure;
        place = sketch.Duty.From;
        lastServed = duty.AfterStop ? duty.From : null;
    }

    public static CheckedRoute Run(PlainTravel travel, RouteSketch sketch) =>
        sketch.Departure is { } departure
            ? new RouteCheck(travel, sketch, departure).Drive(sketch, departure)
            : PlainDeparture.Best(travel, sketch);

    /// <summary>Sums of doubles differ in their last digits, and Unix times have few to spare.</summary>
    public static bool Exceeds(double value, double limit, double magnitude = 0) =>
        value > limit + 1e-6 + 1e-13 * Math.Max(Math.Abs(limit), magnitude);

    /// <summary>On time within a window; else late, if that is allowed; else after waiting for the next one.</summary>
    public static (double Start, double Late) StartOfService(Window[] windows, double maxLate, double arrival)
    {
        var next = 0;
        while (next < windows.Length && Exceeds(arrival, windows[next].To))
            next++;
        if (
            next < windows.Length
            && (next == 0 || arrival >= windows[next].From || Exceeds(arrival, windows[next - 1].To + maxLate))
        )
            return (Math.Max(arrival, windows[next].From), 0);
        return (arrival, next == 0 ? 0 : arrival - windows[next - 1].To);
    }

    public static double EarliestDeparture(Duty duty, Step[] steps) =>
        Math.Max(duty.Ready, duty.AtDepot ? Release(steps, 0) : 0);

    /// <summary>When the goods for the trip that begins at step <paramref name="first"/> have all reached the depot.</summary>
    private static double Release(Step[] steps, int first) =>
        PlainLoads.DepotOrders(steps, first).Select(order => order.ReadyAt ?? 0).DefaultIfEmpty(0).Max();

    private CheckedRoute Drive(RouteSketch sketch, double departure)
    {
        var vehicle = duty.Vehicle;
        if (steps.Length == 0 && !duty.Underway)
            return new CheckedRoute(
                sketch,
                new PlannedRoute(vehicle.Id, departure, departure, 0, 0, 0, [])
                {
                    Shift = duty.Shift,
                    Meta = vehicle.Meta,
                },
                []
            );
        if (Exceeds(duty.Ready, departure))
            Report(Rule.Shift, $"leaves {duty.Ready - departure:0.###} s before it is free to");
        if (duty.AtDepot && Exceeds(Release(steps, 0), departure))
            Report(Rule.Loading, "leaves before its goods reach the depot");
        var loads = PlainLoads.Follow(duty, steps, violations);
        var stops = new PlannedStop[steps.Length];
        for (var at = 0; at < steps.Length; at++)
            stops[at] = Visit(at, loads[at + 1]);
        if (duty.To is { } home)
            DriveTo(home, unavoidable: duty.Underway);

        CheckLimits(departure);
        var costs = vehicle.Costs;
        var onDuty = time - (duty.Started is null ? departure : duty.Ready);
        var cost =
            (duty.Started is null ? costs.Fixed : 0)
            + costs.PerKm * distance / 1000
            + costs.PerHour / 3600 * driving
            + costs.PerDutyHour / 3600 * onDuty
            + lateCost
            + listedCost
            + (vehicle.Extra?.PerTaskHour ?? 0) / 3600 * work;
        return new CheckedRoute(
            sketch,
            new PlannedRoute(vehicle.Id, departure, time, distance, driving, cost, stops)
            {
                LoadAtStart = loads[0],
                Shift = duty.Shift,
                Meta = vehicle.Meta,
            },
            violations
        );
    }

    private PlannedStop Visit(int at, double[] load)
    {
        var step = steps[at];
        var isMidLeg = step.Break is not null && duty.Vehicle.Extra is { RestsMidLeg: true };
        // Breaks at the very end are taken at home, so the leg to them is the way home.
        if (!isMidLeg)
            DriveTo(
                step.Place,
                unavoidable: duty.Underway
                    && step.Break is not null
                    && steps.Skip(at).All(later => later.Break is not null)
            );
        var arrival = time;
        var start = time;
        var late = 0.0;
        if (step.Job is { } job)
        {
            var visit = job.Order.VisitOf(step.Kind)!;
            (start, late) = StartOfService(visit.Windows, visit.MaxLate ?? 0, arrival);
            if (late > 0 && Exceeds(late, visit.MaxLate ?? 0, arrival))
                Report(
                    Rule.Window,
                    $"reaches {Names.Quote(job.Id)} {late:0.###} s after its window closes{(visit.MaxLate is { } most ? $", and {most} s are allowed" : "")}",
                    job.IsCommitted
                );
            if (visit.MaxLate is not null)
                lateCost += late * (visit.LatePerHour ?? Contracts.Visit.DefaultLatePerHour) / 3600;
            var (setup, service) = job.WorkOf(step.Kind, duty.Vehicle);
            time = start + service + (lastServed?.IsSameAs(step.Place) == true ? 0 : setup);
            lastServed = step.Place;
            CheckVehicleFits(job);
        }
        else if (step.Break is { } pause)
        {
            (start, late) = StartOfService(pause.Windows, 0, arrival);
            if (late > 0)
                Report(Rule.Break, $"starts break {Names.Quote(pause.Id)} {late:0.###} s late");
            if (pause.MaxLoad?.Zip(load).Any(amounts => Exceeds(amounts.Second, amounts.First)) == true)
                Report(Rule.Break, $"carries too much during break {Names.Quote(pause.Id)}");
            time = start + pause.Service;
            drivenAhead = drivenAhead + (isMidLeg ? start - arrival : 0);
        }
        else
        {
            start = Math.Max(arrival, Release(steps, at + 1));
            time = start + (duty.Vehicle.Reload?.Service ?? 0);
            lastServed = null;
            if (duty.Vehicle.Reload is null)
                Report(Rule.Loading, "reloads, but has no reload");
        }
        work += time - start;
        return new PlannedStop(step.Job?.Id, step.Kind, step.Place, arrival, start, time, late, load)
        {
            Break = step.Break?.Id,
            Meta = step.Job?.Order.Meta,
        };
    }

    private void DriveTo(Place next, bool unavoidable)
    {
        var own = duty.Vehicle.Extra?.Legs;
        var from = place.Index ?? 0;
        var to = next.Index ?? 0;
        var arrival = own is null
            ? travel.Arrival(place, next, time, duty.Vehicle.SpeedFactor)
            : time + own.Durations[from][to] / duty.Vehicle.SpeedFactor;
        if (double.IsFinite(arrival))
        {
            distance += own is null ? travel.Leg(place, next).Distance : own.Distances?[from][to] ?? 0;
            driving = driving + (arrival - time);
            listedCost = listedCost + (own?.Costs?[from][to] ?? 0);
            time = Math.Max(time, arrival - drivenAhead);
        }
        else
        {
            Report(Rule.Unreachable, $"has no open road from {place} to {next}", unavoidable);
        }
        place = next;
        drivenAhead = 0;
    }

    private void CheckVehicleFits(Job job)
    {
        foreach (var skill in job.Order.Skills)
        {
            if (!duty.Vehicle.Skills.Contains(skill))
                Report(
                    Rule.Skills,
                    $"lacks the skill {Names.Quote(skill)} that {Names.Quote(job.Id)} needs",
                    job.IsCommitted
                );
        }
        if (job.Vehicle is { } bound && (bound != duty.Vehicle.Id || (job.Shift ?? duty.Shift) != duty.Shift))
            Report(Rule.Pin, $"serves {Names.Quote(job.Id)}, which is tied to {Names.Quote(bound)}");
    }

    private void CheckLimits(double departure)
    {
        var vehicle = duty.Vehicle;
        double duration = time - (duty.Started ?? departure);
        double driven = duty.UsedDistance + distance;
        var isPastRecall = duty.Underway || Array.Exists(steps, step => step.Job?.IsLoaded == true);
        var served = duty.UsedStops + steps.Count(step => step.Job is not null);
        if (Exceeds(time, duty.Until))
            Report(
                Rule.Shift,
                $"ends {time - duty.Until:0.###} s after its shift",
                duty.Underway || Array.Exists(steps, step => step.Job?.IsCommitted == true)
            );
        if (vehicle.MaxDuration is { } longest && Exceeds(duration, longest, time))
            Report(Rule.Limit, $"is on duty for {duration:0.###} s, and maxDuration is {longest}", isPastRecall);
        if (vehicle.MaxDistance is { } farthest && Exceeds(driven, farthest))
            Report(Rule.Limit, $"drives {driven:0.###} m, and maxDistance is {farthest}", isPastRecall);
        if (vehicle.Extra?.MaxDriving is { } most && Exceeds(driving, most, time))
            Report(Rule.Limit, $"drives for {driving:0.###} s, and may drive for {most}");
        if (served > vehicle.MaxStops)
            Report(Rule.Limit, $"makes {served} stops, and maxStops is {vehicle.MaxStops}", isPastRecall);
        foreach (var pause in duty.Breaks)
        {
            if (!Array.Exists(steps, step => step.Break?.Id == pause.Id))
                Report(Rule.Break, $"does not take break {Names.Quote(pause.Id)}");
        }
    }

    private void Report(Rule rule, string message, bool unavoidable = false) =>
        violations.Add(new Violation(rule, message, unavoidable));
}
