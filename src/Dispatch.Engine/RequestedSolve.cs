using Dispatch.Contracts.Reading;
using Dispatch.Contracts.Solves;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.TextFiles;
using Dispatch.Formats.Vroom;
using Dispatch.Roads.Osrm;
using Dispatch.Routing.TravelTimes;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Vroom;

namespace Dispatch.Engine;

/// <summary>
/// A request with its instance read and its choices checked against the catalogue. The worker and the library both
/// solve through it.
/// </summary>
internal sealed record RequestedSolve(
    SolveRequest Request,
    StaticProblem Problem,
    SolveOptions Options,
    ResultFormat? Format
)
{
    /// <summary>Set if the answer is wanted in VROOM's form, which needs more than the result.</summary>
    private Func<Result, VroomAnswer>? VroomAnswerOf { get; init; }

    /// <summary>Throws <see cref="InputException"/>, with the request's fields as paths.</summary>
    public static RequestedSolve Read(
        SolveRequest request,
        RoadSources? roads = null,
        Action<TableSurvey>? onSurvey = null
    )
    {
        var server = (CarriedRoads(request) ?? roads)?.Tables;
        try
        {
            if (FormatOf(request) == ResultFormat.Vroom)
                return ReadVroom(request, server);

            var problem = RequestedInstance.Read(request, (file, options) =>
                ProblemReader.Read(file, options with { RoadServer = server, OnSurvey = onSurvey })
            );
            return Of(request, problem);
        }
        catch (InputException bad)
        {
            throw new InputException([.. bad.Errors.Select(error => error with { Path = error.Path.TrimStart('-') })]);
        }
    }

    /// <summary>For an instance that is already read. Errors name the flags of <c>solve</c>.</summary>
    public static RequestedSolve Of(SolveRequest request, StaticProblem problem)
    {
        Solver.EnsureKind(problem, request.Problem);
        var options = new SolveOptions
        {
            Algorithm = request.Algorithm ?? "auto",
            Set = request.Set ?? [],
            Objective = request.Objective,
            Seconds = request.Time,
            Iterations = request.Iterations,
            Seed = request.Seed ?? 1,
            Threads = request.Threads ?? Environment.ProcessorCount,
            Alternatives = request.Alternatives ?? 0,
        };
        Solver.EnsureOptionsFit(problem, options);

        var format = FormatOf(request);
        if (format is { } chosen and not ResultFormat.Vroom)
            ResultWriter.EnsureFits(chosen, problem);
        return new RequestedSolve(request, problem, options, format);
    }

    /// <summary>On a worker, an instance is on real roads only if its travel says so.</summary>
    public static RoadSources SourcesNamedBy(StaticProblem problem, RoadSources sources) =>
        sources.NamedBy((problem as TravelProblem)?.Roads.Travel);

    /// <summary>
    /// <paramref name="secondsUsed"/> is read once any roads are measured, since that counts against the time.
    /// </summary>
    public Result Run(SolveOptions options, RoadSources roads, Func<double> secondsUsed)
    {
        var carried = CarriedRoads(Request);
        var measured = RealRoads.MeasureLegs(Problem, carried ?? roads);
        var result = Solver.Solve(measured, options with { SecondsUsed = secondsUsed() });
        return carried is null ? RealRoads.AddShapes(result, measured, roads) : result;
    }

    public string? TextOf(Result result)
    {
        if (VroomAnswerOf is not null)
            return VroomAnswerOf(result).ToJson() + "\n";
        return Format is { } format ? ResultWriter.Write(result, format, Problem) : null;
    }

    private static ResultFormat? FormatOf(SolveRequest request) =>
        RequestedInstance.Choice<ResultFormat>("format", request.Format);

    private static RoadSources? CarriedRoads(SolveRequest request) =>
        request.Legs is { } legs ? new RoadSources(new CarriedLegs(legs)) : null;

    private static RequestedSolve ReadVroom(SolveRequest request, IRoadServer? server) =>
        RequestedInstance.Read(request, (file, options) =>
        {
            VroomInput.EnsureFlagsFit(options, request.Alternatives);
            var text = VroomInput.RequireJson(TextFile.Decode(file));
            var problem = VroomProblem.Read(text, new ReadOptions { RoadServer = server });
            var solve = Of(request, problem.Routing);
            return solve with
            {
                Options = VroomSolver.Prepare(problem, solve.Options),
                VroomAnswerOf = result => VroomSolver.Answer(problem, result, server),
            };
        });
}
