using Dispatch.Benchmarks.Harness;
using Dispatch.Contracts.Reading;

namespace Dispatch.Benchmarks.Solves;

/// <summary>Gaps to the best known costs of tours and routes, each solve in a process of its own.</summary>
internal static class StaticSuite
{
    private const double PercentForAnExtraVehicle = 10;

    public static void Run(
        Bench bench,
        string title,
        KnownInstance[] instances,
        double seconds,
        int threads = 1,
        params string[] flags
    )
    {
        var runs = instances
            .Select(known =>
                (
                    known.Name,
                    Runs: bench.Seeds.Select(seed => Solve(bench, known, seconds, threads, seed, flags)).ToArray()
                )
            )
            .ToArray();

        var gap = runs.Average(instance => instance.Runs.Average(run => run.Gap));
        var antsPerSecond = runs.Average(instance => instance.Runs.Average(run => run.AntsPerSecond));
        Bench.Print(
            title,
            $"mean gap {gap:0.00}%, {antsPerSecond:0} ants a second",
            runs.Select(instance => $"{instance.Name} {instance.Runs.Average(run => run.Gap):0.00}")
        );
    }

    private static (double Gap, double AntsPerSecond) Solve(
        Bench bench,
        KnownInstance known,
        double seconds,
        int threads,
        int seed,
        string[] flags
    )
    {
        string[] rounding = known.Rounding is { } chosen ? ["--rounding", Names.Of(chosen)] : [];
        var result = bench.Dispatch([
            "solve",
            known.File,
            "--time",
            seconds,
            "--threads",
            threads,
            "--seed",
            seed,
            "--objective",
            known.IsFleetFirst ? "fleet-first" : "cost",
            .. rounding,
            .. flags,
        ]);
        var extraVehicles = known.IsFleetFirst ? result.GetProperty("routes").GetArrayLength() - known.Vehicles : 0;
        return (
            known.Gap(result.Figure("cost")) + PercentForAnExtraVehicle * extraVehicles,
            result.Figure("iterations") / result.Figure("seconds")
        );
    }
}
