using Dispatch.Benchmarks.Harness;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;

namespace Dispatch.Benchmarks.Solves;

/// <summary>
/// The experiments that Kötter's survey cites for tours. All but the last are bounded by ants, and repeat exactly.
/// </summary>
internal static class ClaimsSuite
{
    private const string DoubleBridge = """
        {"from":"nest","to":"food","edges":[{"from":"nest","to":"long","length":2},{"from":"long","to":"food","length":2},
         {"from":"nest","to":"short","length":1},{"from":"short","to":"food","length":1}]}
        """;

    public static void Run(Bench bench)
    {
        var small = bench.Oliver30;
        var larger = bench.Where(row => row.Name == "kroA100")[0];
        string[] colonies =
        [
            "ant-cycle",
            "ant-density",
            "ant-quantity",
            "elitist",
            "rank",
            "mmas",
            "ant-q",
            "acs",
            "dynamic-acs",
            "recruiting",
        ];
        Compare(bench, "Variants", small, 15_000, colonies);
        Compare(bench, "Variants", larger, 15_000, colonies);
        Compare(bench, "Starts", small, 15_000, "ant-cycle", "ant-cycle start=one");
        Compare(
            bench,
            "Elitists",
            small,
            15_000,
            [.. new[] { 0, 2, 4, 8, 16, 30, 100 }.Select(count => $"elitist elitists={count}")]
        );
        Compare(
            bench,
            "Ant-Q's rules",
            small,
            6000,
            "ant-q rule=pseudo-random",
            "ant-q rule=pseudo-random-proportional",
            "ant-q rule=random-proportional"
        );
        Compare(
            bench,
            "ACS",
            larger,
            15_000,
            "acs trails=off",
            "acs local=zero",
            "acs local=ant-q",
            "acs best=iteration"
        );
        Compare(bench, "Cooperation", small, 6000, "acs ants=4", "acs ants=4 trails=off");
        string[] exchanges = ["timing=independent", "exchange=global-best", "exchange=local-best", "exchange=trails"];
        Compare(bench, "Exchange", larger, 15_000, [.. exchanges.Select(set => $"rank colonies=3 {set}")]);
        CountOnShortBranch(bench);
    }

    /// <summary>The same time on two threads, so waiting shows as fewer ants.</summary>
    public static void Timings(Bench bench)
    {
        foreach (var known in new[] { bench.Oliver30, bench.Where(row => row.Name == "lin318")[0] })
        {
            var problem = known.Read();
            Bench.Print(
                "Timings",
                $"{known.Name}, two colonies, 0.5 s",
                new[] { "synchronous", "asynchronous", "independent" }.Select(Measure)
            );

            string Measure(string timing)
            {
                var variant = $"acs colonies=2 timing={timing}";
                var runs = bench
                    .Seeds.Select(seed =>
                        Solver.Solve(problem, Options(variant, seed) with { Seconds = 0.5, Threads = 2 })
                    )
                    .ToArray();
                var gap = runs.Average(run => known.Gap(run.Cost));
                return $"{timing} {gap:0.00}% with {runs.Average(run => run.Iterations):0} ants";
            }
        }
    }

    private static void CountOnShortBranch(Bench bench)
    {
        var bridge = ProblemReader.Read(DoubleBridge, new ReadOptions());
        Bench.Print(
            "Double bridge",
            "of 32 ants, the mean number on the short branch",
            new[] { 1, 10, 30, 100 }.Select(iterations =>
                $"iteration {iterations}: {bench.Seeds.Average(seed => AntsOnShortBranch(iterations, seed)):0.0}"
            )
        );

        int AntsOnShortBranch(int iterations, int seed)
        {
            var result = Solver.Solve(bridge, Options("s-aco", seed) with { Iterations = 32 * iterations });
            return int.Parse(result.Note!.Split(' ')[0]);
        }
    }

    private static void Compare(Bench bench, string title, KnownInstance known, long ants, params string[] variants)
    {
        var problem = known.Read();
        Bench.Print(
            title,
            $"{known.Name}, {ants} ants: mean gap (runs that reach the optimum)",
            variants.Select(variant =>
            {
                double[] gaps = [.. bench.Seeds.Select(seed => Gap(variant, seed))];
                return $"{variant} {gaps.Average():0.00} ({gaps.Count(gap => gap < 0.005)})";
            })
        );

        double Gap(string variant, int seed)
        {
            var result = Solver.Solve(problem, Options(variant, seed) with { Iterations = ants });
            return Math.Max(0, known.Gap(result.Cost));
        }
    }

    /// <summary>
    /// An algorithm's name and then its parameters, with spaces between. The claims are about ants alone, so there is
    /// no local search.
    /// </summary>
    private static SolveOptions Options(string variant, int seed)
    {
        var words = variant.Split(' ');
        var set = words.Skip(1).Concat(words[0] == "s-aco" ? [] : ["localSearch=none"]).Select(pair => pair.Split('='));
        return new SolveOptions
        {
            Algorithm = words[0],
            Seed = seed,
            Set = set.ToDictionary(pair => pair[0], pair => pair[1]),
        };
    }
}
