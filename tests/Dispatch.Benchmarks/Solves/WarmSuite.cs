using Dispatch.Benchmarks.Harness;
using Dispatch.Colony;
using Dispatch.Contracts.Model;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Problems;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;

namespace Dispatch.Benchmarks.Solves;

/// <summary>
/// An instance is solved, 2% of its customers move, and a cold solve of 10 s is set against a warm one of 1 s. All in
/// this process, as in a worker.
/// </summary>
internal static class WarmSuite
{
    private const double ShareChanged = 0.02;
    private const double ColdSeconds = 10;
    private const double WarmSeconds = 1;

    public static void Run(Bench bench)
    {
        var runs = bench
            .Where(row => row.Name is "X-n1001-k43" || row is { Name: "R1_10_1" or "RC2_10_4", Convention: "dimacs" })
            .SelectMany(known =>
                bench.Seeds.Select(seed => (known.Name, Run: Compare((RoutingProblem)known.Read(), seed)))
            )
            .ToArray();
        Bench.Print(
            "Warm re-solve, 1 s, against cold, 10 s",
            $"mean cost {runs.Average(run => run.Run.Excess):+0.00;-0.00}%, "
                + $"as good in {runs.Count(run => run.Run.Seconds is not null)} of {runs.Length}",
            runs.Select(run =>
                $"{run.Name} {run.Run.Excess:+0.00;-0.00}% (a cold 1 s: {run.Run.ColdExcess:+0.00;-0.00}%)"
                + (run.Run.Seconds is { } seconds ? $" after {seconds:0.00} s" : "")
            )
        );
    }

    private static (double Excess, double ColdExcess, double? Seconds) Compare(RoutingProblem problem, int seed)
    {
        var options = new SolveOptions { Seed = seed, Seconds = ColdSeconds };
        var memory = (byte[]?)null;
        Solver.Solve(problem, options with { SaveWarmStart = bytes => memory = bytes });
        var changed = Change(problem, new Rng(seed));
        var cold = Solver.Solve(changed, options);
        var brief = Solver.Solve(changed, options with { Seconds = WarmSeconds });
        var warm = Solver.Solve(changed, options with { Seconds = WarmSeconds, WarmStart = memory });
        if (!cold.Feasible || !warm.Feasible)
            throw new InvalidOperationException("A changed instance has no feasible solution.");
        return (
            100 * (warm.Cost / cold.Cost - 1),
            100 * (brief.Cost / cold.Cost - 1),
            Array.Find(warm.Convergence, point => point.Cost <= cold.Cost)?.Seconds
        );
    }

    /// <summary>
    /// A customer moves to beside another, and takes its window. It is a little nearer the depot, so the window can
    /// still be met.
    /// </summary>
    private static RoutingProblem Change(RoutingProblem problem, Rng rng)
    {
        var jobs = problem.Jobs.ToArray();
        var depot = problem.Vehicles[0].Start;
        var shuffled = Enumerable.Range(0, jobs.Length).OrderBy(_ => rng.NextDouble());
        foreach (var at in shuffled.Take((int)(ShareChanged * jobs.Length)))
        {
            var visit = rng.Pick(problem.Jobs).Order.Delivery!;
            var place = Place.OnPlane(
                double.Lerp(visit.Place.X!.Value, depot.X!.Value, 0.05),
                double.Lerp(visit.Place.Y!.Value, depot.Y!.Value, 0.05)
            );
            jobs[at] = new Job(jobs[at].Order with { Delivery = visit with { Place = place } });
        }
        return problem with { Jobs = jobs };
    }
}
