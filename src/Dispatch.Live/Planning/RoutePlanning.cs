using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Contracts.Plans;
using Dispatch.Contracts.Reading;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Planning;

/// <summary>
/// Plans the routes of a fleet, or of the part of its work that a <see cref="WorkloadFilter"/> lets through.
/// </summary>
internal sealed class RoutePlanning : IRoutePlanning
{
    private readonly FleetFacts facts;
    private readonly IReadOnlySet<FinishedStop> finishedStops;
    private readonly RoutePlanner planner;
    private readonly PlanStability stability;
    private readonly Dictionary<DutyKey, CheckedRoute> checkedRoutes = [];

    /// <summary>
    /// An order that no vehicle could serve even alone stays so until vehicles or roads change, and finding that out is
    /// the slow case.
    /// </summary>
    private readonly Dictionary<string, (Job Job, Unassigned Explanation)> unservable = [];

    private Plan? published;

    public RoutePlanning(
        FleetFacts facts,
        IReadOnlySet<FinishedStop> finishedStops,
        PlainTravel travel,
        SearchSettings settings,
        WorkloadFilter filter
    )
    {
        this.facts = facts;
        this.finishedStops = finishedStops;
        Travel = travel;
        planner = new RoutePlanner(travel.Roads, settings, facts.Settings.Objective ?? Objective.Cost)
        {
            IsLive = true,
        };
        Workload = new Workload(facts, planner, filter);
        stability = new PlanStability(facts, planner);
    }

    public IPlanner Planner => planner;

    public PlainTravel Travel { get; private set; }

    public Workload Workload { get; }

    public RoutePlanning ForNewOrders => this;

    public RoutePlanning ForVehicle(string vehicle) => this;

    public void Update(PlainTravel travel, Plan? seed)
    {
        var haveRoadsChanged = travel != Travel;
        if (haveRoadsChanged)
        {
            Travel = travel;
            planner.SetRoads(travel.Roads);
        }

        var finishedOrders = finishedStops.Select(stop => stop.Order).ToHashSet();
        var haveVehiclesChanged = Workload.Update(travel, finishedOrders);
        if (haveVehiclesChanged || haveRoadsChanged)
            unservable.Clear();
        if (haveVehiclesChanged || Workload.HasRegainedJob)
            stability.Invalidate();

        foreach (var route in seed?.Routes ?? [])
            Seed(route);
        stability.AnchorTo(published ?? seed);
        planner.Repair();
    }

    public Plan Read(Plan blank, Plan? previous)
    {
        CheckRoutes();
        var leftOut = Unplaced();
        PlannedRoute[] routes = [.. RoutesToPublish(withheld: [])];

        var plan = PlanAssembler.Assemble(blank, previous, routes, Explain(leftOut), leftOut, facts);
        NotePublished(plan);
        return plan;
    }

    public void NotePublished(Plan plan)
    {
        if (facts.Settings.Stability > 0)
            stability.AnchorTo(plan);
        published = plan;
    }

    /// <summary>
    /// Has the plain checker time the routes that have changed, and gives all routes that have stops.
    /// </summary>
    public IEnumerable<CheckedRoute> CheckRoutes()
    {
        foreach (var sketch in planner.TakeChangedRoutes())
            checkedRoutes[sketch.Duty.Key] = Check(sketch);
        foreach (var gone in checkedRoutes.Keys.Where(duty => !Workload.Duties.ContainsKey(duty)).ToList())
            checkedRoutes.Remove(gone);
        return checkedRoutes.Values.Where(route => route.Sketch.Steps.Length > 0);
    }

    public Job[] Unplaced() => [.. planner.Unplaced];

    /// <summary>
    /// The routes that could take a job that is not part of the workload, each with the job inserted.
    /// </summary>
    public List<RouteSketch> CheapestRoutesWith(Job job, int most) => planner.Quote(job, most);

    public double CostOf(DutyKey duty) => checkedRoutes[duty].Route.Cost;

    /// <summary>
    /// The routes as last checked, with their commitments, and with nothing planned for the <paramref name="withheld"/>
    /// duties.
    /// </summary>
    public IEnumerable<PlannedRoute> RoutesToPublish(HashSet<DutyKey> withheld)
    {
        foreach (var (id, vehicle) in facts.Vehicles)
        {
            var commitment = Workload.Commitments.GetValueOrDefault(id);
            for (var shift = 0; shift < Math.Max(1, vehicle.Spec.Shifts.Length); shift++)
            {
                var duty = new DutyKey(id, shift);
                if (!checkedRoutes.TryGetValue(duty, out var found))
                    continue;

                var planned = withheld.Contains(duty) ? WithoutStops(found) : found.Route;
                if (shift == commitment?.Duty.Shift && commitment.PrependTo(planned) is { } route)
                    yield return vehicle.Fix is { } fix ? route with { Position = fix.Place } : route;
                else if (planned.Stops.Length > 0)
                    yield return planned;
            }
        }
    }

    /// <summary>Says why each of these jobs has no route.</summary>
    public List<Unassigned> Explain(Job[] leftOut)
    {
        foreach (var placed in unservable.Keys.Except(leftOut.Select(job => job.Id)).ToList())
            unservable.Remove(placed);

        Duty[] duties = leftOut.Length > 0 ? [.. Workload.Duties.Values] : [];
        return [.. leftOut.Select(job => Explain(job, duties))];
    }

    private Unassigned Explain(Job job, Duty[] duties)
    {
        if (unservable.TryGetValue(job.Id, out var known) && known.Job == job)
            return known.Explanation;

        var explanation = UnassignedReasons.Explain(job, duties, Travel);
        if (explanation.Reason is not (UnassignedReason.NoRoom or UnassignedReason.Prize))
            unservable[job.Id] = (job, explanation);
        return explanation;
    }

    /// <summary>A fixed reload belongs to the commitment, and not to the search.</summary>
    private void Seed(PlannedRoute route)
    {
        var stops = route.Stops.Where(stop => stop is not { Kind: StopKind.Reload, Fixed: true });
        planner.ProposeRoute(new DutyKey(route.Vehicle, route.Shift), stops.Select(stop => (stop.Order, stop.Kind)));
    }

    private CheckedRoute Check(RouteSketch sketch)
    {
        var route = RouteCheck.Run(Travel, sketch);
        if (route.Violations.FirstOrDefault(violation => !violation.IsUnavoidable) is not { } fault)
            return route;

        var vehicle = Names.Quote(sketch.Duty.Vehicle.Id);
        throw new InvalidOperationException(
            $"The plain check refused the search's route: vehicle {vehicle} {fault.Message}."
        );
    }

    private PlannedRoute WithoutStops(CheckedRoute route) =>
        RouteCheck.Run(Travel, route.Sketch with { Steps = [] }).Route;
}
