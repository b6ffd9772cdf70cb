using System.CommandLine;
using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Pictures;
using Dispatch.Solving;

namespace Dispatch.Cli;

internal sealed class SolveCommand : Command
{
    private readonly Option<double?> time = Flags.Number(
        "--time",
        "SECONDS",
        0,
        1e6,
        "Counted from the start of the process (default: 1 to 10, by size)"
    );
    private readonly Option<SolveObjective?> objective = Flags.Choice<SolveObjective>(
        "--objective",
        "What to minimise; fleet-first puts fewer vehicles before cost (default: the problem's own)"
    );
    private readonly Option<long?> alternatives = Flags.Count(
        "--alternatives",
        0,
        SolveOptions.MostAlternatives,
        "Also give up to this many good solutions that really differ"
    );
    private readonly Option<ResultFormat?> format = Flags.Choice<ResultFormat>(
        "--format",
        "Of the result (default text)"
    );
    private readonly InstanceFlags instance;
    private readonly SearchFlags search;
    private readonly OsrmFlag osrm;
    private readonly OutputFlag output;
    private readonly PlotFlag plot;

    public SolveCommand()
        : base("solve", "Solve a static problem. Example: dispatch solve X-n101-k25.vrp --time 2 --format sol")
    {
        instance = new InstanceFlags(this);
        foreach (var option in new Option[] { time, objective, alternatives, format })
            Add(option);
        search = new SearchFlags(this);
        osrm = new OsrmFlag(this);
        output = new OutputFlag(this);
        plot = new PlotFlag(this, "the solution, and how the search came to it");
        SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), CancellationToken.None));
    }

    private static double SecondsSinceStart()
    {
        using var process = Process.GetCurrentProcess();
        return Math.Max(0, (DateTime.UtcNow - process.StartTime.ToUniversalTime()).TotalSeconds);
    }

    private int Run(ParseResult parsed, CancellationToken stop)
    {
        var chosenFormat = parsed.GetValue(format) ?? ResultFormat.Text;
        var write = output.Prepare(parsed);
        var writePlot = plot.Prepare(parsed);
        if (chosenFormat == ResultFormat.Vroom && writePlot is not null)
            throw new InputException(
                "--plot",
                "cannot go with --format vroom; the same file plots with any other format"
            );
        var options = new SolveOptions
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
        using var roads = osrm.Connect(parsed);
        if (chosenFormat == ResultFormat.Vroom)
            return VroomOutput.Solve(
                instance,
                parsed,
                options with
                {
                    SecondsUsed = SecondsSinceStart(),
                },
                roads,
                write
            );
        var problem = RealRoads.Measure(instance.Read(parsed, roads), roads);
        ResultWriter.EnsureFits(chosenFormat, problem);
        // Setting up the JSON writer takes a tenth of a second, which a spare core can spend during the search.
        if (chosenFormat == ResultFormat.Json)
            _ = Task.Run(
                () => Json.ToText(new Result("", 0, []) { Routes = [new ResultRoute(0, [0L], 0, 0, 0)] }),
                stop
            );

        options = options with { SecondsUsed = SecondsSinceStart() };
        var result = RealRoads.Draw(
            ProgressLine.During(show => Solver.Solve(problem, options with { OnProgress = show })),
            problem,
            roads
        );
        write(ResultWriter.Write(result, chosenFormat, problem));
        writePlot?.Invoke(SolutionPlot.Draw(problem, result, Theme.Light));
        if (result.Feasible)
            return ExitStatus.Done;
        Console.Error.WriteLine($"dispatch: no feasible solution was found: {result.Violations[0]}");
        return ExitStatus.Infeasible;
    }
}
