using System.Text.Json;
using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;
using Dispatch.Routing.Checking;
using Dispatch.Routing.Problems;
using Dispatch.Simulator.Scenarios;

namespace Dispatch.Benchmarks.LiveFleets;

/// <summary>Whole days with simulated drivers.</summary>
internal static class DaySuite
{
    private const int Vehicles = 50;

    public static void SolomonDays(Bench bench)
    {
        var days = bench
            .Solomon.SelectMany(known =>
                bench.Seeds.Select(seed =>
                {
                    var day = InstanceScenario.Create(WithFleet(known), dynamism: 0.5, new Rng(seed));
                    return (
                        known.Name,
                        Thinking: bench.Replay(day, seed, "--think", 20),
                        Repairing: bench.Replay(day, seed, "--think", 0)
                    );
                })
            )
            .ToArray();

        var late = days.Sum(day => Total(day.Thinking, "lateStops"));
        var unserved = days.Sum(day => Total(day.Thinking, "unserved"));
        var ratios = Array.ConvertAll(days, day => Ratio(day.Thinking, day.Repairing, "distance"));
        Bench.Print(
            "Solomon days, half the orders arriving during the day",
            $"{late} late, {unserved} unserved; distance with --think 20 over --think 0: "
                + $"mean {ratios.Average():0.000}, worst {ratios.Max():0.000}",
            days.Zip(ratios, (day, ratio) => $"{day.Name} {ratio:0.000}")
        );
    }

    public static void RushHours(Bench bench)
    {
        var days = bench
            .Solomon.Where(known => known.Name is "R104" or "R112" or "RC105")
            .SelectMany(known => bench.Seeds.Select(seed => ReplayRushHours(bench, known, seed)))
            .ToArray();
        Bench.Print(
            "Two half-speed rush hours",
            $"{days.Sum(day => day.Late)} late and {days.Sum(day => day.Dropped)} servable orders dropped; "
                + $"{days.Sum(day => day.BlindLate)} late with --ignore-traffic",
            days.Select(day => $"{day.Name} {day.Late} late of {day.Servable} servable, blind {day.BlindLate}")
        );
    }

    public static void Stability(Bench bench)
    {
        var days = bench
            .Seeds.Select(seed =>
            {
                var day = new CityDay(1000, null, CityDay.UsualDynamism, new Rng(seed)).Create();
                return (
                    Usual: bench.Replay(day, seed, "--think", 50),
                    Off: bench.Replay(day, seed, "--think", 50, "--stability", 0)
                );
            })
            .ToArray();

        var reassignments = days.Average(day => Ratio(day.Usual, day.Off, "reassignments"));
        var cost = days.Average(day => Ratio(day.Usual, day.Off, "cost"));
        string[] totals = ["reassignments", "cost", "unserved", "lateStops"];
        Bench.Print(
            "A generated 1,000-order day, default stability over 0",
            $"reassignments {reassignments:0.000}, cost {cost:0.000}",
            days.Select(day =>
                string.Join(' ', totals.Select(name => $"{name} {Total(day.Usual, name):0}/{Total(day.Off, name):0}"))
            )
        );
    }

    private static RushHourDay ReplayRushHours(Bench bench, KnownInstance known, int seed)
    {
        var problem = WithFleet(known);
        var end = problem.Vehicles[0].Shifts[0].To;
        var roads = problem.Roads with
        {
            SpeedProfile = [new(0.2 * end, 0.5), new(0.3 * end, 1), new(0.7 * end, 0.5), new(0.8 * end, 1)],
        };
        problem = problem with { Roads = roads };

        var day = InstanceScenario.Create(problem, dynamism: 0, new Rng(seed));
        var aware = bench.Replay(day, seed, "--think", 1000);
        var blind = bench.Replay(day, seed, "--think", 1000, "--ignore-traffic");
        var servable = CountServable(problem);
        return new RushHourDay(
            known.Name,
            Late: Total(aware, "lateStops"),
            Dropped: Math.Max(0, servable - Total(aware, "served")),
            servable,
            BlindLate: Total(blind, "lateStops")
        );
    }

    /// <summary>The orders that a vehicle could serve on time if it had no other.</summary>
    private static int CountServable(RoutingProblem problem)
    {
        var travel = new PlainTravel(problem.Roads);
        return problem.Jobs.Count(job =>
        {
            var duty = Duty.ForShift(problem.Vehicles[0], 0);
            var check = RouteCheck.Run(travel, new(duty, null, [Step.Serving(job, StopKind.Delivery)]));
            return check.Violations.Count == 0;
        });
    }

    private static RoutingProblem WithFleet(KnownInstance known) =>
        (RoutingProblem)
            TextFile.Read(known.File, text => ProblemReader.Read(text, new ReadOptions(Rounding.Exact, Vehicles)));

    private static double Total(JsonElement report, string name) => report.Figure("totals", name);

    private static double Ratio(JsonElement report, JsonElement other, string name) =>
        Total(report, name) / Total(other, name);

    private sealed record RushHourDay(string Name, double Late, double Dropped, int Servable, double BlindLate);
}
