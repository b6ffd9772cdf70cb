using Dispatch.Benchmarks.Harness;
using Dispatch.Scheduling.Problems;

namespace Dispatch.Benchmarks.Scheduling;

/// <summary>Gaps to the best known costs of the assignment and scheduling problems, on one thread.</summary>
internal static class SchedulingSuite
{
    private const double AutoSeconds = 5;
    private const double ClassicSeconds = 2;

    public static Dictionary<string, Action<Bench>> All =>
        new()
        {
            ["qap"] = bench => Auto(bench, "qap", ShopInstance.Of(bench, "qap")),
            ["smtwt"] = bench => Auto(bench, "smtwt", ShopInstance.Of(bench, "smtwt")),
            ["sop"] = bench => Auto(bench, "sop", ShopInstance.Of(bench, "sop")),
            ["makespan"] = bench =>
                Auto(
                    bench,
                    "flowshop, makespan",
                    ShopInstance.Of(bench, "flowshop", row => row.Convention == "makespan")
                ),
            ["flowtime"] = bench =>
                Auto(
                    bench,
                    "flowshop, flow time",
                    ShopInstance.Of(bench, "flowshop", row => row.Convention == "flowtime")
                ),
            ["jobshop"] = bench => BesideCpSat(bench, "jobshop"),
            ["openshop"] = bench => BesideCpSat(bench, "openshop"),
            ["classic-qap"] = bench =>
                Classic(
                    bench,
                    "qap",
                    row => row.Size is >= 26 and <= 36,
                    "as-qap",
                    "ants",
                    "mmas",
                    "fant",
                    "has-qap",
                    "layout-graph"
                ),
            ["classic-sequences"] = bench =>
            {
                Classic(bench, "smtwt", row => row.Size == 40, "acs");
                Classic(bench, "sop", row => row.Size is >= 45 and <= 55, "has-sop");
                Classic(bench, "flowshop", row => row.Size == 20, "mmas", "m-mmas", "paco");
            },
            ["classic-shops"] = bench =>
            {
                Classic(
                    bench,
                    "jobshop",
                    row => row.Read().Instance is Shop { Jobs.Length: 10, Machines.Length: 10 },
                    "as"
                );
                Classic(bench, "openshop", row => row.Size == 7, "as", "mmas", "acs");
            },
            ["scheduling-claims"] = SchedulingClaims.Run,
        };

    private static void Auto(Bench bench, string title, ShopInstance[] instances) =>
        Report(bench, $"{title}, auto, {AutoSeconds} s", instances, (row, seed) =>
            row.Solve(bench, seed, "--time", AutoSeconds)
        );

    /// <summary>CP-SAT's time starts when its model is built, and that of <c>auto</c> with its process.</summary>
    private static void BesideCpSat(Bench bench, string problem)
    {
        var instances = ShopInstance.Of(bench, problem);
        Auto(bench, problem, instances);
        Report(bench, $"{problem}, CP-SAT, {AutoSeconds} s", instances, (row, seed) =>
            CpSatShop.Solve((Shop)row.Read().Instance, AutoSeconds, seed) is var (makespan, isProved)
                ? (row.Gap(makespan), isProved)
                : (double.NaN, false)
        );
    }

    private static void Classic(
        Bench bench,
        string problem,
        Func<ShopInstance, bool> wanted,
        params string[] algorithms
    )
    {
        var instances = ShopInstance.Of(bench, problem, wanted);
        foreach (var algorithm in algorithms)
        {
            Report(bench, $"{problem}, {algorithm}, {ClassicSeconds} s", instances, (row, seed) =>
                row.Solve(bench, seed, "--time", ClassicSeconds, "--algorithm", algorithm)
            );
        }
    }

    private static void Report(
        Bench bench,
        string title,
        ShopInstance[] instances,
        Func<ShopInstance, int, (double Gap, bool IsProved)> solve
    )
    {
        var runs = Array.ConvertAll(instances, row =>
            (row.Name, Runs: bench.Seeds.Select(seed => solve(row, seed)).ToArray())
        );
        var all = runs.SelectMany(row => row.Runs).ToArray();
        Bench.Print(
            title,
            $"mean gap {all.Average(run => run.Gap):0.00}%; of {all.Length} runs, "
                + $"{all.Count(run => run.Gap <= 0)} reach the best known and "
                + $"{all.Count(run => run.IsProved)} prove it",
            runs.Select(row => $"{row.Name} {row.Runs.Average(run => run.Gap):0.00}")
        );
    }
}
