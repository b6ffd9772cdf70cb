using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Solving;
using Dispatch.Solving.Configuration;
using Dispatch.Solving.Scheduling;
using Dispatch.Tests.Support;

namespace Dispatch.Tests.Solving.Scheduling;

/// <summary>Every kind of scheduling problem, solved with every algorithm.</summary>
public class SchedulingSolveTests
{
    public static TheoryData<string> Kinds => [.. SchedulingProblem.Kinds];

    public static IEnumerable<object[]> Colonies =>
        SchedulingKinds.All.SelectMany(kind =>
            kind.Algorithms.Select(algorithm => new object[] { kind.Name, algorithm.Name })
        );

    [Theory, MemberData(nameof(Kinds))]
    public void Auto_finds_what_brute_force_does_and_its_bound_is_true(string kind) => Seeded.ForAll(25, rng =>
        {
            var problem = RandomShops.Of(kind, rng, 1 + rng.Next(6));
            var objective = rng.Pick(Catalogue.Of(problem).Objectives);
            var result = Solver.Solve(problem, new SolveOptions { Iterations = 60, Objective = objective });

            Assert.Empty(result.Violations);
            Assert.Equal(RandomShops.Optimum(SchedulingSolver.InstanceFor(problem, objective)), result.Cost);
            Assert.InRange(result.LowerBound!.Value, 0, result.Cost);
        });

    [Theory, MemberData(nameof(Colonies))]
    public void Every_colony_gives_a_valid_solution_at_the_cost_that_it_believed_and_repeats_it(
        string kind,
        string algorithm
    ) => Seeded.ForAll(6, rng =>
        {
            var problem = RandomShops.Of(kind, rng, rng.Pick([1, 2, 3, 17, 30]));
            var options = new SolveOptions { Algorithm = algorithm, Iterations = algorithm == "auto" ? 8 : 70 };
            var result = Solver.Solve(problem, options);

            Assert.Empty(result.Violations);
            Assert.Equal(result.Convergence[^1].Cost, result.Cost);

            var again = Solver.Solve(problem, options);

            Assert.Equal(Json.ToText(result with { Seconds = 0 }), Json.ToText(again with { Seconds = 0 }));
        });

    [Theory]
    [InlineData("qap", "layout-graph", "update=fant order=uniform")]
    [InlineData("qap", "has-qap", "crew=2")]
    [InlineData("qap", "mmas", "level=functional")]
    [InlineData("smtwt", "acs", "visibility=edd summation=on")]
    [InlineData("smtwt", "acs", "visibility=spt")]
    [InlineData("smtwt", "acs", "visibility=mdd")]
    [InlineData("sop", "has-sop", "colonies=2 exchange=trails")]
    [InlineData("flowshop", "mmas", "moves=interchange")]
    [InlineData("flowshop", "m-mmas", "moves=adjacent")]
    [InlineData("flowshop", "paco", "deposit=thesis")]
    [InlineData("jobshop", "as", "visibility=spt localSearch=none")]
    [InlineData("jobshop", "as", "visibility=lrt")]
    [InlineData("openshop", "acs", "visibility=srt")]
    [InlineData("jobshop", "auto", "colonies=2 trails=off")]
    public void Every_variant_gives_a_valid_solution(string kind, string algorithm, string settings) =>
        Seeded.ForAll(3, rng =>
        {
            var problem = RandomShops.Of(kind, rng, 16);
            var options = new SolveOptions
            {
                Algorithm = algorithm,
                Set = Set(settings),
                Iterations = 40,
                Threads = 2,
            };

            var result = Solver.Solve(problem, options);
            Assert.Empty(result.Violations);
        });

    [Theory]
    [InlineData("qap", "mmas")]
    [InlineData("qap", "fant")]
    [InlineData("qap", "as-qap")]
    [InlineData("qap", "ants")]
    public void Trails_lead_ants_to_better_solutions_than_chance_does(string kind, string algorithm)
    {
        Assert.True(Total("trails=on") < Total("trails=off"));

        double Total(string trails) =>
            Enumerable
                .Range(1, 4)
                .Sum(seed => Math.Log(Solver.Solve(RandomShops.Of(kind, new Rng(seed), 16), Options(trails)).Cost));

        SolveOptions Options(string trails) =>
            new()
            {
                Algorithm = algorithm,
                Set = Set($"localSearch=none {trails}"),
                Iterations = 4000,
            };
    }

    [Theory, MemberData(nameof(Kinds))]
    public void A_warm_start_begins_at_the_last_best_and_survives_a_change_of_size(string kind) =>
        Seeded.ForAll(3, rng =>
        {
            var problem = RandomShops.Of(kind, rng, 25);
            byte[]? warmStart = null;
            var first = Solver.Solve(
                problem,
                new SolveOptions { Iterations = 10, SaveWarmStart = saved => warmStart = saved }
            );
            var again = Solver.Solve(problem, new SolveOptions { Iterations = 0, WarmStart = warmStart });

            Assert.Equal((true, first.Cost), (again.Warm, again.Cost));

            var resized = RandomShops.Of(kind, rng, 23 + rng.Next(5));
            var afterChange = Solver.Solve(resized, new SolveOptions { Iterations = 4, WarmStart = warmStart });

            Assert.Empty(afterChange.Violations);
        });

    [Fact]
    public void Alternatives_are_valid_and_differ_from_the_best()
    {
        var result = Solver.Solve(
            RandomShops.Of("qap", new Rng(3), 20),
            new SolveOptions { Iterations = 100, Alternatives = 2 }
        );

        Assert.Equal(2, result.Alternatives!.Length);
        Assert.All(result.Alternatives, other =>
            Assert.True(
                other.Feasible && other.Cost >= result.Cost && !other.Assignment!.SequenceEqual(result.Assignment!)
            )
        );
    }

    [Fact]
    public void A_search_that_meets_its_bound_stops_and_says_so()
    {
        // Machine 0 has 9 of work, and each job can wait for it.
        var problem = ProblemReader.Read("3 2\n3 1\n2 2\n4 1\n", new ReadOptions { Problem = "openshop" });
        var result = Solver.Solve(problem, new SolveOptions { Iterations = long.MaxValue });

        Assert.Equal((9, true, 9), (result.Cost, result.Optimal, result.LowerBound));
    }

    [Fact]
    public void Durations_that_no_decimal_holds_still_get_a_valid_schedule_but_no_proof()
    {
        var shop = RandomShops.Shop(new Rng(5), 16, chained: true);
        var thirds = shop with
        {
            Operations = [.. shop.Operations.Select((operation, at) => operation with { Duration = (at + 1) / 3.0 })],
        };
        var result = Solver.Solve(new SchedulingProblem("jobshop", thirds), new SolveOptions { Iterations = 10 });

        Assert.Equal((true, false), (result.Feasible, result.Optimal));
    }

    [Fact]
    public void A_cancelled_search_returns_its_first_solution()
    {
        var result = Solver.Solve(
            RandomShops.Of("jobshop", new Rng(1), 400),
            new SolveOptions { Seconds = 1000, Stop = new CancellationToken(canceled: true) }
        );

        Assert.Equal((true, 0), (result.Feasible, result.Iterations));
    }

    private static Dictionary<string, string> Set(string settings) =>
        settings.Split(' ').Select(setting => setting.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
}
