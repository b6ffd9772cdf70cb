using Dispatch.Colony;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Events;
using Dispatch.Live.Facts;
using Dispatch.Live.Futures;
using Dispatch.Live.Planning;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;

namespace Dispatch.Live.Waves;

/// <summary>
/// Plans a fleet whose vehicles leave in waves, with a planner for each part of its <see cref="WavePartition"/>. Trips
/// that have left are only repaired. The coming wave is searched. Postponed orders are planned on the vehicles that
/// stay, which proves that they can wait.
/// </summary>
internal sealed class WavePlanning : IRoutePlanning
{
    /// <summary>
    /// Of a round that looks ahead, the futures get this much, and the routes that leave get the rest.
    /// </summary>
    private const double ShareOfFutures = 0.93;

    private readonly LastWaveFinder lastWaves;
    private readonly WavePartition partition;
    private readonly RoutePlanning departed;
    private readonly RoutePlanning coming;
    private readonly RoutePlanning postponed;
    private readonly Lookahead lookahead;
    private readonly HoldingRule holdingRule;
    private readonly WaveExplainer explainer;
    private readonly RouteList routes;
    private readonly PlanAssembler assembler;

    private Plan? published;
    private Round? round;

    /// <summary>The plan has changed within the round, in a way that the planner will not report at its end.</summary>
    private bool hasUnreportedChange;

    public WavePlanning(
        FleetFacts facts,
        IReadOnlySet<FinishedStop> finishedStops,
        PlainTravel travel,
        SearchSettings settings,
        LagAllowance lag
    )
    {
        var timetable = new WaveTimetable(facts.Settings);
        lastWaves = new LastWaveFinder(facts, timetable);
        partition = new WavePartition(facts, timetable, lastWaves);
        lookahead = new Lookahead(facts, timetable, lastWaves, partition, settings);
        holdingRule = new HoldingRule(facts, partition);
        explainer = new WaveExplainer(facts, partition, lastWaves);
        routes = new RouteList(facts);
        assembler = new PlanAssembler(facts, routes);

        var oneThread = settings with { Threads = 1 };
        departed = new RoutePlanning(facts, finishedStops, travel, oneThread, partition.DepartedWork) { Lag = lag };
        coming = new RoutePlanning(facts, finishedStops, travel, settings, partition.ComingWork) { Lag = lag };
        postponed = new RoutePlanning(facts, finishedStops, travel, oneThread, partition.PostponedWork) { Lag = lag };
    }

    public IPlanner Planner => coming.Planner;

    public int Size => Planner.Size + partition.Postponed.Count;

    public RoutePlanning ForNewOrders => coming;

    public RoutePlanning ForVehicle(string vehicle) =>
        departed.Workload.Commitments.ContainsKey(vehicle) ? departed : coming;

    /// <inheritdoc cref="Lookahead.Fingerprint"/>
    public int? LookaheadFingerprint() => lookahead.Fingerprint(WaitingJobs());

    public void Update(PlainTravel travel, Plan? seed)
    {
        lastWaves.Update(travel);
        var isNewWave = partition.Update();
        if (isNewWave)
        {
            round = null;
            lookahead.ForgetDecisions();
        }
        if (seed is not null && seed.NextWave == partition.ComingWave)
            PostponeHeldOrders(seed);

        routes.Inherit(seed);
        departed.Update(travel, changes => SeedForDeparted(seed ?? published, changes));
        coming.Update(travel, seed);
        SecurePostponed();
    }

    /// <summary>
    /// A round first samples futures, if that is worth while, and then searches the routes that leave. One that was
    /// ended early carries on with its futures, if its budget comes again before the wave.
    /// </summary>
    public void Improve(Budget budget)
    {
        if (round?.Whole != budget)
            round = new Round(budget, lookahead.Begin(WaitingJobs(), published, coming.Travel.Roads, budget));

        budget.Resume();
        if (round.Futures is { } futures && futures.Run(budget, ShareOfFutures))
        {
            hasUnreportedChange = EndRound();
            AdoptDecision(futures);
            round.Futures = null;
        }
        if (round.Futures is null)
        {
            round.Routing ??= budget.Remainder();
            ImproveRoutes(round.Routing, budget);
        }
        budget.Pause();
    }

    public bool EndRound()
    {
        var hasImproved = Planner.EndRound() || hasUnreportedChange;
        hasUnreportedChange = false;

        var hasRecalled = SecurePostponed();
        return hasImproved || hasRecalled;
    }

    public Plan Read(Plan blank, Plan? previous)
    {
        coming.CheckRoutes();
        var unplaced = coming.Unplaced();
        var reasons = coming.Explain(unplaced);

        departed.CheckRoutes();
        var unplacedOnTrips = departed.Unplaced();
        UpdateRoutes(isShortOfCapacity: reasons.Exists(order => order.Reason == UnassignedReason.NoRoom));

        var hasVehicles = coming.Workload.Duties.Count > 0;
        IEnumerable<Unassigned>[] unassigned =
        [
            .. explainer.Withheld,
            explainer.ExplainWaiting(coming.Workload.WaitingJobs),
            explainer.ExplainUnplaced(reasons, hasVehicles),
            departed.Explain(unplacedOnTrips),
            departed.Workload.HeldOrders,
        ];
        Job[] leftOut = [.. unplaced.Where(ForfeitsPrize), .. unplacedOnTrips];

        published = assembler.Assemble(blank with { NextWave = partition.ComingWave }, previous, unassigned, leftOut);
        coming.NotePublished(published);
        return published;
    }

    private bool ForfeitsPrize(Job unplaced) => unplaced.Order.Prize is not null && !partition.CanWait(unplaced.Id);

    private void UpdateRoutes(bool isShortOfCapacity)
    {
        var changed = coming.TakeChangedVehicles();
        holdingRule.Update(changed, coming, isShortOfCapacity);
        foreach (var vehicle in changed)
            explainer.SetWithheld(vehicle, holdingRule.WithheldRoutesOf(vehicle));

        foreach (var vehicle in changed.Union(departed.TakeChangedVehicles()))
        {
            var both = departed
                .RoutesToPublish(vehicle, withheld: [])
                .Concat(coming.RoutesToPublish(vehicle, holdingRule.Withheld));
            routes.Set(vehicle, [.. both.OrderBy(route => route.Shift)]);
        }
    }

    /// <summary>The jobs that have not left.</summary>
    private Job[] WaitingJobs() => [.. coming.Workload.Jobs.Values, .. coming.Workload.WaitingJobs];

    private void PostponeHeldOrders(Plan plan)
    {
        var held = plan.Unassigned.Where(order => order.Reason == UnassignedReason.Held);
        partition.Postponed.UnionWith(held.Select(order => order.Order));
        partition.Update();
    }

    /// <summary>A trip that has just left keeps the order of stops that its driver was given.</summary>
    private static Plan? SeedForDeparted(Plan? given, WorkloadChanges changes)
    {
        HashSet<DutyKey> gained = [.. changes.Duties.Where(change => change.Before is null).Select(duty => duty.Key)];
        if (gained.Count == 0 || given?.Routes is not { } givenRoutes)
            return null;

        return given with
        {
            Routes = Array.FindAll(givenRoutes, route => gained.Contains(new(route.Vehicle, route.Shift))),
            Unassigned = [],
        };
    }

    private void ImproveRoutes(Budget routing, Budget whole)
    {
        var spentBefore = routing.AntsSpent;
        routing.IsInterrupted = whole.IsInterrupted;
        routing.ShouldPause = () => whole.IsSpent || whole.ShouldPause?.Invoke() == true;
        Planner.Improve(routing);

        // With nothing to route, the round is over as soon as it has decided.
        var hasRoutes = Planner.Size > 0 && coming.Workload.Duties.Count > 0;
        whole.Spend(hasRoutes ? routing.AntsSpent - spentBefore : whole.Grant(int.MaxValue));
    }

    private void AdoptDecision(ProgressiveHedging futures)
    {
        var toPostpone = lookahead.Conclude(futures, WaitingJobs());
        if (partition.Postponed.SetEquals(toPostpone))
            return;

        partition.Postponed.Clear();
        partition.Postponed.UnionWith(toPostpone);
        coming.Update(coming.Travel, seed: null);
        SecurePostponed();
        hasUnreportedChange = true;
    }

    /// <summary>
    /// Recalls to the coming wave each postponed order that no idle vehicle could serve in the following one. True if
    /// there was any.
    /// </summary>
    private bool SecurePostponed()
    {
        var hasRecalled = false;
        while (partition.Postponed.Count > 0 || postponed.Planner.Size > 0)
        {
            partition.DutiesInUse = [.. coming.CheckRoutes().Select(route => route.Sketch.Duty.Key)];
            postponed.Update(coming.Travel, seed: null);

            // Its routes are only a proof, and are never published.
            postponed.TakeChangedVehicles();
            var unsecured = postponed.Unplaced();
            if (unsecured.Length == 0)
                break;

            partition.Postponed.ExceptWith(unsecured.Select(job => job.Id));
            coming.Update(coming.Travel, seed: null);
            hasRecalled = true;
        }
        return hasRecalled;
    }

    /// <summary>How far a round of search has got.</summary>
    private sealed class Round(Budget whole, ProgressiveHedging? futures)
    {
        public Budget Whole => whole;

        /// <summary>Null once they have decided, or if there is nothing to decide.</summary>
        public ProgressiveHedging? Futures { get; set; } = futures;

        /// <summary>What the futures left of the budget.</summary>
        public Budget? Routing { get; set; }
    }
}
