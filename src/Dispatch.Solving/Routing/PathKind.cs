using Dispatch.Colony;
using Dispatch.Contracts;
using Dispatch.Formats;
using Dispatch.Routing;

namespace Dispatch.Solving;

/// <summary>The catalogue's row for shortest paths.</summary>
internal static class PathKind
{
    public static ProblemKind Row =>
        new(
            "path",
            "The shortest path between two nodes of a graph",
            [SolveObjective.Cost],
            [
                new Algorithm("auto", "Dijkstra's method, which is exact", _ =>
                    Start(new ColonySettings(new AntSystemUpdate(1)), isExact: true)
                )
                {
                    SharesAnts = false,
                },
                new Algorithm("s-aco", "Simple ant colony optimisation: blind ants, led by trails alone", parameters =>
                    Start(ReadSimple(parameters), isExact: false)
                ),
            ],
            (problem, solution, _) => Verify((PathProblem)problem, solution.Tour!)
        );

    private static ColonySettings ReadSimple(Parameters parameters) =>
        new(AntSystemUpdate.Read(parameters, 0.02))
        {
            Alpha = parameters.Number("alpha", 1, 0, 10),
            Ants = parameters.Whole("ants", 32, 1, 100_000),
            Trails = parameters.Switch("trails", true),
            StopsOnStagnation = parameters.Switch("stagnation", false),
        };

    private static Starter Start(ColonySettings settings, bool isExact) =>
        (instance, context) =>
        {
            var problem = (PathProblem)instance;
            var graph = new PathGraph(problem.Edges, problem.From, problem.To);
            var first = graph.Find(byLength: isExact);
            var colony = new AntColony(
                new PathAnt(graph, new Rng(context.Seed), isExact || first.Items.Length <= 1 ? first.Cost : 0),
                new PathTrails(graph),
                settings,
                first
            );
            Item[] nodes =
            [
                .. graph.Names.Select(
                    (name, node) =>
                        new Item(
                            node,
                            name,
                            string.Join('\n', graph.Arcs[node].Select(arc => $"{graph.Names[arc.To]} {arc.Length}"))
                        )
                ),
            ];
            return new StaticSearch(new ItemSearch(colony, nodes, Mend, context.Adaptation), nodes.Length, path =>
                Verify(problem, [.. path.Items.Select(node => graph.Names[node])]) with
                {
                    Note = colony.Previous is [_, ..] ants
                        ? $"{ants.Count(ant => ant.Items.SequenceEqual(path.Items))} of the last {ants.Length} ants took this path"
                        : null,
                }
            );

            Candidate Mend(int[] order) =>
                order[..(Array.IndexOf(order, graph.Goal) + 1)] is var path
                && path[0] == graph.Start
                && path.Zip(path.Skip(1)).All(leg => graph.ArcOf(leg.First, leg.Second) >= 0)
                    ? graph.Rate(path)
                    : first;
        };

    private static Result Verify(PathProblem problem, string[] path)
    {
        var lengths = problem
            .Edges.SelectMany(edge =>
                new[]
                {
                    (Leg: (edge.From, edge.To), edge.Length),
                    (Leg: edge.OneWay ? (edge.From, edge.To) : (edge.To, edge.From), edge.Length),
                }
            )
            .ToLookup(arc => arc.Leg, arc => arc.Length);
        (string From, string To)[] legs = [.. path.Zip(path.Skip(1))];
        List<string> violations =
        [
            .. legs.Where(leg => !lengths.Contains(leg))
                .Select(leg => $"no edge leads from {Names.Quote(leg.From)} to {Names.Quote(leg.To)}"),
        ];
        if (path.FirstOrDefault() != problem.From || path[^1] != problem.To)
            violations.Add($"the path does not lead from {Names.Quote(problem.From)} to {Names.Quote(problem.To)}");
        return new Result(problem.Kind, legs.Sum(leg => lengths[leg].DefaultIfEmpty().Min()), [.. violations])
        {
            Path = path,
        };
    }
}
