using Dispatch.Formats;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Paths;
using Dispatch.Solving;
using Dispatch.Tests.Support;
using static Dispatch.Tests.Solving.SampleSolves;

namespace Dispatch.Tests.Solving.Routing;

/// <summary>Shortest paths, found by ants that see only the trails.</summary>
public class PathSolveTests
{
    private const string DoubleBridge = """
        {"from":"nest","to":"food","edges":[
         {"from":"nest","to":"long","length":2},{"from":"long","to":"food","length":2},
         {"from":"nest","to":"short","length":1},{"from":"short","to":"food","length":1}]}
        """;

    [Fact]
    public void On_the_double_bridge_blind_ants_come_to_take_the_short_way() => Seeded.ForAll(10, rng =>
        {
            var bridge = ProblemReader.Read(DoubleBridge, new ReadOptions());
            var result = Solver.Solve(bridge, Options("s-aco", 32_000) with { Seed = rng.Next(1000) });

            Assert.Equal(
                (2, "nest short food", "32 of the last 32 ants took this path"),
                (result.Cost, string.Join(' ', result.Path!), result.Note)
            );

            var withoutTrails = Solve(bridge, "s-aco", 3200, "trails=off");

            Assert.InRange(int.Parse(withoutTrails.Note!.Split(' ')[0]), 6, 26);
        });

    [Fact]
    public void Blind_ants_find_the_path_that_Dijkstra_proves_shortest() => Seeded.ForAll(40, rng =>
        {
            PathEdge[] edges =
            [
                .. Enumerable
                    .Range(0, 14)
                    .Select(_ => new PathEdge($"{rng.Next(8)}", $"{rng.Next(8)}", rng.Next(9), rng.Chance(0.3))),
            ];
            var problem = new PathProblem(edges, edges[0].From, edges[^1].To);
            var exact = Solver.Solve(problem, Options("auto", 10));
            var blind = Solver.Solve(problem, Options("s-aco", 600, "trails=off"));

            Assert.Equal(
                (exact.Feasible, exact.Cost, exact.Feasible ? true : null),
                (blind.Feasible, blind.Cost, exact.Optimal)
            );
        });
}
