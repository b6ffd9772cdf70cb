using Dispatch.Tests.Support;

namespace Dispatch.Tests.Solving;

/// <summary>Checking a given solution of a routing instance.</summary>
public class VerifyTests
{
    [Theory]
    [InlineData("Route #1: 1 2\nRoute #2: 3\nCost 24", 24, "")]
    [InlineData("Route #1: 1 2 3", 23, "vehicle 1 carries 17 from the depot, and its capacity is 10")]
    [InlineData("Route #1: 1 2", 12, "'4' is not served")]
    [InlineData("Route #1: 1 2\nRoute #2: 3\nRoute #3: 1", 30, "'2' is visited 2 times")]
    [InlineData("Route #1: 1 2\nRoute #2: 3 9", 24, "vehicle 2 visits '10', which is no stop of the instance")]
    public void Verify_recomputes_the_cost_and_lists_each_violation(string solution, double cost, string violation)
    {
        var result = Quick.Verify(Quick.Read(Samples.Cvrp), solution);

        Assert.Equal((cost, violation), (result.Cost, string.Concat(result.Violations)));
    }

    [Theory]
    [InlineData(Samples.Solomon, "Route 1 : 1 2", "16 s after its window closes")]
    [InlineData(Samples.LiLim, "Route 1 : 1 2", "without having picked it up")]
    public void Verify_knows_windows_and_precedence(string instance, string solution, string violation)
    {
        var result = Quick.Verify(Quick.Read(instance), solution);

        Assert.Contains(violation, result.Violations[0]);
    }

    [Fact]
    public void Verify_picks_the_best_departure_when_a_solution_gives_none()
    {
        var result = Quick.Verify(Quick.Read(Samples.Dabia), "Route #1: 1");

        Assert.Equal(20, result.Cost, tolerance: 1e-6);
    }
}
