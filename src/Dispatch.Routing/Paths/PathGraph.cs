using Dispatch.Colony;

namespace Dispatch.Routing.Paths;

/// <summary>An edge of a shortest-path problem, between two named nodes.</summary>
internal sealed record PathEdge(string From, string To, double Length, bool OneWay);

/// <summary>
/// A sparse graph with a start and a goal. Of several edges from one node to another, the shortest counts.
/// </summary>
internal sealed class PathGraph
{
    public PathGraph(IReadOnlyList<PathEdge> edges, string start, string goal)
    {
        Names = [.. edges.SelectMany(edge => new[] { edge.From, edge.To }).Append(start).Append(goal).Distinct()];
        var nodeOfName = Names.Index().ToDictionary(name => name.Item, name => name.Index);
        Start = nodeOfName[start];
        Goal = nodeOfName[goal];

        var reversed = edges.Where(edge => !edge.OneWay).Select(edge => edge with { From = edge.To, To = edge.From });
        var leaving = edges.Concat(reversed).Where(edge => edge.From != edge.To).ToLookup(edge => edge.From);
        Arcs = Array.ConvertAll(Names, name => ShortestToEachNode(leaving[name], nodeOfName));
    }

    /// <summary>Each node's name. A node is its index here.</summary>
    public string[] Names { get; }

    /// <summary>The arcs that leave each node.</summary>
    public (int To, double Length)[][] Arcs { get; }

    public int Start { get; }

    public int Goal { get; }

    /// <summary>The most arcs that leave one node.</summary>
    public int LargestDegree => Arcs.Max(arcs => arcs.Length);

    /// <summary>The index of an arc among those that leave its node, or -1.</summary>
    public int ArcOf(int from, int to) => Array.FindIndex(Arcs[from], arc => arc.To == to);

    /// <summary>A path with its length.</summary>
    public Candidate Evaluate(int[] path)
    {
        double length = 0;
        for (var at = 1; at < path.Length; at++)
            length += Arcs[path[at - 1]][ArcOf(path[at - 1], path[at])].Length;
        return new Candidate(path, length);
    }

    /// <summary>
    /// The shortest path, by Dijkstra's algorithm. Without <paramref name="byLength"/>, any path: the search is depth
    /// first and blind to length. Empty if there is none.
    /// </summary>
    public Candidate Find(bool byLength)
    {
        var cameFrom = new int?[Names.Length];
        var queue = new PriorityQueue<(int Node, int From), double>();
        queue.Enqueue((Start, Start), 0);
        while (cameFrom[Goal] is null && queue.TryDequeue(out var step, out var priority))
        {
            if (cameFrom[step.Node] is not null)
                continue;

            cameFrom[step.Node] = step.From;
            foreach (var (to, length) in Arcs[step.Node])
                queue.Enqueue((to, step.Node), byLength ? priority + length : priority - 1);
        }
        if (cameFrom[Goal] is null)
            return Evaluate([]);

        List<int> path = [Goal];
        while (path[^1] != Start)
            path.Add(cameFrom[path[^1]]!.Value);
        path.Reverse();
        return Evaluate([.. path]);
    }

    private static (int To, double Length)[] ShortestToEachNode(
        IEnumerable<PathEdge> edges,
        Dictionary<string, int> nodeOfName
    ) => [.. edges.GroupBy(edge => edge.To).Select(alike => (nodeOfName[alike.Key], alike.Min(edge => edge.Length)))];
}
