using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Plans the routes of a fleet, or of one share of it.</summary>
internal sealed class RoutePlanning : IPlanning
{
    private readonly FleetFacts facts;
    private readonly Ledger ledger;
    private readonly RoutePlanner planner;
    private readonly Expectations expectations;
    private readonly Dictionary<DutyKey, CheckedRoute> checkedRoutes = [];
    private readonly Dictionary<string, (Job Job, Unassigned Reason)> hopeless = [];
    private Plan? published;

    public RoutePlanning(FleetFacts facts, Ledger ledger, PlainTravel travel, SearchSettings settings, Share share)
    {
        this.facts = facts;
        this.ledger = ledger;
        Travel = travel;
        planner = new RoutePlanner(travel.Roads, settings, facts.Settings.Objective ?? Objective.Cost);
        Workload = new Workload(facts, planner, share);
        expectations = new Expectations(facts, planner);
    }

    public IPlanner Planner => planner;

    public PlainTravel Travel { get; private set; }

    public Workload Workload { get; }

    /// <summary>A plan of these routes. <paramref name="leftOut"/> are the jobs whose prizes it pays.</summary>
    public static Plan Assemble(
        Plan blank,
        Plan? previous,
        PlannedRoute[] routes,
        List<Unassigned> unassigned,
        Job[] leftOut,
        FleetFacts facts
    ) =>
        blank with
        {
            Routes = routes,
            Unassigned = [.. unassigned, .. Stranded(facts)],
            Totals = Totals.Of(routes, leftOut),
            Changes = Changes.Between(previous, routes, facts),
        };

    public RoutePlanning PartWith(string? vehicle) => this;

    public void Update(PlainTravel travel, Plan? seed)
    {
        var roadsChanged = travel != Travel;
        if (roadsChanged)
            planner.SetRoads((Travel = travel).Roads);
        var vehiclesChanged = Workload.Update(travel, ledger.Finished.Select(stop => stop.Order).ToHashSet());
        if (vehiclesChanged || roadsChanged)
            hopeless.Clear();
        if (vehiclesChanged || Workload.HasTakenBack)
            expectations.Forget();
        foreach (var route in seed?.Routes ?? [])
            planner.Seed(
                new DutyKey(route.Vehicle, route.Shift),
                route
                    .Stops.Where(stop => stop.Kind != StopKind.Reload || !stop.Fixed)
                    .Select(stop => (stop.Order, stop.Kind))
            );
        expectations.Note(published ?? seed);
        planner.Repair();
    }

    public Plan Read(Plan blank, Plan? previous)
    {
        Check();
        var leftOut = Unplaced();
        return NotePublished(Assemble(blank, previous, [.. Routes([])], Explain(leftOut), leftOut, facts));
    }

    public Plan NotePublished(Plan plan)
    {
        if (facts.Settings.Stability > 0)
            expectations.Note(plan);
        return published = plan;
    }

    /// <summary>Times the routes that have changed in plain code, and gives all that have stops.</summary>
    public IEnumerable<CheckedRoute> Check()
    {
        foreach (var sketch in planner.TakeChangedRoutes())
        {
            var route = RouteCheck.Run(Travel, sketch);
            if (route.Violations.FirstOrDefault(violation => !violation.Unavoidable) is { } fault)
                throw new InvalidOperationException(
                    $"The plain check refused the search's route: vehicle {Names.Quote(sketch.Duty.Vehicle.Id)} {fault.Message}."
                );
            checkedRoutes[sketch.Duty.Key] = route;
        }
        foreach (var key in checkedRoutes.Keys.Where(key => !Workload.Duties.ContainsKey(key)).ToList())
            checkedRoutes.Remove(key);
        return checkedRoutes.Values.Where(route => route.Sketch.Steps.Length > 0);
    }

    public Job[] Unplaced() => [.. planner.Unplaced];

    public List<RouteSketch> SketchesWith(Job guest, int most) => planner.Quote(guest, most);

    public double CostOf(DutyKey duty) => checkedRoutes[duty].Route.Cost;

    /// <summary>The routes as last checked and as they are published, with nothing planned for the <paramref name="withheld"/> duties.</summary>
    public IEnumerable<PlannedRoute> Routes(HashSet<DutyKey> withheld)
    {
        foreach (var (id, vehicle) in facts.Vehicles)
        {
            var commitment = Workload.Commitments.GetValueOrDefault(id);
            for (var shift = 0; shift < Math.Max(1, vehicle.Spec.Shifts.Length); shift++)
            {
                if (!checkedRoutes.TryGetValue(new DutyKey(id, shift), out var found))
                    continue;
                var planned = withheld.Contains(found.Sketch.Duty.Key)
                    ? RouteCheck.Run(Travel, found.Sketch with { Steps = [] }).Route
                    : found.Route;
                if (shift == commitment?.Duty.Shift && commitment.Lead(planned) is { } route)
                    yield return vehicle.Fix is { } fix ? route with { Position = fix.Place } : route;
                else if (planned.Stops.Length > 0)
                    yield return planned;
            }
        }
    }

    /// <summary>An order that no vehicle could serve even alone stays so until vehicles or roads change, and finding that out is the slow case.</summary>
    public List<Unassigned> Explain(Job[] leftOut)
    {
        Duty[] duties = leftOut.Length > 0 ? [.. Workload.Duties.Values] : [];
        foreach (var id in hopeless.Keys.Except(leftOut.Select(job => job.Id)).ToList())
            hopeless.Remove(id);
        List<Unassigned> reasons = [];
        foreach (var job in leftOut)
        {
            var reason =
                hopeless.TryGetValue(job.Id, out var known) && known.Job == job
                    ? known.Reason
                    : Reasons.Explain(job, duties, Travel);
            if (reason.Reason is not (UnassignedReason.NoRoom or UnassignedReason.Prize))
                hopeless[job.Id] = (job, reason);
            reasons.Add(reason);
        }
        return reasons;
    }

    private static IEnumerable<Unassigned> Stranded(FleetFacts facts) =>
        facts
            .Orders.Values.Where(order => order.StrandedOn is not null)
            .Select(order => new Unassigned(
                order.Spec.Id,
                UnassignedReason.Stranded,
                $"its goods are on {Names.Quote(order.StrandedOn!)}, which was removed; order.unloaded plans it again",
                order.Spec.Meta
            ))
            .Concat(
                facts
                    .Leftovers.Values.Where(left => left.Vehicle is not null)
                    .Select(left => new Unassigned(
                        left.Spec.Id,
                        UnassignedReason.Stranded,
                        $"its delivery failed and its goods are still on {Names.Quote(left.Vehicle!)}; order.unloaded plans it again",
                        left.Spec.Meta
                    ))
            );
}
