using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Live;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>
/// A generated city of 10,000 orders against one of 1,000, in this process: each takes more orders one by one, and
/// searches in between.
/// </summary>
internal static class ScaleSuite
{
    private const int Later = 100;

    private static readonly TimeSpan Thinking = TimeSpan.FromMilliseconds(50);

    public static void Run()
    {
        WarmUp.Run();
        var small = Measure(1000);
        var large = Measure(10_000);
        Bench.Print(
            "10,000 orders against 1,000",
            $"{large.AntsPerSecond / small.AntsPerSecond:0.00} of the ants a second, "
                + $"{large.ReplanMs / small.ReplanMs:0.0} times the median re-plan, "
                + $"{large.Megabytes / small.Megabytes:0.0} times the memory",
            new[] { small, large }.Select(run =>
                $"{run.AntsPerSecond:0} ants a second, {run.ReplanMs:0.00} ms, {run.Megabytes:0.0} MB"
            )
        );
    }

    private static (double AntsPerSecond, double ReplanMs, double Megabytes) Measure(int orders)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var city = LatencySuite.City(new Rng(1), orders + Later);
        var fleet = new Fleet("bench", new FleetOptions(ForcedClock: ClockKind.Events));
        fleet.Apply(city[..^Later].ConvertAll(IncomingEvent.Of), 0);
        var rounds = city[^Later..]
            .Select(
                (order, at) =>
                {
                    var began = Stopwatch.GetTimestamp();
                    fleet.Apply([IncomingEvent.Of(order with { Time = CityDay.Morning + 1 + at })], 0);
                    var replan = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
                    var budget = Budget.OfTime(Thinking);
                    fleet.Improve(budget);
                    fleet.FinishRound();
                    return (Replan: replan, AntsPerSecond: budget.AntsSpent / budget.SecondsSpent);
                }
            )
            .ToArray();
        var megabytes = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1e6;
        GC.KeepAlive(fleet);
        return (
            rounds.Average(round => round.AntsPerSecond),
            Bench.Percentile(rounds.Select(round => round.Replan), 0.5),
            megabytes
        );
    }
}
