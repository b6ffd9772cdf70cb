using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Events;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Algorithms;
using Dispatch.Routing.Planning;
using Dispatch.Routing.Problems;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;

namespace Dispatch.Benchmarks.Solves;

/// <summary>
/// What the default colony's trails are worth. Every run is bounded by ants, so the figures repeat exactly.
/// </summary>
internal static class TrailSuite
{
    private const int AntsBeforeTheChange = 150_000;
    private const double ShareOfNewOrders = 0.02;
    private const double ShareInTheJam = 0.1;

    private static readonly int[] AntCounts = [500, 1000, 2000, 4000, 8000];

    public static void Static(Bench bench)
    {
        (string, int)[] cases =
        [
            ("X-n502-k39", 100_000),
            ("X-n1001-k43", 100_000),
            ("R1_10_1", 100_000),
            ("RC2_10_4", 100_000),
            ("pr2392", 20_000),
        ];
        foreach (var (name, ants) in cases)
        {
            var known = Instance(bench, name);
            var problem = known.Read();
            Bench.Print(
                $"Static, {ants} ants",
                name,
                new[] { "on", "off" }.Select(trails =>
                    $"trails {trails} {Mean(bench, seed => Gap(trails, seed)):0.00}%"
                )
            );

            double Gap(string trails, int seed)
            {
                var set = new Dictionary<string, string> { ["trails"] = trails };
                var options = new SolveOptions
                {
                    Seed = seed,
                    Iterations = ants,
                    Set = set,
                };
                return known.Gap(Solver.Solve(problem, options).Cost);
            }
        }
    }

    /// <summary>
    /// A good plan meets a change. Each contender starts from that plan: with its trails, without any, or with trails
    /// that a restart has lost.
    /// </summary>
    public static void AfterChanges(Bench bench)
    {
        foreach (var name in new[] { "X-n1001-k43", "R1_10_1" })
        {
            var problem = (RoutingProblem)Instance(bench, name).Read();
            var starts = bench.Seeds.AsParallel().ToDictionary(seed => seed, seed => SolveInitial(problem, seed));
            foreach (var isJam in new[] { false, true })
            {
                double[][] gains =
                [
                    Gains("on", keepsTrails: true),
                    Gains("off", keepsTrails: false),
                    Gains("on", keepsTrails: false),
                ];
                Bench.Print(
                    $"{name}, {(isJam ? "a jam" : "new orders")}",
                    $"percent gained on the repaired plan after {string.Join(' ', AntCounts)} ants",
                    new[] { "kept", "off", "lost" }.Zip(gains, (label, row) =>
                        $"{label} {string.Join(' ', row.Select(gain => $"{gain:0.00}"))}"
                    )
                );

                double[] Gains(string trails, bool keepsTrails) =>
                    Array.ConvertAll(AntCounts, ants =>
                        Mean(bench, seed => Recover(problem, starts[seed], isJam, trails, keepsTrails, ants, seed))
                    );
            }
        }
    }

    private static KnownInstance Instance(Bench bench, string name) =>
        bench.Where(row => row.Name == name && !row.IsFleetFirst)[0];

    private static double Mean(Bench bench, Func<int, double> run) =>
        bench.Seeds.AsParallel().AsOrdered().Select(run).ToArray().Average();

    private static Start SolveInitial(RoutingProblem problem, int seed)
    {
        var rng = new Rng(seed);
        var jobs = problem.Jobs.ToArray();
        rng.Shuffle<Job>(jobs);
        var later = (int)(ShareOfNewOrders * jobs.Length);
        var planner = Planner(problem, jobs[later..], "on", seed);
        planner.Improve(Budget.OfAnts(AntsBeforeTheChange));
        planner.EndRound();
        return new Start(jobs[later..], jobs[..later], planner.Best.Items, planner.SaveTrails());
    }

    private static double Recover(
        RoutingProblem problem,
        Start start,
        bool isJam,
        string trails,
        bool keepsTrails,
        int ants,
        int seed
    )
    {
        var planner = Planner(problem, start.Initial, trails, seed);
        if (keepsTrails)
            planner.LoadTrails(start.Trails);
        planner.Restart(start.Plan, []);
        var centre = start.Later[0].Order.Delivery!.Place;
        var radius = Bench.Percentile(
            start.Initial.Select(job => Geometry.Distance(centre, job.Order.Delivery!.Place)),
            ShareInTheJam
        );
        if (isJam)
        {
            planner.SetRoads(
                problem.Roads with
                {
                    Traffic = [new TrafficChanged("jam", 0.7, new Area(centre, radius))],
                }
            );
        }
        else
        {
            Array.ForEach(start.Later, planner.SetJob);
        }
        planner.Repair();
        var repaired = planner.Score.Cost;
        planner.Improve(Budget.OfAnts(ants));
        planner.EndRound();
        return 100 * (1 - planner.Score.Cost / repaired);
    }

    private static RoutePlanner Planner(RoutingProblem problem, Job[] jobs, string trails, int seed)
    {
        var planner = new RoutePlanner(
            problem.Roads,
            SearchSettings.Read(set: new Dictionary<string, string> { ["trails"] = trails }) with
            {
                Seed = seed,
            }
        );
        foreach (var duty in problem.Vehicles.Take(250).SelectMany(Duty.AllOf))
            planner.SetDuty(duty);
        Array.ForEach(jobs, planner.SetJob);
        planner.Repair();
        return planner;
    }

    private sealed record Start(Job[] Initial, Job[] Later, int[] Plan, byte[] Trails);
}
