using Dispatch.Benchmarks.Harness;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.TextFiles;

namespace Dispatch.Benchmarks.Scheduling;

/// <summary>
/// An assignment or scheduling instance with its best known cost. <paramref name="Size"/> counts its jobs, objects or
/// nodes.
/// </summary>
internal sealed record ShopInstance(string Problem, string Name, string File, int Size, string Convention, double Cost)
{
    public string Objective => Convention is "makespan" or "flowtime" ? Convention : "cost";

    private int Index => Name.Split('#') is [_, var index] ? int.Parse(index) : 1;

    public static ShopInstance[] Of(Bench bench, string problem, Func<ShopInstance, bool>? wanted = null) =>
        [
            .. System
                .IO.File.ReadLines(Path.Combine(bench.Folder, "best-known.csv"))
                .Select(line => line.Split(','))
                .Where(row => row[0] == problem)
                .Select(row => new ShopInstance(
                    row[0],
                    row[1],
                    Path.Combine(bench.Folder, row[2]),
                    int.Parse(row[3].Split('x')[0]),
                    row[4],
                    double.Parse(row[6])
                ))
                .Where(wanted ?? (_ => true)),
        ];

    public SchedulingProblem Read() =>
        (SchedulingProblem)
            TextFile.Read(File, text => ProblemReader.Read(text, new ReadOptions { Problem = Problem, Index = Index }));

    /// <summary>In percent. A best cost can be 0.</summary>
    public double Gap(double cost) => 100 * (cost - Cost) / Math.Max(1, Cost);

    public (double Gap, bool IsProved) Solve(Bench bench, int seed, params object[] flags)
    {
        var result = bench.Dispatch([
            "solve",
            File,
            "--problem",
            Problem,
            "--index",
            Index,
            "--objective",
            Objective,
            "--threads",
            1,
            "--seed",
            seed,
            .. flags,
        ]);
        return (Gap(result.Figure("cost")), result.GetProperty("optimal").GetBoolean());
    }
}
