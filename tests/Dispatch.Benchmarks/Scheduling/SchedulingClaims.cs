using Dispatch.Benchmarks.Harness;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Scheduling.Assignment;
using Dispatch.Scheduling.Problems;
using Dispatch.Scheduling.Shops;
using Dispatch.Scheduling.Tardiness;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;

namespace Dispatch.Benchmarks.Scheduling;

/// <summary>
/// The thesis's claims about assignment and scheduling. Each variant gets the same number of ants, so the figures
/// repeat on any machine.
/// </summary>
internal static class SchedulingClaims
{
    private const int Seeds = 3;

    public static void Run(Bench bench)
    {
        string[] qapColonies = ["as-qap", "ants", "mmas", "fant", "has-qap", "layout-graph"];
        var byDominance = ShopInstance
            .Of(bench, "qap", row => row.Size is >= 30 and <= 64)
            .GroupBy(row => QapModel.Of((Qap)row.Read().Instance).Dominance > QapModel.HighDominance);
        foreach (var group in byDominance)
        {
            Compare(
                $"qap, dominance {(group.Key ? "above" : "below")} {QapModel.HighDominance}%",
                [.. group],
                1000,
                qapColonies
            );
        }

        Compare(
            "smtwt, no local search",
            ShopInstance.Of(bench, "smtwt", row => row.Size == 40),
            1000,
            [
                .. from sums in new[] { "off", "on" }
                from visibility in Names.AllOf<DueVisibility>()
                select $"acs localSearch=none summation={sums} visibility={visibility}",
            ]
        );

        var flowShops = ShopInstance
            .Of(bench, "flowshop", row => row.Size <= 100)
            .GroupBy(row => (row.Convention, IsLarge: row.Size > 20));
        foreach (var group in flowShops)
        {
            Compare(
                $"flowshop, {group.Key.Convention}, {(group.Key.IsLarge ? "50 and 100" : "20")} jobs",
                [.. group],
                40,
                "m-mmas",
                "paco",
                "paco deposit=thesis"
            );
        }
        Compare(
            "flowshop, local searches",
            ShopInstance.Of(bench, "flowshop", row => row is { Size: 50, Convention: "makespan" }),
            40,
            "mmas moves=insertion",
            "mmas moves=interchange",
            "mmas moves=adjacent"
        );

        Compare(
            "jobshop, 10 by 10, no local search",
            ShopInstance.Of(bench, "jobshop", row =>
                row.Read().Instance is Shop { Jobs.Length: 10, Machines.Length: 10 }
            ),
            10_000,
            [.. Names.AllOf<ShopVisibility>().Select(visibility => $"as localSearch=none visibility={visibility}")]
        );
    }

    /// <summary>A variant is an algorithm's name, and then its settings.</summary>
    private static void Compare(string title, ShopInstance[] instances, int ants, params string[] variants) =>
        Bench.Print(
            $"{title}, {ants} ants",
            $"mean gaps on {string.Join(' ', instances.Select(row => row.Name))}",
            variants.Select(variant => $"{variant} {MeanGap(instances, ants, variant.Split(' ')):0.00}")
        );

    private static double MeanGap(ShopInstance[] instances, int ants, string[] variant) =>
        instances.Average(row =>
        {
            var problem = row.Read();
            var options = new SolveOptions
            {
                Algorithm = variant[0],
                Set = variant[1..].Select(setting => setting.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]),
                Objective = Names.TryParse(row.Objective, out SolveObjective objective) ? objective : null,
                Iterations = ants,
            };
            return Enumerable
                .Range(1, Seeds)
                .Average(seed => row.Gap(Solver.Solve(problem, options with { Seed = seed }).Cost));
        });
}
