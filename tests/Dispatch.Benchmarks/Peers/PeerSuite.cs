using System.Diagnostics;
using Dispatch.Formats;
using Dispatch.Pictures;
using Dispatch.Solving;
using OxyPlot.Axes;

namespace Dispatch.Benchmarks;

/// <summary>Dispatch and its peers in turn, on the same instances, one thread and the same limits. The plain checker prices every solution.</summary>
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
        foreach (
            var (set, instances) in new[]
            {
                ("X", Array.FindAll(bench.X, known => XOfPeers.Contains(known.Name))),
                ("H1000", bench.Windows),
            }
        )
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
            {
                var own = runs[(peer, limit)].ToArray();
                var gap = own.Count(run => double.IsNaN(run.Gap)) is > 0 and var failed
                    ? $"no plan in {failed} of {own.Length}"
                    : $"{own.Average(run => run.Gap):0.00}%";
                Console.WriteLine(
                    $"| {set} | {peer.Name} | {limit} s | {gap} | {own.Average(run => run.Seconds):0.0} s | {string.Join(' ', own.Select(run => double.IsNaN(run.Gap) ? "none" : $"{run.Gap:0.00}"))} |"
                );
            }
            Draw(
                sheet,
                set,
                [
                    .. peers.Select(peer =>
                        (
                            peer.Name,
                            Array.IndexOf(all, peer),
                            Limits
                                .Select(limit => new Dot(
                                    runs[(peer, limit)].Average(run => run.Seconds),
                                    runs[(peer, limit)].Average(run => run.Gap)
                                ))
                                .ToArray()
                        )
                    ),
                ]
            );
        }
        if (plot is not null)
            File.WriteAllText(plot, sheet.ToString());
    }

    /// <summary>The gap is NaN where there is no feasible solution.</summary>
    private static (double Gap, double Seconds) Measure(Bench bench, Peer peer, Known known, double limit, int seed)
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

    private static void Draw(SvgSheet sheet, string set, (string Name, int Colour, Dot[] Points)[] solvers)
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
        foreach (
            var (name, colour, points) in solvers.OrderByDescending(solver =>
                solver.Points.FirstOrDefault(point => !double.IsNaN(point.Y)).Y
            )
        )
        {
            var ink = sheet.Theme.ColourOf(colour);
            Dot[] dots =
            [
                .. points
                    .Where(point => !double.IsNaN(point.Y))
                    .Select(point => new Dot(
                        chart.XOf(Math.Min(Right, point.X)),
                        chart.Area.Bottom
                            - Height
                                * Math.Log(Math.Clamp(point.Y, Lowest, Highest) / Lowest)
                                / Math.Log(Highest / Lowest)
                    )),
            ];
            if (dots.Length == 0)
                continue;
            sheet.Line(dots, ink, 2);
            foreach (var dot in dots)
                sheet.Circle(dot, 4, ink);
            labelAbove = Math.Max(dots[0].Y, labelAbove + LabelHeight);
            sheet.Text(new Dot(dots[0].X - 8, labelAbove), name, 12, ink, "end", isBold: true);
        }
    }
}
