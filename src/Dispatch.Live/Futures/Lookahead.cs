using System.Runtime.CompilerServices;
using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>Decides whether a round of search samples futures, how many, and how far ahead.</summary>
internal sealed class Lookahead(
    FleetFacts facts,
    Timetable timetable,
    LastWaves lastWaves,
    WaveShares shares,
    SearchSettings settings
)
{
    private const int FewestFutures = 2;
    private const int MostFutures = 160;
    private const int FewestExpected = 60;
    private const int MostExpected = 1000;
    private const int MostKnown = 1500;
    private const int FewestAntsForAnOrder = 30;
    private const double UsualAntsPerSecond = 200_000;

    /// <summary>Futures reach far enough to hold this many orders for each that is waiting.</summary>
    private const double Horizon = 1.5;

    /// <summary>There are this many futures for each square root of the ants that an order gets.</summary>
    private const double Breadth = 0.3;

    /// <summary>A round may overrule one that had up to this many times its ants.</summary>
    private const double Overrules = 4;
    private readonly Demand demand = new(facts, timetable);
    private readonly Rng rng = new(settings.Seed);

    /// <summary>For the coming wave: the ants of the round that decided each order. After an event, short rounds decide only the new ones.</summary>
    private readonly Dictionary<string, double> decidedWith = [];
    private Candidate[] candidates = [];
    private double ants;

    public void Forget() => decidedWith.Clear();

    /// <summary>Null unless some order could wait, and others are expected while it could.</summary>
    public int? Outlook(Job[] waiting) =>
        Expected(waiting).Count == 0
            ? null
            : waiting.Aggregate(HashCode.Combine(facts.Forecast, facts.Vehicles.Count), (hash, job) =>
                hash ^ RuntimeHelpers.GetHashCode(facts.Orders[job.Id].Spec)
            );

    /// <summary>Null if there is nothing to decide, or too little time. <paramref name="plan"/> says when the vehicles that are out come back.</summary>
    public Consensus? Begin(Job[] waiting, Plan? plan, Budget budget)
    {
        ants = budget.ExpectedAnts(UsualAntsPerSecond * settings.Threads);
        budget.Resume();
        var expected = Expected(waiting);
        var antsForAnOrder = ants / (waiting.Length + expected.Sum(arrivals => arrivals.Count));
        if (expected.Count == 0 || antsForAnOrder < FewestAntsForAnOrder || Duties(plan) is not [_, ..] duties)
            return null;
        candidates = Array.ConvertAll(waiting, job => !IsOpen(job)
                ? new Candidate(job, shares.IsReady(job), !shares.IsReady(job))
            : decidedWith.GetValueOrDefault(job.Id) > Overrules * ants
                ? new Candidate(job, !shares.Postponed.Contains(job.Id), shares.Postponed.Contains(job.Id))
            : new Candidate(job, true, true));
        if (!Array.Exists(candidates, order => order.MayLeaveNow && order.MayWait))
            return null;

        // More time goes in equal parts to more futures and to solving each better.
        var sampler = new Sampler(facts, timetable, candidates, duties, expected, rng);
        var count = (int)Math.Clamp(Breadth * Math.Sqrt(antsForAnOrder), FewestFutures, MostFutures);
        return sampler.Outline.Known.Length == 0
            ? null
            : new Consensus(
                sampler.Outline,
                [.. Enumerable.Range(0, count).Select(_ => new Future(sampler.Outline, sampler.Draw(), rng.Fork()))],
                settings.Threads
            );
    }

    /// <summary>The orders to postpone, of those that are still <paramref name="waiting"/>.</summary>
    public HashSet<string> Conclude(Consensus futures, Job[] waiting)
    {
        foreach (var order in candidates.Where(order => order.MayLeaveNow && order.MayWait))
            decidedWith[order.Job.Id] = ants;
        return [.. futures.Postponed().Intersect(waiting.Where(IsOpen).Select(job => job.Id))];
    }

    private bool IsOpen(Job job) => !job.IsCommitted && shares.IsReady(job) && shares.CanWait(job.Id);

    /// <summary>The next waves' arrivals, until they are enough to share trips with the waiting orders, or too late to.</summary>
    private List<Arrivals> Expected(Job[] waiting)
    {
        List<Arrivals> expected = [];
        if (
            settings.Classic is not null
            || waiting.Length > MostKnown
            || waiting.Where(IsOpen).Max(job => lastWaves.Of(facts.Orders[job.Id])) is not { } until
        )
            return expected;
        double count = 0;
        foreach (var arrivals in demand.UpTo(until))
        {
            expected.Add(arrivals with { Count = Math.Min(arrivals.Count, MostExpected - count) });
            if ((count += arrivals.Count) >= Math.Clamp(Horizon * waiting.Length, FewestExpected, MostExpected))
                break;
        }
        return expected;
    }

    private (Duty, double)[] Duties(Plan? plan)
    {
        var returns = (plan?.Routes ?? [])
            .Where(route => facts.Vehicles[route.Vehicle].IsAway())
            .DistinctBy(route => route.Vehicle)
            .ToDictionary(route => route.Vehicle, route => route.End);
        return
        [
            .. facts
                .Vehicles.Values.SelectMany(vehicle => Duty.AllOf(vehicle.Spec))
                .Where(duty => duty.Until >= shares.Next && duty.Ready < shares.Next + Timetable.Day)
                .Select(duty =>
                    (
                        duty,
                        Math.Max(
                            duty.Ready,
                            returns.TryGetValue(duty.Vehicle.Id, out var back)
                                ? back + (duty.Vehicle.Reload?.Service ?? 0)
                                : 0
                        )
                    )
                ),
        ];
    }
}
