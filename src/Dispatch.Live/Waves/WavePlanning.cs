using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>
/// Plans a fleet whose vehicles leave in waves, with a planner for each share of the work. Trips that have left are only repaired.
/// The coming wave is searched. Postponed orders are planned on the vehicles that stay, which proves that they can wait.
/// </summary>
internal sealed class WavePlanning : IPlanning
{
    /// <summary>Of a round that looks ahead, the futures get this much, and the routes that leave get the rest.</summary>
    private const double ShareOfFutures = 0.93;
    private readonly FleetFacts facts;
    private readonly LastWaves lastWaves;
    private readonly WaveShares shares;
    private readonly RoutePlanning left;
    private readonly RoutePlanning coming;
    private readonly RoutePlanning later;
    private readonly Lookahead lookahead;
    private Plan? published;
    private Round? round;
    private bool hasDecided;

    public WavePlanning(FleetFacts facts, Ledger ledger, PlainTravel travel, SearchSettings settings)
    {
        var timetable = new Timetable(facts.Settings);
        this.facts = facts;
        lastWaves = new LastWaves(facts, timetable);
        shares = new WaveShares(facts, timetable, lastWaves);
        left = new RoutePlanning(facts, ledger, travel, settings with { Threads = 1 }, shares.Left);
        coming = new RoutePlanning(facts, ledger, travel, settings, shares.Coming);
        later = new RoutePlanning(facts, ledger, travel, settings with { Threads = 1 }, shares.Later);
        lookahead = new Lookahead(facts, timetable, lastWaves, shares, settings);
    }

    public IPlanner Planner => coming.Planner;

    public int Size => Planner.Size + shares.Postponed.Count;

    public int? Outlook() => lookahead.Outlook([.. Waiting()]);

    public RoutePlanning PartWith(string? vehicle) =>
        vehicle is not null && left.Workload.Commitments.ContainsKey(vehicle) ? left : coming;

    public void Update(PlainTravel travel, Plan? seed)
    {
        lastWaves.Update(travel);
        if (shares.Update())
        {
            round = null;
            lookahead.Forget();
        }
        if (seed is not null && seed.NextWave == shares.Next)
        {
            shares.Postponed.UnionWith(
                seed.Unassigned.Where(order => order.Reason == UnassignedReason.Held).Select(order => order.Order)
            );
            shares.Update();
        }

        // A trip that has just left keeps the order of stops that its driver was given.
        var given = seed ?? published;
        left.Update(
            travel,
            given is null
                ? null
                : given with
                {
                    Routes = given
                        .Routes?.Where(route => !left.Workload.Duties.ContainsKey(new(route.Vehicle, route.Shift)))
                        .ToArray(),
                }
        );
        coming.Update(travel, seed);
        SecurePostponed();
    }

    /// <summary>A round that was ended early carries on with its futures, if its budget comes again before the wave.</summary>
    public void Improve(Budget budget)
    {
        if (round?.Whole != budget)
            round = new Round(budget, lookahead.Begin([.. Waiting()], published, budget));
        budget.Resume();
        if (round.Futures is { } futures && futures.Run(budget, ShareOfFutures))
        {
            hasDecided = EndRound();
            Decide(futures);
            round.Futures = null;
        }
        if (round.Futures is null)
        {
            var routing = round.Routing ??= budget.Remainder();
            var before = routing.AntsSpent;
            routing.ShouldPause = () => budget.IsSpent || budget.ShouldPause?.Invoke() == true;
            Planner.Improve(routing);
            // With nothing to route, the round is over as soon as it has decided.
            budget.Spend(
                Planner.Size > 0 && coming.Workload.Duties.Count > 0
                    ? routing.AntsSpent - before
                    : budget.Grant(int.MaxValue)
            );
        }
        budget.Pause();
    }

    public bool EndRound()
    {
        var changed = Planner.EndRound() | hasDecided;
        hasDecided = false;
        return SecurePostponed() | changed;
    }

    public Plan Read(Plan blank, Plan? previous)
    {
        var planned = coming.Check().ToList();
        var unplaced = coming.Unplaced();
        var reasons = coming.Explain(unplaced);

        // Where orders find no room, no vehicle may idle.
        var withheld = reasons.Exists(order => order.Reason == UnassignedReason.NoRoom)
            ? []
            : HoldingRule.Withheld(planned, shares, facts, coming.Travel);
        List<Unassigned> unassigned =
        [
            .. planned
                .Where(route => withheld.Contains(route.Sketch.Duty.Key))
                .SelectMany(route => route.Sketch.Steps)
                .Select(step => step.Job?.Id)
                .OfType<string>()
                .Distinct()
                .Select(id => Held(id, "its route can wait for more orders")),
            .. Waiting()
                .Where(job => shares.Postponed.Contains(job.Id))
                .Select(job => Held(job.Id, "it is likely to cost less with orders that are still to come")),
            .. Waiting().Where(job => !shares.IsReady(job)).Select(NotReady),
            .. reasons.Select(InWaves),
        ];
        left.Check();
        Job[] stuck = left.Unplaced();
        Job[] leftOut = [.. unplaced.Where(job => !shares.CanWait(job.Id)), .. stuck];
        PlannedRoute[] routes =
        [
            .. left.Routes([])
                .Concat(coming.Routes(withheld))
                .OrderBy(route => facts.Vehicles.IndexOf(route.Vehicle))
                .ThenBy(route => route.Shift),
        ];
        published = RoutePlanning.Assemble(
            blank with
            {
                NextWave = shares.Next,
            },
            previous,
            routes,
            [.. unassigned, .. left.Explain(stuck)],
            leftOut,
            facts
        );
        return coming.NotePublished(published);
    }

    /// <summary>The jobs that have not left.</summary>
    private IEnumerable<Job> Waiting() =>
        coming.Workload.Jobs.Values.Concat(
            coming.Workload.Others.Where(job => !left.Workload.Jobs.ContainsKey(job.Id))
        );

    private void Decide(Consensus futures)
    {
        var postponed = lookahead.Conclude(futures, [.. Waiting()]);
        if (shares.Postponed.SetEquals(postponed))
            return;
        shares.Postponed.Clear();
        shares.Postponed.UnionWith(postponed);
        coming.Update(coming.Travel, null);
        SecurePostponed();
        hasDecided = true;
    }

    /// <summary>Takes back each postponed order that no idle vehicle could serve in the following wave. True if there was any.</summary>
    private bool SecurePostponed()
    {
        for (var tookBack = false; ; tookBack = true)
        {
            if (shares.Postponed.Count + later.Planner.Size == 0)
                return tookBack;
            shares.InUse = [.. coming.Check().Select(route => route.Sketch.Duty.Key)];
            later.Update(coming.Travel, null);
            if (later.Unplaced() is not [_, ..] unsecured)
                return tookBack;
            shares.Postponed.ExceptWith(unsecured.Select(job => job.Id));
            coming.Update(coming.Travel, null);
        }
    }

    private Unassigned Held(string id, string why)
    {
        var order = facts.Orders[id];
        var last = lastWaves.Of(order)!.Value;
        return new Unassigned(
            id,
            UnassignedReason.Held,
            $"{why}; the last wave that could serve it is {Times.Format(last)}",
            order.Spec.Meta
        )
        {
            LastWave = last,
        };
    }

    private Unassigned NotReady(Job job) =>
        shares.CanWait(job.Id)
            ? Held(job.Id, "its goods reach the depot after the coming wave")
            : new Unassigned(
                job.Id,
                UnassignedReason.Window,
                $"no wave after its goods reach the depot, at {Times.Format(job.Order.ReadyAt!.Value)}, can serve it",
                job.Order.Meta
            );

    private Unassigned InWaves(Unassigned order) =>
        shares.CanWait(order.Order)
            ? Held(
                order.Order,
                order.Reason == UnassignedReason.Prize
                    ? "it is not yet worth its prize"
                    : "no vehicle of the coming wave can take it"
            )
        : shares.Next is null ? order with { Detail = "no wave is left" }
        : coming.Workload.Duties.Count == 0 && facts.Vehicles.Count > 0
            ? order with
            {
                Detail = "no vehicle is at the depot with a wave left in its shift",
            }
        : order;

    /// <summary>A round first samples futures, if that is worth while, and then searches the routes that leave.</summary>
    private sealed class Round(Budget whole, Consensus? futures)
    {
        public Budget Whole => whole;

        public Consensus? Futures { get; set; } = futures;

        public Budget? Routing { get; set; }
    }
}
