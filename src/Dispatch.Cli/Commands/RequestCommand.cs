using System.CommandLine;
using Dispatch.Contracts;
using Dispatch.Engine;
using Dispatch.Formats;
using Dispatch.Pictures;
using Dispatch.Solving;
using Dispatch.Web;

namespace Dispatch.Cli;

internal sealed class RequestCommand : Command
{
    private readonly Option<double?> time = Flags.Number(
        "--time",
        "SECONDS",
        0,
        1e6,
        "Counted from when a worker starts on it (default: 1 to 10, by size)"
    );
    private readonly Option<SolveObjective?> objective = Flags.Choice<SolveObjective>(
        "--objective",
        "What to minimise (default: the problem's own)"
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
    private readonly Option<long?> workers = Flags.Count(
        "--workers",
        1,
        SolveReader.MostWorkers,
        "Colonies for any free workers to run side by side, exchanging their best (default 1)"
    );
    private readonly Option<string?> warmKey = Flags.Text(
        "--warm-key",
        "KEY",
        "Start from what the last solve with this key left, and leave the same for the next"
    );
    private readonly Option<string?> id = Flags.Text("--id", "ID", "Names the solve, for GET and DELETE /v1/solves/ID");
    private readonly InstanceFlags instance;
    private readonly SearchFlags search;
    private readonly WorkerFlags worker;
    private readonly OutputFlag output;
    private readonly PlotFlag plot;

    public RequestCommand()
        : base(
            "request",
            $"Have a worker solve a static problem (default: DISPATCH_RABBITMQ, else {WebOptions.DefaultUrls}). "
                + "Example: dispatch request X-n101-k25.vrp --time 2 --rabbitmq amqp://localhost"
        )
    {
        instance = new InstanceFlags(this);
        foreach (var option in new Option[] { time, objective, alternatives, format, workers, warmKey, id })
            Add(option);
        search = new SearchFlags(this);
        worker = new WorkerFlags(this);
        output = new OutputFlag(this);
        plot = new PlotFlag(this, "the solution, and how the search came to it");
        SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), CancellationToken.None));
    }

    private int Run(ParseResult parsed, CancellationToken stop)
    {
        var address = worker.Address(parsed) ?? Flags.FromEnvironment("--rabbitmq") ?? WebOptions.DefaultUrls;
        var write = output.Prepare(parsed);
        var writePlot = plot.Prepare(parsed);
        var (request, problem, _, _) = Read(parsed);
        var answer = ProgressLine.During(show =>
            SolveClient.AskAsync(address, request, report => Show(report, show), stop).GetAwaiter().GetResult()
        );
        if (answer.Result is not { } result)
            throw answer.Status == SolveStatus.Cancelled
                ? new OperationCanceledException()
                : new InputException(answer.Errors ?? []);
        InstanceFlags.Tell(answer.Notes ?? []);
        write(answer.Text ?? $"{result.GetRawText()}\n");
        writePlot?.Invoke(SolutionPlot.Draw(problem, answer, Theme.Light)!);
        if (result.GetProperty("feasible").GetBoolean())
            return ExitStatus.Done;
        Console.Error.WriteLine(
            $"dispatch: no feasible solution was found: {Names.Printable(result.GetProperty("violations")[0].ToString())}"
        );
        return ExitStatus.Infeasible;

        void Show(SolveReport report, Action<SolveProgress>? show)
        {
            if (report is { Seconds: { } seconds, Cost: { } cost })
                show?.Invoke(
                    new SolveProgress(
                        seconds,
                        report.Iterations ?? 0,
                        cost,
                        request.Time > 0 ? Math.Min(1, seconds / request.Time.Value) : 0,
                        () => Json.Read<Result>(Json.ToBytes(report.Best!))
                    )
                );
        }
    }

    /// <summary>Checked here as the worker will check it, so that a mistake is told at once and with the file's name.</summary>
    private RequestedSolve Read(ParseResult parsed)
    {
        var reading = instance.Options(parsed);
        var chosenFormat = parsed.GetValue(format) ?? ResultFormat.Text;
        var (file, problem) = TextFile.ReadBytes(instance.Path(parsed)!, file =>
            (file, ProblemReader.Read(file, reading))
        );
        var request = RequestedInstance.Pack(file, reading) with
        {
            Id = parsed.GetValue(id),
            Algorithm = search.Algorithm(parsed),
            Set = search.Parameters(parsed),
            Objective = parsed.GetValue(objective),
            Time = parsed.GetValue(time),
            Iterations = search.Iterations(parsed, time),
            Seed = search.Seed(parsed),
            Threads = parsed.GetResult("--threads") is null ? null : search.Threads(parsed),
            Alternatives = (int?)parsed.GetValue(alternatives),
            Workers = (int?)parsed.GetValue(workers),
            WarmKey = parsed.GetValue(warmKey),
            Format = chosenFormat == ResultFormat.Json ? null : Names.Of(chosenFormat),
        };
        return RequestedSolve.Of(request, problem);
    }
}
