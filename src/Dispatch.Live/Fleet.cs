using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>What a host decides for its fleets.</summary>
internal sealed record FleetOptions(
    long Seed = 1,
    int Threads = 1,
    ClockKind? ForcedClock = null,
    IRoadServer? RoadServer = null
);

/// <summary>What a batch did: an outcome for each event, the messages to publish in order, and what to store.</summary>
internal sealed record BatchResult(
    EventOutcome[] Outcomes,
    List<FleetMessage> Messages,
    LogEntry? Log,
    double RequestedSeconds
);

/// <summary>
/// One fleet: events in, plans out. It has no I/O, thread or clock of its own (a host lends it a road server), so the worker and the replay run the same code.
/// Call it from one thread at a time.
/// </summary>
internal sealed class Fleet
{
    private const int StaleSeconds = 30;
    private const int SecondsBetweenSurveys = 1;
    private const double JustAfter = 0.001;
    private readonly FleetOptions options;
    private readonly Ledger ledger;
    private readonly Gate gate;
    private readonly Resolver resolver;
    private readonly Surveyor surveyor;
    private readonly DriverFeed drivers = new();
    private readonly RecentPlans recentPlans = new();
    private IPlanning? planning;
    private object? planningKey;
    private PlainTravel? travel;
    private double surveyed;

    public Fleet(string name, FleetOptions options, StoredFleet? stored = null)
    {
        Name = name;
        this.options = options;
        Facts = stored?.Snapshot ?? new FleetFacts();
        (ledger, gate, surveyor) = (
            new Ledger(Facts),
            new Gate(Facts, options.RoadServer is not null),
            new Surveyor(Facts, options.RoadServer)
        );
        resolver = new Resolver(Facts, recentPlans);
        if (stored is not null)
            Recover(stored);
    }

    public string Name { get; }

    public FleetFacts Facts { get; }

    /// <summary>The latest plan. Null before the first accepted event, and after <c>fleet.removed</c>.</summary>
    public Plan? Plan { get; private set; }

    public long Version { get; private set; }

    /// <summary>Called when a batch has adapted the trails and repaired the plan, before any search.</summary>
    public Action? OnRepaired { get; set; }

    /// <summary>The stops or cities that a search could move.</summary>
    public int Size => planning?.Size ?? 0;

    /// <summary>A round that must not sample futures, because its host has other rounds for that.</summary>
    public Budget? RoutesOnly { get; set; }

    /// <summary>The stored trails were read when the fleet was recovered.</summary>
    public bool RecoveredWarm { get; private set; }

    /// <summary>The host's own reason to refuse an event that the fleet would accept.</summary>
    public Func<FleetEvent, Refusal?>? Veto { get; set; }

    private ClockKind Clock => options.ForcedClock ?? Facts.Settings.Clock ?? ClockKind.Wall;

    /// <summary>Applies a batch in order, and repairs the plan once. <paramref name="wallClock"/> is in Unix seconds.</summary>
    public BatchResult Apply(IReadOnlyList<IncomingEvent> batch, double wallClock)
    {
        var improved = planning?.EndRound() == true;
        List<FleetMessage> messages = [];
        List<FleetEvent> resolved = [];
        List<string> ids = [];
        EventOutcome[] outcomes = [.. batch.Select(incoming => Admit(incoming, wallClock, resolved, ids))];
        messages.AddRange(
            outcomes
                .Where(outcome => outcome.Outcome == Outcome.Rejected)
                .Select(outcome => new EventRejected(Name, outcome.Id, outcome.Code!.Value, outcome.Errors!))
        );
        var accepted = outcomes.Count(outcome => outcome.Outcome == Outcome.Accepted);
        RoadPatch[]? measured = null;
        if (accepted > 0)
        {
            Facts.Tick(Facts.Now);
            messages.AddRange(ledger.Closed);
            if (resolved.Exists(change => change is FleetRemoved))
            {
                planning = null;
                Plan = null;
            }
            measured = surveyor.Measure();
            if (Facts.Exists)
                Replan(Plan, trails: null);
            OnRepaired?.Invoke();
        }
        if (accepted > 0 || improved)
            messages.AddRange(Publish());
        var log =
            accepted + ids.Count > 0 ? new LogEntry(Facts.Now, accepted, [.. ids], [.. resolved], measured) : null;
        var requested = resolved.OfType<PlanRequested>().Select(request => request.Seconds).DefaultIfEmpty().Max();
        return new BatchResult(
            [.. outcomes.Select(outcome => outcome with { Version = Version })],
            messages,
            log,
            requested
        );
    }

    /// <summary>When on the wall clock <see cref="CatchUp"/> next has something to do unasked. Null if never.</summary>
    public double? NextWake(double wallClock) =>
        Plan is null
            ? null
            : new[]
            {
                surveyor.HasWork ? Math.Min(surveyed, wallClock) + SecondsBetweenSurveys : null,
                Clock == ClockKind.Wall && Facts.Orders.Count > 0 ? Plan.NextWave + JustAfter : null,
            }.Min();

    /// <summary>
    /// Re-plans without an event: when a wave has passed, estimated legs can be measured, or a fleet on the wall clock has heard nothing for a while.
    /// Null if there is no need. A result with no log only adds road shapes, and leaves the search's round alone.
    /// </summary>
    public BatchResult? CatchUp(double wallClock)
    {
        if (Plan is null)
            return null;
        var measured = surveyor.Measure();
        var now = Clock == ClockKind.Wall ? Math.Max(wallClock, Facts.Now) : Facts.Now;
        surveyed = wallClock;
        if (measured is null && !(now > Plan.NextWave) && now < Facts.Now + StaleSeconds)
            return surveyor.Redraw(Plan) is { } drawn
                ? new BatchResult([], [Plan = drawn with { Version = ++Version, Changes = [] }], null, 0)
                : null;
        return AdvanceTo(now, measured);
    }

    /// <summary>Moves the fleet's clock on without an event, and re-plans. The fleet must have a plan.</summary>
    public BatchResult AdvanceTo(double now, RoadPatch[]? measured = null)
    {
        planning!.EndRound();
        List<FleetEvent> resolved = [];
        var before = Facts.Now;
        Facts.Now = Math.Max(before, now);
        PassWave(before, resolved);
        Facts.Tick(Facts.Now);
        Replan(Plan, trails: null);
        return new BatchResult([], Publish(), new LogEntry(Facts.Now, 0, [], [.. resolved], measured), 0);
    }

    /// <summary>Searches for a better plan until the budget is spent or asks for a pause. The published plan stays as it is.</summary>
    public void Improve(Budget budget)
    {
        if (budget == RoutesOnly)
            planning?.Planner.Improve(budget);
        else
            planning?.Improve(budget);
    }

    /// <summary>A fingerprint of what sampled futures would decide on. Null if they have nothing to decide.</summary>
    public int? Outlook() => (planning as WavePlanning)?.Outlook();

    /// <summary>Ends the search's round, and publishes its plan if that is better.</summary>
    public List<FleetMessage> Conclude() => planning?.EndRound() == true ? Publish() : [];

    /// <summary>Only between rounds: call <see cref="Conclude"/> first.</summary>
    public Advisor Advisor() =>
        planning?.PartWith(null) is not null
            ? new Advisor(Facts, planning, surveyor)
            : throw new InputException("", "this fleet is in tour mode, and has no routes to ask about");

    /// <summary>For drawing.</summary>
    public StopTrails[] Trails() => planning?.Planner.Trails() ?? [];

    public byte[]? SaveTrails() => planning?.Planner.SaveTrails();

    private EventOutcome Admit(IncomingEvent incoming, double wallClock, List<FleetEvent> resolved, List<string> ids)
    {
        if (incoming.Id is { } id)
        {
            if (Facts.EventIds.Contains(id))
                return new EventOutcome(Name, id, Outcome.Duplicate);
            Facts.EventIds.Add(id, FleetFacts.RememberedEventIds);
            ids.Add(id);
        }
        if (
            (
                incoming.Event is null
                    ? new Refusal(RejectionCode.Malformed, incoming.Errors)
                    : gate.Check(incoming.Event) ?? Veto?.Invoke(incoming.Event)
            ) is
            { } refusal
        )
            return new EventOutcome(Name, incoming.Id, Outcome.Rejected, refusal.Code, refusal.Errors);

        var before = Facts.Now;
        var time = AdvanceClock(incoming.Event!, wallClock);
        PassWave(before, resolved);
        Record(resolver.Resolve(incoming.Event! with { Time = time }), resolved);
        Facts.EventsApplied++;
        return new EventOutcome(Name, incoming.Id, Outcome.Accepted);
    }

    private void PassWave(double before, List<FleetEvent> resolved)
    {
        if (Plan?.NextWave is { } wave && before <= wave && wave < Facts.Now && Facts.HasWaves())
            Record(resolver.Wave(Plan), resolved);
    }

    private void Record(IEnumerable<FleetEvent> changes, List<FleetEvent> resolved)
    {
        foreach (var change in changes)
        {
            ledger.Apply(change);
            resolved.Add(change);
        }
    }

    /// <summary>Returns the event's time. Now never goes back, except when a fleet takes up the events' clock in place of the wall's.</summary>
    private double AdvanceClock(FleetEvent change, double wallClock)
    {
        var after = options.ForcedClock ?? (change as FleetConfigured)?.Clock ?? Clock;
        if (after != Clock)
            Facts.Now = 0;
        Facts.Now = Math.Max(Facts.Now, after == ClockKind.Wall ? wallClock : change.Time ?? 0);
        return change.Time ?? Facts.Now;
    }

    private void Replan(Plan? current, byte[]? trails)
    {
        var settings = Facts.Settings;
        var roads = Facts.Roads();
        surveyor.NotePlanned();
        if (travel?.Roads.IsSameAs(roads) != true)
            travel = new PlainTravel(roads);

        // These are built into a planner. When one changes, a new planner takes over the plan and the trails.
        object? waves = Facts.HasWaves() ? (settings.Waves, settings.TimeZone) : null;
        object key = (
            Facts.IsTour(),
            roads.Travel,
            roads.Table,
            surveyor.Corrections,
            settings.Algorithm,
            settings.Set,
            settings.Strategy,
            settings.Objective,
            waves
        );
        var isNew = planning is null || !key.Equals(planningKey);
        if (planning is null || isNew)
        {
            trails ??= SaveTrails();
            var search = SearchSettings.Read(
                settings.Algorithm ?? "auto",
                settings.Set,
                settings.Strategy ?? Strategy.Auto
            ) with
            {
                Seed = options.Seed,
                Threads = options.Threads,
            };
            planning =
                Facts.IsTour() ? new TourPlanning(Facts, travel, search)
                : waves is not null ? new WavePlanning(Facts, ledger, travel, search)
                : new RoutePlanning(Facts, ledger, travel, search, Share.All);
            planningKey = key;
        }
        planning.Update(travel, isNew ? current : null);
        if (trails is not null)
            RecoveredWarm = planning.Planner.LoadTrails(trails);
    }

    /// <summary>A removed fleet publishes one last, empty plan.</summary>
    private List<FleetMessage> Publish()
    {
        var blank = new Plan(Name, ++Version, Facts.Now, Facts.EventsApplied);
        var plan = surveyor.Annotate(planning?.Read(blank, Plan) ?? blank with { Routes = [] });
        List<FleetMessage> messages = [plan, .. drivers.Updates(plan, ledger.Finished, Facts.Settings.EtaThreshold)];
        Remember(Facts.Exists ? plan : null);
        return messages;
    }

    private void Remember(Plan? plan)
    {
        ledger.Closed.Clear();
        ledger.Finished.Clear();
        if ((Plan = plan) is null)
            recentPlans.Clear();
        else
            recentPlans.Add(Plan);
    }

    private void Recover(StoredFleet stored)
    {
        foreach (var entry in stored.Log)
        {
            foreach (var id in entry.Ids)
                Facts.EventIds.Add(id, FleetFacts.RememberedEventIds);
            foreach (var change in entry.Events)
                ledger.Apply(change);
            foreach (var patch in entry.Roads ?? [])
                Facts.RoadTable!.Apply(patch);
            Facts.EventsApplied += entry.Accepted;
            Facts.Tick(entry.Now);
        }
        Version = stored.Version;
        Remember(Facts.Exists ? stored.Plan : null);
        if (Plan is null)
            return;
        Replan(Plan, stored.Trails);
        planning!.Read(Plan, Plan);
        surveyor.Annotate(Plan);
        drivers.Updates(Plan, ledger.Finished, null);
    }
}
