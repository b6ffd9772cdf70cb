using Dispatch.Formats;
using Dispatch.Solving;

namespace Dispatch.Tests;

internal static class Quick
{
    public static Result Solve(StaticProblem problem, int iterations = 300) =>
        Solver.Solve(problem, new SolveOptions { Iterations = iterations });
}
