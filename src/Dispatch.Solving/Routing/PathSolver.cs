using Dispatch.Colony;
using Dispatch.Colony.Classic;
using Dispatch.Colony.Searching;
using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Formats.Results;
using Dispatch.Routing.Paths;
using Dispatch.Solving.Kinds;

namespace Dispatch.Solving.Routing;

/// <summary>Starts the search for a shortest path, and makes a checked result of one.</summary>
internal static class PathSolver
{
    /// <summary>With <paramref name="isExact"/>, the colony's first solution is already the shortest.</summary>
    public static StaticSearch Start(PathProblem problem, SearchContext context, ColonySettings settings, bool isExact)
    {
        var graph = new PathGraph(problem.Edges, problem.From, problem.To);
        var first = graph.Find(byLength: isExact);
        var lowerBound = isExact || first.Items.Length <= 1 ? first.Cost : 0;
        var ant = new PathAnt(graph, new Rng(context.Seed), lowerBound);
        var colony = new AntColony(ant, new PathTrails(graph), settings, first);

        Item[] nodes = [.. graph.Names.Select((name, node) => new Item(node, name, DigestOf(graph, node)))];
        var search = new ItemSearch(colony, nodes, order => PathAlong(graph, order) ?? first, context.Adaptation);
        return new StaticSearch(search, nodes.Length, Check);

        Result Check(Candidate path)
        {
            var result = Verify(problem, [.. path.Items.Select(node => graph.Names[node])]);
            return result with { Note = AgreementNote(colony, path) };
        }
    }

    public static Result Verify(PathProblem problem, string[] path)
    {
        var lengths = problem.Edges.SelectMany(Directions).ToLookup(arc => (arc.From, arc.To), arc => arc.Length);
        (string From, string To)[] legs = [.. path.Zip(path.Skip(1))];

        List<string> violations = [];
        foreach (var (from, to) in legs.Where(leg => !lengths.Contains(leg)))
            violations.Add($"no edge leads from {Names.Quote(from)} to {Names.Quote(to)}");
        if (path.FirstOrDefault() != problem.From || path[^1] != problem.To)
            violations.Add($"the path does not lead from {Names.Quote(problem.From)} to {Names.Quote(problem.To)}");

        var length = legs.Sum(leg => lengths[leg].DefaultIfEmpty().Min());
        return new Result(problem.Kind, length, [.. violations]) { Path = path };
    }

    private static PathEdge[] Directions(PathEdge edge) =>
        edge.OneWay ? [edge] : [edge, edge with { From = edge.To, To = edge.From }];

    /// <summary>A warm start takes a node as changed if any of its arcs has.</summary>
    private static string DigestOf(PathGraph graph, int node) =>
        string.Join('\n', graph.Arcs[node].Select(arc => $"{graph.Names[arc.To]} {arc.Length}"));

    /// <summary>The nodes of a list up to the goal, if they are a path from the start.</summary>
    private static Candidate? PathAlong(PathGraph graph, int[] order)
    {
        var path = order[..(Array.IndexOf(order, graph.Goal) + 1)];
        var isPath =
            path[0] == graph.Start && path.Zip(path.Skip(1)).All(leg => graph.ArcOf(leg.First, leg.Second) >= 0);
        return isPath ? graph.Evaluate(path) : null;
    }

    private static string? AgreementNote(AntColony colony, Candidate path)
    {
        var ants = colony.LastIteration;
        if (ants.Length == 0)
            return null;
        var agreeing = ants.Count(ant => ant.Items.SequenceEqual(path.Items));
        return $"{agreeing} of the last {ants.Length} ants took this path";
    }
}
