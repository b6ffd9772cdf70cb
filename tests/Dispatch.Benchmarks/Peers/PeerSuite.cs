using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Formats.Solutions;
using Dispatch.Formats.TextFiles;
using Dispatch.Solving;

namespace Dispatch.Benchmarks.Peers;

/// <summary>
/// Dispatch and its peers on instances that no default was tuned on, with one thread and the same limits. The plain
/// checker prices every solution.
/// </summary>
internal sealed class PeerSuite(Peer[] others, double[] chosenLimits)
{
    public void X(Bench bench) => Run(bench, "X", bench.Where(row => row.Problem == "cvrp", "untuned"), [10, 60]);

    public void Windows(Bench bench) =>
        Run(bench, "Windows", bench.Where(row => row.Problem == "vrptw", "untuned"), [10, 60]);

    public void Large(Bench bench) => Run(bench, "Large", bench.Where(_ => true, "large"), [60]);

    private static Attempt Measure(Bench bench, Peer peer, KnownInstance known, double limit, int seed)
    {
        var path = Path.Combine(bench.Scratch.FullName, "peer.sol");
        File.Delete(path);
        var clock = Stopwatch.StartNew();
        peer.Solve(known, limit, seed, path);
        var seconds = clock.Elapsed.TotalSeconds;

        var problem = known.Read();
        var verdict = File.Exists(path)
            ? Solver.Verify(problem, TextFile.Read(path, text => SolutionReader.Read(text, problem)))
            : null;
        var gap = verdict is { Feasible: true } ? known.Gap(verdict.Cost) : double.PositiveInfinity;
        Console.Error.WriteLine($"{known.Name}, {limit} s, seed {seed}: {peer.Name} {gap:0.000}% in {seconds:0.0} s");
        return new Attempt(peer.Name, known.Name, gap, seconds);
    }

    private static void PrintTable(string title, Attempt[] attempts)
    {
        var solvers = attempts.GroupBy(attempt => attempt.Solver).ToList();
        Console.WriteLine($"| {title} | {string.Join(" | ", solvers.Select(solver => solver.Key))} |");
        Console.WriteLine($"| --- |{string.Concat(solvers.Select(_ => " --: |"))}");
        foreach (var instance in attempts.Select(attempt => attempt.Instance).Distinct())
            PrintRow(instance, runs => GapText(runs.Where(run => run.Instance == instance)));
        PrintRow("Mean", GapText);
        PrintRow("Wall time", runs => $"{runs.Average(run => run.Seconds):0.0} s");

        if (solvers.Skip(1).MinBy(MeanGap) is { } best)
            Console.WriteLine($"\nDispatch has {MeanGap(solvers[0]) / MeanGap(best):0.00} of the gap of {best.Key}.\n");

        void PrintRow(string label, Func<IEnumerable<Attempt>, string> cell) =>
            Console.WriteLine($"| {label} | {string.Join(" | ", solvers.Select(cell))} |");
    }

    private static double MeanGap(IEnumerable<Attempt> runs) => runs.Average(run => run.Gap);

    private static string GapText(IEnumerable<Attempt> runs) =>
        MeanGap(runs) is var gap && double.IsFinite(gap) ? $"{gap:0.00}" : "no plan";

    private void Run(Bench bench, string set, KnownInstance[] instances, double[] usualLimits)
    {
        Peer[] peers = [Peer.Dispatch, .. others.Where(peer => peer.Solves(instances[0].Problem))];
        foreach (var limit in chosenLimits.Length > 0 ? chosenLimits : usualLimits)
        {
            // The solvers take turns on each instance, so that a slow minute of the machine falls on all of them.
            var attempts =
                from seed in bench.Seeds
                from known in instances
                from peer in peers
                select Measure(bench, peer, known, limit, seed);
            PrintTable($"{set}, {limit} s", [.. attempts]);
        }
    }

    /// <summary>One solve. The gap is infinite where there is no feasible solution.</summary>
    private sealed record Attempt(string Solver, string Instance, double Gap, double Seconds);
}
