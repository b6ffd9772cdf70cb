using System.CommandLine;
using System.Text;
using Dispatch.Cli.Options;
using Dispatch.Cli.Terminal;
using Dispatch.Contracts;
using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Engine;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.TextFiles;
using Dispatch.Formats.Vroom;
using Dispatch.Pictures.Drawing;
using Dispatch.Pictures.Plots;
using Dispatch.Routing.TravelTimes;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Vroom;
using Dispatch.Web.Clients;
using Dispatch.Web.Configuration;

namespace Dispatch.Cli.Commands;

/// <summary><c>dispatch request</c>: has a worker solve a static problem.</summary>
internal sealed class RequestCommand : Command
{
    private readonly Option<double?> time = Flags.SolveTime("Counted from when a worker starts on it");
    private readonly Option<SolveObjective?> objective = Flags.Objective();
    private readonly Option<long?> alternatives = Flags.Alternatives();
    private readonly Option<ResultFormat?> format = Flags.ResultFormat();
    private readonly Option<long?> workers = Flags.Integer(
        "--workers",
        min: 1,
        max: SolveReader.MostWorkers,
        "Colonies for any free workers to run side by side, exchanging their best (default 1)"
    );
    private readonly Option<string?> warmKey = Flags.Text(
        "--warm-key",
        "KEY",
        "Start from what the last solve with this key left, and leave the same for the next"
    );
    private readonly Option<string?> id = Flags.Text("--id", "ID", "Names the solve, for GET and DELETE /v1/solves/ID");

    private readonly InstanceFlags instance;
    private readonly WorkerRoadFlags roads;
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
        this.AddAll(time, objective, alternatives, format, workers, warmKey, id);
        search = new SearchFlags(this);
        roads = new WorkerRoadFlags(this);
        worker = new WorkerFlags(this);
        output = new OutputFlag(this);
        plot = new PlotFlag(this, "the solution, and how the search came to it");
        SetAction((parsed, stop) => Task.Run(() => Run(parsed, stop), CancellationToken.None));
    }

    private int Run(ParseResult parsed, CancellationToken stop)
    {
        var address = worker.AddressOrDefault(parsed);
        var chosenFormat = parsed.GetValue(format) ?? ResultFormat.Text;
        var write = output.Prepare(parsed, chosenFormat);
        var writePlot = plot.Prepare(parsed);
        VroomOutput.EnsureNoPlot(chosenFormat, wantsPlot: writePlot is not null);
        var ownRoads = roads.OpenOwn(parsed);
        if (chosenFormat == ResultFormat.Vroom)
        {
            try
            {
                return VroomOutput.Write(Ask(address, ReadVroom(parsed, ownRoads), stop).Text!, write);
            }
            catch (InputException bad)
            {
                return VroomOutput.Write(VroomAnswer.Refusing(bad), write);
            }
        }

        var solve = Read(parsed, ownRoads);
        var answer = Ask(address, solve.Request, stop);
        var result = answer.Result!.Value;
        Notices.Notes(answer.Notes ?? []);
        write(answer.Text ?? $"{result.GetRawText()}\n");
        writePlot?.Invoke(SolutionPlot.Draw(solve.Problem, answer, Theme.Light)!);
        if (result.GetProperty("feasible").GetBoolean())
            return ExitStatus.Done;

        var violation = result.GetProperty("violations")[0].ToString();
        Notices.Write($"no feasible solution was found: {Names.Printable(violation)}");
        return ExitStatus.Infeasible;
    }

    /// <summary>Throws unless the answer has a result.</summary>
    private static SolveReport Ask(string address, SolveRequest request, CancellationToken stop) =>
        ProgressLine.During(show => Follow(address, request, show, stop)) switch
        {
            { Result: not null } answer => answer,
            { Status: SolveStatus.Cancelled } => throw new OperationCanceledException(),
            var failure => throw new InputException(failure.Errors ?? []),
        };

    private static SolveReport Follow(
        string address,
        SolveRequest request,
        Action<SolveProgress>? show,
        CancellationToken stop
    )
    {
        return SolveClient.AskAsync(address, request, ShowReport, stop).GetAwaiter().GetResult();

        void ShowReport(SolveReport report)
        {
            if (show is null || report is not { Seconds: { } seconds, Cost: { } cost })
                return;

            var share = request.Time > 0 ? Math.Min(1, seconds / request.Time.Value) : 0;
            show(
                new SolveProgress(seconds, report.Iterations ?? 0, cost, share, () =>
                    Json.Read<Result>(Json.ToBytes(report.Best!))
                )
            );
        }
    }

    /// <summary>Checks as the worker will, so that a mistake is told at once and with the file's name.</summary>
    private RequestedSolve Read(ParseResult parsed, RoadSources? ownRoads)
    {
        var options = roads.ApplyTo(instance.ReadOptions(parsed), parsed) with { RoadServer = ownRoads?.Tables };
        var (file, problem) = TextFile.ReadBytes(instance.Path(parsed)!, bytes =>
            (bytes, ProblemReader.Read(bytes, options))
        );

        var legs = ownRoads is null ? null : CarriedLegs.Measure(problem, ownRoads);
        return RequestedSolve.Of(RequestOf(parsed, file, options) with { Legs = legs }, problem);
    }

    /// <summary>The file is left to the worker, whose errors are an answer too, unless its legs are needed.</summary>
    private SolveRequest ReadVroom(ParseResult parsed, RoadSources? ownRoads)
    {
        var options = roads.ApplyTo(instance.ReadOptions(parsed), parsed);
        VroomInput.EnsureFlagsFit(options, parsed.GetValue(alternatives));
        var text = TextFile.Read(instance.Path(parsed)!, VroomInput.RequireJson);
        var request = RequestOf(parsed, Encoding.UTF8.GetBytes(text), options);
        if (ownRoads is null)
            return request;

        var problem = VroomProblem.Read(text, new ReadOptions { RoadServer = ownRoads.Tables });
        return request with { Legs = CarriedLegs.Measure(problem.Routing, ownRoads) };
    }

    private SolveRequest RequestOf(ParseResult parsed, byte[] file, ReadOptions options)
    {
        var chosenFormat = parsed.GetValue(format) ?? ResultFormat.Text;
        return RequestedInstance.Pack(file, options) with
        {
            Id = parsed.GetValue(id),
            Algorithm = search.Algorithm(parsed),
            Set = search.Parameters(parsed),
            Objective = parsed.GetValue(objective),
            Time = parsed.GetValue(time),
            Iterations = search.Iterations(parsed, time),
            Seed = search.Seed(parsed),
            Threads = search.GivenThreads(parsed),
            Alternatives = (int?)parsed.GetValue(alternatives),
            Workers = (int?)parsed.GetValue(workers),
            WarmKey = parsed.GetValue(warmKey),
            Format = chosenFormat == ResultFormat.Json ? null : Names.Of(chosenFormat),
        };
    }
}
