using Dispatch.Colony.Searching;
using Dispatch.Contracts.Model;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using static Dispatch.Tests.Solving.SampleSolves;

namespace Dispatch.Tests.Solving;

/// <summary>Solves that start from what an earlier solve saved.</summary>
public class WarmStartTests
{
    [Theory]
    [InlineData("auto", 20_000)]
    [InlineData("savings-ants", 2000)]
    public void A_warm_solve_starts_where_the_last_one_ended_whatever_the_order_of_the_file(string algorithm, int ants)
    {
        var problem = Deliveries(60);
        byte[]? warm = null;
        var cold = Solver.Solve(problem, Options(algorithm, ants) with { SaveWarmStart = bytes => warm = bytes });
        var reversed = problem with { Jobs = [.. problem.Jobs.Reverse()] };
        var again = Solver.Solve(reversed, Options(algorithm, 0) with { WarmStart = warm });

        Assert.Equal((false, true), (cold.Warm, again.Warm));
        Assert.Equal(cold.Cost, again.Cost, tolerance: 1e-6);

        var smaller = Solver.Solve(
            problem with
            {
                Jobs = problem.Jobs[1..],
            },
            Options(algorithm, 0) with
            {
                WarmStart = warm,
            }
        );

        Assert.True(smaller.Cost <= cold.Cost);

        foreach (var unfit in new[] { warm![..40], [], [1, 0, 0, 0, 255, 255, 255, 127] })
        {
            Assert.Equal(
                Solve(problem, algorithm, 0).Cost,
                Solver.Solve(problem, Options(algorithm, 0) with { WarmStart = unfit }).Cost
            );
        }

        Assert.False(Solver.Solve(Tour(20), Options("auto", 0) with { WarmStart = warm }).Warm);
    }

    [Theory]
    [InlineData("none", 0, 0)]
    [InlineData("eta", 2, 60)]
    // A settled tour ties every city to the next by the strongest of trails, so tau reaches far.
    [InlineData("tau", 60, 80)]
    [InlineData("restart", 80, 80)]
    public void A_warm_start_forgets_by_its_strategy_around_a_city_that_moved(string strategy, int fewest, int most)
    {
        var problem = Tour(80);
        byte[]? warm = null;
        Solver.Solve(problem, Options("auto", 1000, "rho=0.4") with { SaveWarmStart = bytes => warm = bytes });
        var first = problem.Cities[0];
        var nudged = first with { Place = Place.OnPlane(first.Place.X!.Value + 0.01, first.Place.Y!.Value) };
        var moved = problem with { Cities = [nudged, .. problem.Cities[1..]] };
        var configuration = SolveConfiguration.Read(moved, Options("auto", 0, $"strategy={strategy}", "lambdaE=0.5"));
        var search = configuration.Colonies[0](moved, 1, 1).Search;
        var warmStart = WarmStartArchive.Load(search, warm!)!;
        search.Resume(warmStart);

        Assert.Equal((1, 3), (warmStart.Changed.Count, warmStart.Disturbed.Count));
        Assert.InRange(search.Trails.Chunk(12).Take(80).Count(row => row.Min() > 0.1), fewest, most);
    }
}
