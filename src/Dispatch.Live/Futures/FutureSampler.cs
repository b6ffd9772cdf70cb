using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Live.Facts;
using Dispatch.Routing.Problems;
using Dispatch.Routing.TravelTimes;

namespace Dispatch.Live.Futures;

/// <summary>
/// Draws futures for a fleet: each has the orders that are waiting, and a sample of those that are expected.
/// </summary>
internal sealed class FutureSampler
{
    /// <summary>All futures share one matrix, so there is a limit to their places.</summary>
    private const int MostExamples = 1000;

    private readonly List<Arrivals> demand;
    private readonly ProblemSimplifier simplifier;
    private readonly Rng rng;

    /// <summary>One of each pair of start and end.</summary>
    private readonly Vehicle[] vehicles;

    /// <summary><paramref name="duties"/> are all the shifts that are not over.</summary>
    public FutureSampler(
        FleetFacts facts,
        RoadConditions roads,
        WaveTimetable timetable,
        WaitingOrder[] waiting,
        AvailableDuty[] duties,
        List<Arrivals> expected,
        Rng rng
    )
    {
        this.rng = rng;
        vehicles =
        [
            .. duties.Select(available => available.Duty.Vehicle).DistinctBy(vehicle => (vehicle.Start, vehicle.End)),
        ];
        demand = WithChosenExamples(expected, new TravelFit(facts.Travel(), null));

        var orders = Array.ConvertAll(waiting, order => AsServed(order.Job.Order));
        var examples = demand.SelectMany(arrivals => arrivals.Examples);
        simplifier = new ProblemSimplifier(facts, roads, timetable, orders, examples, duties);
        Problem = ProblemWith(waiting, orders);
    }

    public FutureProblem Problem { get; }

    /// <summary>
    /// The known orders, and a draw of those that are expected. Draws that could not be served are dropped.
    /// </summary>
    public FutureOrder[] Draw()
    {
        List<FutureOrder> orders = [.. Problem.Known];
        foreach (var arrivals in demand)
        {
            // Rounding at random keeps the mean.
            var count = (int)(arrivals.Count + rng.NextDouble());
            for (var drawn = 0; drawn < count; drawn++)
            {
                if (DrawOrder(arrivals) is { } order)
                    orders.Add(order);
            }
        }
        return [.. orders];
    }

    /// <summary>An order must be fetched from its depot, or taken there, if no vehicle is based at it.</summary>
    private Order AsServed(Order order)
    {
        var isAtHome = Array.Exists(vehicles, vehicle => Depots.IsBasedFor(vehicle with { Reload = null }, order));
        return isAtHome ? order : Depots.AsShipment(order);
    }

    private FutureOrder? DrawOrder(Arrivals arrivals)
    {
        var examples = arrivals.Examples;
        var example = rng.Pick(examples);
        var order = arrivals.Mix
            ? simplifier.Mix(example, rng.Pick(examples), rng.Pick(examples), rng.Pick(examples))
            : simplifier.Simplify(example);

        var release = Math.Max(simplifier.Relative(arrivals.Wave), simplifier.ReleaseOf(example));
        return simplifier.IfServable(order, release, ProblemSimplifier.Never);
    }

    /// <summary>An order that the simplified model cannot serve at all is left to the planner.</summary>
    private FutureProblem ProblemWith(WaitingOrder[] waiting, Order[] orders)
    {
        List<FutureOrder> known = [];
        List<string> ids = [];
        foreach (var ((job, mayLeaveNow, mayWait), served) in waiting.Zip(orders))
        {
            var firstAllowed = mayLeaveNow ? 0 : simplifier.Relative(simplifier.FollowingWave);
            var goodsReady = job.LoadsAtDepot ? simplifier.ReleaseOf(job.Order) : 0;
            var release = Math.Max(firstAllowed, goodsReady);
            var lastDeparture = mayWait ? ProblemSimplifier.Never : 0;
            if (simplifier.IfServable(simplifier.Simplify(served), release, lastDeparture) is not { } order)
                continue;

            known.Add(order);
            ids.Add(job.Id);
        }
        return new FutureProblem(simplifier.Legs, simplifier.VehicleTypes, [.. known], [.. ids]);
    }

    /// <summary>
    /// Waves that draw on the same examples keep the same sample of them. Those that are left with none are dropped.
    /// </summary>
    private List<Arrivals> WithChosenExamples(List<Arrivals> expected, TravelFit fit)
    {
        List<Arrivals> chosen = [];
        var pools = expected.GroupBy(arrivals => arrivals.Examples).ToList();
        foreach (var pool in pools)
        {
            Order[] usable = [.. pool.Key.Where(example => !fit.Check(example).Any())];
            rng.Shuffle<Order>(usable);

            Order[] sample = [.. usable.Take(MostExamples / pools.Count).Select(AsServed)];
            if (sample.Length > 0)
                chosen.AddRange(pool.Select(arrivals => arrivals with { Examples = sample }));
        }
        return chosen;
    }
}

/// <summary>A waiting order, and whether the futures may send it now, later, or either.</summary>
internal readonly record struct WaitingOrder(Job Job, bool MayLeaveNow, bool MayWait)
{
    public bool IsUndecided => MayLeaveNow && MayWait;

    public static WaitingOrder Decided(Job job, bool leavesNow) => new(job, leavesNow, MayWait: !leavesNow);
}

/// <summary>A shift that is not over, and the time from which its vehicle is at the depot.</summary>
internal readonly record struct AvailableDuty(Duty Duty, double FreeAt);
