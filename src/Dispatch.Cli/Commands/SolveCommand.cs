using System.CommandLine;
using System.Diagnostics;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;
using Dispatch.Solving;

namespace Dispatch.Cli;

internal sealed class SolveCommand : Command
{
    private readonly Option<double?> time = Flags.Number("--time", "SECONDS", 0, 1e6, "Counted from the start of the process (default: 1 to 10, by size)");
    private readonly Option<Objective?> objective = Flags.Choice<Objective>("--objective", "fleet-first puts fewer vehicles before cost");
    private readonly Option<ResultFormat?> format = Flags.Choice<ResultFormat>("--format", "Of the result (default text)");
    private readonly InstanceFlags instance;
    private readonly SearchFlags search;
    private readonly OutputFlag output;

    public SolveCommand() : base("solve", "Solve a static problem. Example: dispatch solve X-n101-k25.vrp --time 2 --format sol")
    {
        instance = new InstanceFlags(this);
        foreach (var option in new Option[] { time, objective, format }) Add(option);
        (search, output) = (new SearchFlags(this), new OutputFlag(this));
        SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), CancellationToken.None));
    }

    private int Run(ParseResult parsed, CancellationToken stop)
    {
        var algorithm = search.Algorithm(parsed) ?? "auto";
        var settings = SearchSettings.Read(algorithm, search.Parameters(parsed)) with { Seed = search.Seed(parsed), Threads = search.Threads(parsed) };
        var (iterations, chosenFormat, write) = (search.Iterations(parsed, time), parsed.GetValue(format) ?? ResultFormat.Text, output.Prepare(parsed));
        var problem = instance.Read(parsed);
        ResultWriter.EnsureFits(chosenFormat, problem);
        // Setting up the JSON writer takes a tenth of a second, which a spare core can spend during the search.
        if (chosenFormat == ResultFormat.Json) _ = Task.Run(() => Json.ToText(new Result("", 0, []) { Routes = [new ResultRoute(0, [0L], 0, 0, 0)] }), stop);

        using var process = Process.GetCurrentProcess();
        var result = Solver.Solve(problem, algorithm, new SolveOptions(settings)
        {
            Objective = parsed.GetValue(objective) ?? Objective.Cost,
            Seconds = parsed.GetValue(time),
            Iterations = iterations,
            SecondsUsed = Math.Max(0, (DateTime.UtcNow - process.StartTime.ToUniversalTime()).TotalSeconds),
            Stop = stop,
        });
        write(ResultWriter.Write(result, chosenFormat, problem));
        if (result.Feasible) return ExitStatus.Done;
        Console.Error.WriteLine($"dispatch: no feasible solution was found: {result.Violations[0]}");
        return ExitStatus.Infeasible;
    }
}
