using System.CommandLine;
using System.Diagnostics;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts;
using Dispatch.Contracts.Solves;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Pictures.Drawing;
using Dispatch.Pictures.Plots;
using Dispatch.Routing.Planning;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch solve</c>: solves a static problem in this process.</summary>
internal sealed class SolveCommand : Command
{
    public const string Verb = "solve";

    private readonly Option<double?> time = Flags.SolveTime("Counted from the start of the process");
    private readonly Option<SolveObjective?> objective = Flags.Objective();
    private readonly Option<long?> alternatives = Flags.Alternatives();
    private readonly Option<ResultFormat?> format = Flags.ResultFormat();

    private readonly InstanceFlags instance;
    private readonly SearchFlags search;
    private readonly RoadFlags roadFlags;
    private readonly OutputFlag output;
    private readonly PlotFlag plot;

    public SolveCommand()
        : base(Verb, "Solve a static problem. Example: dispatch solve X-n101-k25.vrp --time 2 --format sol")
    {
        instance = new InstanceFlags(this);
        this.AddAll(time, objective, alternatives, format);
        search = new SearchFlags(this);
        roadFlags = new RoadFlags(this);
        output = new OutputFlag(this);
        plot = new PlotFlag(this, "the solution, and how the search came to it");
        SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), CancellationToken.None));
    }

    private int Run(ParseResult parsed, CancellationToken stop)
    {
        var chosenFormat = parsed.GetValue(format) ?? ResultFormat.Text;
        var write = output.Prepare(parsed, chosenFormat);
        var writePlot = plot.Prepare(parsed);
        VroomOutput.EnsureNoPlot(chosenFormat, wantsPlot: writePlot is not null);

        var options = ReadSolveOptions(parsed, stop);
        var roads = roadFlags.Open(parsed);
        if (chosenFormat == ResultFormat.Vroom)
            return VroomOutput.Solve(instance, parsed, WithTimeUsed(options), roads.Tables, write);

        var problem = RealRoads.MeasureLegs(instance.Read(parsed, roads.Tables), roads);
        ResultWriter.EnsureFits(chosenFormat, problem);
        if (Environment.ProcessorCount > 1)
            _ = Task.Run(() => WarmUp(problem, chosenFormat), stop);

        options = WithTimeUsed(options);
        var solved = ProgressLine.During(show => Solver.Solve(problem, options with { OnProgress = show }));
        var result = RealRoads.AddShapes(solved, problem, roads);

        write(ResultWriter.Write(result, chosenFormat, problem));
        writePlot?.Invoke(SolutionPlot.Draw(problem, result, Theme.Light));
        if (result.Feasible)
            return ExitStatus.Done;

        Notices.Write($"no feasible solution was found: {result.Violations[0]}");
        return ExitStatus.Infeasible;
    }

    private SolveOptions ReadSolveOptions(ParseResult parsed, CancellationToken stop) =>
        new()
        {
            Algorithm = search.Algorithm(parsed) ?? "auto",
            Set = search.Parameters(parsed),
            Seed = search.Seed(parsed),
            Threads = search.Threads(parsed),
            Objective = parsed.GetValue(objective),
            Seconds = parsed.GetValue(time),
            Iterations = search.Iterations(parsed, time),
            Alternatives = (int)(parsed.GetValue(alternatives) ?? 0),
            Stop = stop,
        };

    /// <summary>The time limit counts from the start of the process.</summary>
    private static SolveOptions WithTimeUsed(SolveOptions options)
    {
        using var process = Process.GetCurrentProcess();
        var elapsed = DateTime.UtcNow - process.StartTime.ToUniversalTime();
        return options with { SecondsUsed = Math.Max(0, elapsed.TotalSeconds) };
    }

    /// <summary>Compiling the ants and the JSON writer takes 0.1 s each, which a spare core can spend.</summary>
    private static void WarmUp(StaticProblem problem, ResultFormat format)
    {
        if (problem is RoutingProblem)
            HotMethods.Compile();
        if (format == ResultFormat.Json)
            Json.ToText(new Result("", 0, []) { Routes = [new ResultRoute(0, [0L], 0, 0, 0)] });
    }
}
