using Dispatch.Scheduling.Checking;
using Dispatch.Scheduling.Problems;
using Google.OrTools.Sat;

namespace Dispatch.Benchmarks.Scheduling;

/// <summary>A shop in the usual interval model of OR-Tools CP-SAT, on one thread.</summary>
internal static class CpSatShop
{
    /// <summary>Null if it found no schedule in the time. The plain checker times the one that it found.</summary>
    public static (double Makespan, bool IsProved)? Solve(Shop shop, double seconds, int seed)
    {
        var model = new CpModel();
        var horizon = (long)shop.CostCeiling;
        var starts = Array.ConvertAll(shop.Operations, _ => model.NewIntVar(0, horizon, ""));
        IntervalVar[] intervals =
        [
            .. shop.Operations.Select(
                (operation, at) => model.NewFixedSizeIntervalVar(starts[at], (long)operation.Duration, "")
            ),
        ];
        var timed = shop.Operations.Index().Where(item => item.Item.Duration > 0).ToArray();
        foreach (var sharing in timed.GroupBy(item => item.Item.Machine).Concat(timed.GroupBy(item => item.Item.Job)))
            model.AddNoOverlap(sharing.Select(item => intervals[item.Index]));
        foreach (var (before, after) in shop.Precedences)
            model.Add(starts[after] >= intervals[before].EndExpr());
        var makespan = model.NewIntVar(0, horizon, "");
        model.AddMaxEquality(makespan, intervals.Select(interval => interval.EndExpr()));
        model.Minimize(makespan);

        using var solver = new CpSolver
        {
            StringParameters = $"num_workers:1 max_time_in_seconds:{seconds} random_seed:{seed}",
        };
        var status = solver.Solve(model);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            return null;
        var verdict = ShopCheck.Run(shop, shop.ByJob(at => (double)solver.Value(starts[at])));
        return verdict.Violations is [var first, ..]
            ? throw new InvalidOperationException($"CP-SAT's schedule is infeasible: {first}")
            : ((double)verdict.Cost, status == CpSolverStatus.Optimal);
    }
}
