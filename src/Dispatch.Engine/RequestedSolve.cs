using System.Text;
using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;
using Dispatch.Solving;

namespace Dispatch.Engine;

/// <summary>A request with its instance read and its choices checked against the catalogue. The worker and the library both solve through it.</summary>
internal sealed record RequestedSolve(SolveRequest Request, StaticProblem Problem, SolveOptions Options, ResultFormat? Format)
{
    /// <summary>Throws <see cref="InputException"/>, with the request's fields as paths.</summary>
    public static RequestedSolve Read(SolveRequest request)
    {
        try
        {
            return Of(request, ReadInstance(request));
        }
        catch (InputException bad)
        {
            throw new InputException([.. bad.Errors.Select(error => error with { Path = error.Path.TrimStart('-') })]);
        }
    }

    /// <summary>For an instance that is already read. Errors name the flags of <c>solve</c>.</summary>
    public static RequestedSolve Of(SolveRequest request, StaticProblem problem)
    {
        Solver.EnsureIs(problem, request.Problem);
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
        Solver.EnsureFits(problem, options);
        return new RequestedSolve(request, problem, options, FormatOf(request.Format, problem));
    }

    /// <summary><paramref name="secondsUsed"/> is read once any roads are measured, since that counts against the time.</summary>
    public Result Run(SolveOptions options, IRoadServer? server, Func<double> secondsUsed)
    {
        var roads = Problem is TravelProblem { Roads.Travel: OsrmTravel } ? server : null;
        var measured = RealRoads.Measure(Problem, roads);
        return RealRoads.Draw(Solver.Solve(measured, options with { SecondsUsed = secondsUsed() }), measured, roads);
    }

    public string? TextOf(Result result) => Format is { } format ? ResultWriter.Write(result, format, Problem) : null;

    private static StaticProblem ReadInstance(SolveRequest request)
    {
        var isText = request.Instance.ValueKind == JsonValueKind.String;
        // A file's text may still have its byte-order mark and its own line ends.
        var text = isText ? TextFile.Decode(Encoding.UTF8.GetBytes(request.Instance.GetString()!)) : request.Instance.GetRawText();
        try
        {
            return ProblemReader.Read(text, new ReadOptions(request.Rounding, request.Vehicles) { Problem = request.Problem, Index = request.Index });
        }
        catch (InputException bad) when (!bad.Errors.All(error => error.Path.StartsWith("--", StringComparison.Ordinal)))
        {
            throw isText ? bad.In("instance") : new InputException([.. bad.Errors.Select(error => error.Under("instance"))]);
        }
    }

    private static ResultFormat? FormatOf(string? name, StaticProblem problem)
    {
        if (name is null) return null;
        if (!Names.TryParse(name, out ResultFormat format)) throw new InputException("format", Names.Unknown("format", name, Names.AllOf<ResultFormat>()));
        ResultWriter.EnsureFits(format, problem);
        return format;
    }
}
