using Dispatch.Colony;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Routing.Algorithms;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using static Dispatch.Tests.Solving.SampleSolves;

namespace Dispatch.Tests.Solving;

/// <summary>Solves with each classic colony, and the options that every solve takes.</summary>
public class ColonySolveTests
{
    public static TheoryData<string> Classics =>
        [.. RoutingAlgorithm.All.Where(algorithm => algorithm.Classic is not null).Select(algorithm => algorithm.Name)];

    [Theory]
    [MemberData(nameof(Classics))]
    public void Every_classic_colony_improves_on_its_start_and_repeats_exactly(string algorithm)
    {
        StaticProblem problem = algorithm switch
        {
            "macs" or "td-acs" => Deliveries(30, windows: true),
            _ when algorithm.Contains("savings") => Deliveries(30),
            _ => Tour(25),
        };
        var result = Solve(problem, algorithm, 1500, "localSearch=none");

        Assert.True(result.Cost < Solve(problem, algorithm, 0, "localSearch=none").Cost);
        Assert.Equal(result.Cost, Solve(problem, algorithm, 1500, "localSearch=none").Cost);
        Assert.InRange(Solve(problem, algorithm, 300).Cost / Solve(problem, "auto", 5000).Cost, 0.99, 1.1);
    }

    [Theory]
    [MemberData(nameof(Classics))]
    public void Places_that_coincide_give_finite_trails_and_costs(string algorithm)
    {
        foreach (var spread in new[] { 1, 2 })
        {
            StaticProblem problem =
                algorithm is "macs" or "td-acs" || algorithm.Contains("savings")
                    ? Deliveries(12, windows: algorithm == "td-acs", spread: spread)
                    : Tour(12, spread);
            var configuration = SolveConfiguration.Read(problem, Options(algorithm, 0, "alpha=10", "beta=10"));
            var search = configuration.Colonies[0](problem, 1, 1).Search;
            search.Run(Budget.OfAnts(400));

            Assert.All(search.Trails, trail => Assert.True(trail is > 0 and < float.PositiveInfinity));
            Assert.InRange(search.Best.Cost, 0, spread == 1 ? 0 : 20);
        }
    }

    [Fact]
    public void Trails_lead_to_shorter_tours_than_ants_find_alone()
    {
        var withTrails = Solve(Tour(60), "acs", 3000, "localSearch=none");
        var withoutTrails = Solve(Tour(60), "acs", 3000, "localSearch=none", "trails=off");

        Assert.True(withTrails.Cost < 0.98 * withoutTrails.Cost);
    }

    [Fact]
    public void A_colony_that_stagnates_stops_where_that_is_asked_for()
    {
        var result = Solve(Tour(15), "ant-cycle", 1_000_000, "localSearch=none", "alpha=5", "stagnation=on");

        Assert.InRange(result.Iterations!.Value, 15, 100_000);
    }

    [Theory]
    [InlineData("auto", 30_000)]
    [InlineData("savings-ants", 1500)]
    public void Alternatives_are_good_and_differ_from_the_best_and_each_other(string algorithm, int ants)
    {
        var result = Solver.Solve(Deliveries(50), Options(algorithm, ants) with { Alternatives = 3 });
        Result[] all = [result, .. result.Alternatives!];

        Assert.Equal(4, all.Length);
        Assert.Equal(all.Select(one => one.Cost).Order(), all.Select(one => one.Cost));
        Assert.InRange(all[^1].Cost / result.Cost, 1, 1.1);

        var differingLegs = all.SelectMany(
            (one, at) =>
                all[(at + 1)..]
                    .Select(other => Legs(one).Except(Legs(other)).Count() + Legs(other).Except(Legs(one)).Count())
        );

        Assert.All(differingLegs, differing => Assert.InRange(differing, 10, 200));

        static IEnumerable<string> Legs(Result one) =>
            one.Routes!.SelectMany(route =>
                route
                    .Stops.Prepend("")
                    .Zip(route.Stops.Append(""), (a, b) => string.Join('-', new[] { $"{a}", $"{b}" }.Order()))
            );
    }

    [Fact]
    public void A_solve_that_is_stopped_gives_the_best_so_far()
    {
        using var stop = new CancellationTokenSource();
        var options = Options("mmas", long.MaxValue / 2) with { Stop = stop.Token, OnProgress = _ => stop.Cancel() };
        var result = Solver.Solve(Tour(60), options);

        Assert.Equal((true, 10), (result.Feasible, result.Iterations));
        Assert.Equal(result.Cost, result.Convergence[^1].Cost, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("macs", "", "algorithm: macs is not for tsp; use one of auto, ant-cycle,")]
    [InlineData("mmass", "", "did you mean 'mmas'? There are auto, ant-cycle")]
    [InlineData("acs", "w=3", "set.w: unknown parameter of acs 'w'")]
    [InlineData("acs", "q0=2", "set.q0: expected a number from 0 to 1, found '2'")]
    [InlineData("acs", "ants=2.5", "set.ants: expected a whole number from 1 to 100000")]
    [InlineData("acs", "timing=soon", "expected synchronous, asynchronous or independent")]
    [InlineData("acs", "algorithms=acs:td-acs", "set.algorithms: td-acs is not for tsp")]
    [InlineData(
        "auto",
        "level=functional",
        "threads cannot share the ants of auto; use colonies, or one of ant-cycle,"
    )]
    public void What_does_not_fit_gets_a_message_that_lists_what_would(string algorithm, string set, string message)
    {
        var options = Options(algorithm, 0, set.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        var refusal = Assert.Throws<InputException>(() => Solver.EnsureOptionsFit(Tour(5), options));

        Assert.Contains(message, refusal.Errors[0].ToString());
    }
}
