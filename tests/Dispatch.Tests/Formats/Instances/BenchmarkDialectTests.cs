using Dispatch.Contracts.Reading;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Solutions;
using Dispatch.Solving;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Formats.Instances;

/// <summary>What PyVRP, LKH and Cordeau add to the usual layouts.</summary>
public class BenchmarkDialectTests
{
    private const string Square = "DIMENSION: 4\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 10 10\n4 0 10\n";
    private const string Diagonal = "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n";

    [Theory]
    [InlineData("Route #1: 1 2 3\nCost: 40", true)]
    [InlineData("Route #1: 0 1 2 3 0", true)]
    [InlineData("Route #1: 1 2", false)]
    public void A_tour_may_be_stated_as_a_route_from_the_first_node(string solution, bool isFeasible)
    {
        var problem = Read($"TYPE: TSP\n{Square}");

        var result = Solver.Verify(problem, SolutionReader.Read(solution, problem));

        Assert.Equal((isFeasible, isFeasible), (result.Feasible, result.Cost == 40));
    }

    [Theory]
    [InlineData($"EDGE_WEIGHT_TYPE: EXACT_2D\n{Diagonal}", 2.828427)]
    [InlineData($"EDGE_WEIGHT_TYPE: EUC_2D\nSCALE: 100\n{Diagonal}", 2.82)]
    [InlineData($"EDGE_WEIGHT_TYPE: CEIL_2D\nSCALE: 10\n{Diagonal}", 3)]
    [InlineData($"TYPE: VRPB\nCAPACITY: 9\n{Square}DEMAND_SECTION\n1 0\n2 4\n3 9\n4 4\nBACKHAUL_SECTION\n3 -1", 48)]
    [InlineData(
        $"TYPE: VRPMPD\nCAPACITY: 9\n{Square}DEMAND_SECTION\n1 0\n2 4\n3 0\n4 4\nBACKHAUL_SECTION\n1 0\n2 0\n3 5\n4 0",
        40
    )]
    [InlineData("2 1 2 2\n0 5\n0 5\n1 0 3 0 5 1 2 1 2\n2 50 4 0 5 1 2 1 2\n3 0 0 0 0 0 0\n4 50 0 0 0 0 0", 14)]
    [InlineData("6 2 2 1\n99 9\n1 3 0 0 1 1 1 1 0 3\n2 4 0 5 1 1 1 1 0 4\n3 0 0 0 0 0 0 0 99", 8)]
    public void Its_best_solution_has_the_cost_that_paper_gives(string text, double cost)
    {
        var result = Quick.Solve(Read(text));

        Assert.Equal((true, cost), (result.Feasible, Math.Round(result.Cost, 6)));
    }

    [Fact]
    public void Where_backhauls_come_last_no_route_may_only_collect()
    {
        var problem = Read(
            "TYPE: VRPB\nCAPACITY: 9\nDIMENSION: 4\nNODE_COORD_SECTION\n1 0 0\n2 10 0\n3 20 0\n4 1 0\n"
                + "DEMAND_SECTION\n1 0\n2 4\n3 4\n4 9\nBACKHAUL_SECTION\n4 -1"
        );

        Assert.False(Quick.Verify(problem, "Route #1: 1 2\nRoute #2: 3").Feasible);
        Assert.False(Quick.Verify(problem, "Route #1: 1 3 2").Feasible);
        Assert.Equal(4L, Assert.Single(Quick.Solve(problem).Routes!).Stops[^1]);
    }

    [Theory]
    [InlineData($"{Square}FIXED_EDGES_SECTION\n1 2\n-1")]
    [InlineData($"TYPE: OVRP\n{Square}")]
    [InlineData($"EDGE_WEIGHT_TYPE: FLOOR_2D\n{Square}")]
    [InlineData("1 1 1 1\n0 5\n0 0 0 0 0 0 0\n1 3 4 0 1 1 1 1")]
    public void What_is_known_and_not_supported_is_called_so(string text) =>
        Assert.EndsWith(
            "Dispatch does not support it",
            Assert.Throws<InputException>(() => Read(text)).Errors[0].Message
        );

    private static StaticProblem Read(string text) => ProblemReader.Read(text, new ReadOptions());
}
