using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Formats.Solutions;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;

namespace Dispatch.Tests.Support;

/// <summary>Reads and solves small instances, with few iterations.</summary>
internal static class Quick
{
    public static StaticProblem Read(string text, ReadOptions? options = null) =>
        ProblemReader.Read(text, options ?? new ReadOptions());

    public static Result Verify(StaticProblem problem, string solution) =>
        Solver.Verify(problem, SolutionReader.Read(solution, problem));

    public static Result Solve(StaticProblem problem, int iterations = 300) =>
        Solver.Solve(problem, new SolveOptions { Iterations = iterations });
}
