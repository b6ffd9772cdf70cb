using Dispatch.Contracts.Events;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Alerts;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Planning;

namespace Dispatch.Live;

/// <summary>
/// Turns a planner's solution into a numbered plan, updates for drivers and alerts, and remembers what it published.
/// </summary>
internal sealed class PlanPublisher(
    string fleetName,
    FleetFacts facts,
    UnpublishedChanges unpublished,
    RecentPlans recentPlans,
    FleetRoads roads
)
{
    /// <summary>No driver can name it.</summary>
    private const long DraftVersion = -1;

    private readonly DriverFeed driverFeed = new();
    private readonly AlertKeeper alerts = new(facts);

    /// <summary>The latest plan. Null while the fleet does not exist.</summary>
    public Plan? Plan { get; private set; }

    public long Version { get; private set; }

    /// <inheritdoc cref="AlertKeeper.NextChange"/>
    public double? NextAlert => alerts.NextChange;

    /// <summary>
    /// The next plan or its change, followed by its route updates and the news of its alerts. A removed fleet has no
    /// planning, and publishes one last, empty plan.
    /// </summary>
    public List<FleetMessage> Publish(IPlanning? planning)
    {
        Version++;
        var blank = new Plan(fleetName, Version, facts.Now, facts.EventsApplied);
        var plan = planning?.Read(blank, Plan) ?? blank with { Routes = [] };
        (plan, var alertNews) = alerts.PublishIn(roads.Annotate(plan), unpublished.FinishedStops);

        var routeUpdates = driverFeed.Updates(plan, unpublished.FinishedStops, facts.Settings.EtaThreshold);
        var announcement = MessageFor(plan);
        Remember(plan);
        return [announcement, .. routeUpdates, .. alertNews];
    }

    /// <summary>The latest plan again, with the road shapes that have come in since. Null if none have.</summary>
    public FleetMessage? PublishNewShapes()
    {
        if (roads.AddNews(Plan!) is not { } redrawn)
            return null;

        Version++;
        var plan = redrawn with { Version = Version, Changes = [] };
        var announcement = MessageFor(plan);
        Plan = plan;
        return announcement;
    }

    /// <summary>Remembers the routes as they stand in the middle of a batch, and publishes nothing.</summary>
    public void Draft(IPlanning planning) =>
        recentPlans.Add(planning.Read(new Plan(fleetName, DraftVersion, facts.Now, facts.EventsApplied), Plan));

    public void DiscardPlan() => Plan = null;

    /// <summary>The first step of recovery: takes up the stored plan, as if it had just been published.</summary>
    public void Restore(Plan? plan, long version)
    {
        Version = version;
        Remember(plan);
    }

    /// <summary>
    /// The last step of recovery: goes through publishing the restored plan, and sends nothing. The planning, the
    /// roads, the alerts and the drivers' feed then know what was published last.
    /// </summary>
    public void Resume(IPlanning planning)
    {
        var plan = Plan!;
        planning.Read(plan, plan);
        roads.Annotate(plan);
        alerts.Resume(plan);
        driverFeed.Updates(plan, unpublished.FinishedStops, etaThreshold: null);
    }

    /// <summary>A fleet's first plan has no base, and a removed fleet has no settings, so both go out whole.</summary>
    private FleetMessage MessageFor(Plan next)
    {
        var mode = facts.Settings.Publish ?? PublishMode.Plans;
        if (mode == PublishMode.Plans || unpublished.IsWholePlanWanted || Plan is not { } previous)
            return next;

        var change = PlanChanged.Between(previous, next);
        return mode == PublishMode.Edits ? change.AsEdits(previous) : change;
    }

    private void Remember(Plan? plan)
    {
        unpublished.Clear();
        Plan = facts.Exists ? plan : null;
        if (Plan is null)
            recentPlans.Clear();
        else
            recentPlans.Add(Plan);
    }
}
