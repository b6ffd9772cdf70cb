using System.Diagnostics;
using Dispatch.Benchmarks.Harness;
using Dispatch.Formats.Solutions;
using Dispatch.Formats.TextFiles;
using Dispatch.Pictures.Drawing;
using Dispatch.Solving;
using OxyPlot.Axes;

namespace Dispatch.Benchmarks.Peers;

/// <summary>
/// Dispatch and its peers in turn, on the same instances, one thread and the same limits. The plain checker prices
/// every solution.
/// </summary>
internal static class PeerSuite
{
    private static readonly double[] Limits = [1, 10];
    private static readonly string[] XOfPeers =
    [
        "X-n101-k25",
        "X-n200-k36",
        "X-n303-k21",
        "X-n502-k39",
        "X-n801-k40",
        "X-n1001-k43",
    ];

    public static void Run(Bench bench, Peer[] others, string? plot)
    {
        var sheet = new SvgSheet(
            Theme.Light,
            "Gap against time",
            "Mean percent above the best known cost, on one thread. Lower is better."
        );
        Peer[] all = [Peer.Dispatch, .. others, OrToolsRouter.Peer];
        Console.WriteLine(
            "| Set | Solver | Limit | Mean gap | Mean wall time | By instance |\n| --- | --- | --: | --: | --: | --- |"
        );
        (string, KnownInstance[])[] sets =
        [
            ("X", Array.FindAll(bench.X, known => XOfPeers.Contains(known.Name))),
            ("H1000", bench.Windows),
        ];
        foreach (var (set, instances) in sets)
        {
            var peers = Array.FindAll(all, peer => (peer.Problem ?? instances[0].Problem) == instances[0].Problem);
            // The solvers take turns on each instance, so that a slow minute of the machine falls on all of them.
            var runs = (
                from known in instances
                from limit in Limits
                from seed in bench.Seeds
                from peer in peers
                select (Key: (peer, limit), Run: Measure(bench, peer, known, limit, seed))
            ).ToLookup(run => run.Key, run => run.Run);

            foreach (var (peer, limit) in peers.SelectMany(peer => Limits.Select(limit => (peer, limit))))
                PrintRow(set, peer, limit, [.. runs[(peer, limit)]]);
            Draw(sheet, set, [.. peers.Select(peer => (peer.Name, Array.IndexOf(all, peer), MeansOf(peer)))]);

            Point2D[] MeansOf(Peer peer) =>
                [
                    .. Limits
                        .Select(limit => runs[(peer, limit)])
                        .Select(own => new Point2D(own.Average(run => run.Seconds), own.Average(run => run.Gap))),
                ];
        }
        if (plot is not null)
            File.WriteAllText(plot, sheet.ToString());
    }

    private static void PrintRow(string set, Peer peer, double limit, (double Gap, double Seconds)[] runs)
    {
        var failed = runs.Count(run => double.IsNaN(run.Gap));
        var gap = failed > 0 ? $"no plan in {failed} of {runs.Length}" : $"{runs.Average(run => run.Gap):0.00}%";
        var seconds = runs.Average(run => run.Seconds);
        var byInstance = string.Join(' ', runs.Select(run => double.IsNaN(run.Gap) ? "none" : $"{run.Gap:0.00}"));
        Console.WriteLine($"| {set} | {peer.Name} | {limit} s | {gap} | {seconds:0.0} s | {byInstance} |");
    }

    /// <summary>The gap is NaN where there is no feasible solution.</summary>
    private static (double Gap, double Seconds) Measure(
        Bench bench,
        Peer peer,
        KnownInstance known,
        double limit,
        int seed
    )
    {
        var path = Path.Combine(bench.Scratch.FullName, "peer.sol");
        var clock = Stopwatch.StartNew();
        File.Delete(path);
        peer.Solve(known, limit, seed, path);
        var seconds = clock.Elapsed.TotalSeconds;
        var problem = known.Read();
        var verdict = File.Exists(path)
            ? Solver.Verify(problem, TextFile.Read(path, text => SolutionReader.Read(text, problem)))
            : null;
        return (verdict is { Feasible: true } ? known.Gap(verdict.Cost) : double.NaN, seconds);
    }

    private static void Draw(SvgSheet sheet, string set, (string Name, int Colour, Point2D[] Points)[] solvers)
    {
        const double Left = -1;
        const double Right = 14;
        const double Lowest = 0.1;
        const double Highest = 100;
        const double Height = 230;
        const double LabelHeight = 14;
        sheet.Heading(set, "gap in percent, against wall seconds");
        var chart = new Chart(
            sheet,
            Height,
            Chart.Between(Left, Right),
            new LogarithmicAxis { Minimum = Lowest, Maximum = Highest }
        );
        chart.Draw();
        var labelAbove = double.NegativeInfinity;
        var highestFirst = solvers.OrderByDescending(solver =>
            solver.Points.FirstOrDefault(point => !double.IsNaN(point.Y)).Y
        );
        foreach (var (name, colour, points) in highestFirst)
        {
            var ink = sheet.Theme.ColourOf(colour);
            Point2D[] dots =
            [
                .. points
                    .Where(point => !double.IsNaN(point.Y))
                    .Select(point => new Point2D(chart.XOf(Math.Min(Right, point.X)), YOf(point.Y))),
            ];
            if (dots.Length == 0)
                continue;
            sheet.Line(dots, ink, 2);
            foreach (var dot in dots)
                sheet.Circle(dot, 4, ink);
            labelAbove = Math.Max(dots[0].Y, labelAbove + LabelHeight);
            sheet.Text(new Point2D(dots[0].X - 8, labelAbove), name, 12, ink, "end", isBold: true);
        }

        double YOf(double gap) =>
            chart.Area.Bottom
            - Height * Math.Log(Math.Clamp(gap, Lowest, Highest) / Lowest) / Math.Log(Highest / Lowest);
    }
}
