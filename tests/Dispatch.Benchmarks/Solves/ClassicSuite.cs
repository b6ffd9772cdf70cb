using Dispatch.Benchmarks.Harness;
using Dispatch.Routing.Algorithms;

namespace Dispatch.Benchmarks.Solves;

/// <summary>Each classic tour and routing colony on the instances of its literature.</summary>
internal static class ClassicSuite
{
    public static void Oliver30(Bench bench)
    {
        var colonies = RoutingAlgorithm.All.Where(algorithm =>
            algorithm.Classic is not null && algorithm.FitsFleet(isTour: true)
        );
        foreach (var algorithm in colonies)
        {
            StaticSuite.Run(
                bench,
                $"{algorithm.Name}, no local search, 2 s",
                [bench.Oliver30],
                seconds: 2,
                flags: ["--algorithm", algorithm.Name, "--set", "localSearch=none"]
            );
        }
    }

    public static void Savings(Bench bench)
    {
        foreach (var algorithm in new[] { "savings-ants", "rank-savings" })
        {
            StaticSuite.Run(
                bench,
                $"{algorithm}, 3 s",
                bench.Where(row => row.Name.StartsWith("CMT", StringComparison.Ordinal)),
                seconds: 3,
                flags: ["--algorithm", algorithm]
            );
        }
    }

    public static void Macs(Bench bench) =>
        StaticSuite.Run(
            bench,
            "macs, fleet-first, 10 s, two threads",
            bench.Where(row => row is { Problem: "vrptw", Size: 100, IsFleetFirst: true }),
            seconds: 10,
            threads: 2,
            "--algorithm",
            "macs"
        );

    public static void TimeDependent(Bench bench) =>
        StaticSuite.Run(
            bench,
            "td-acs, 3 s, net gap",
            bench.TimeDependent,
            seconds: 3,
            flags: ["--algorithm", "td-acs"]
        );

    public static void MaxMin(Bench bench) =>
        StaticSuite.Run(
            bench,
            "mmas, two colonies, 3 s",
            bench.Where(row => row is { Problem: "tsp", Size: >= 195 and <= 450 }),
            seconds: 3,
            threads: 2,
            "--algorithm",
            "mmas",
            "--set",
            "colonies=2"
        );
}
