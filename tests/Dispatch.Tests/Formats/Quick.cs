using Dispatch.Formats;
using Dispatch.Routing;
using Dispatch.Solving;

namespace Dispatch.Tests;

internal static class Quick
{
    public static Result Solve(StaticProblem problem, int iterations = 300) => Solver.Solve(problem, "auto", new SolveOptions(SearchSettings.Read()) { Iterations = iterations });
}
