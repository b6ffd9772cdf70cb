using Dispatch.Colony;

namespace Dispatch.Routing;

internal sealed record PathEdge(string From, string To, double Length, bool OneWay);

/// <summary>A sparse graph with a start and a goal. Of several edges from one node to another, the shortest counts.</summary>
internal sealed class PathGraph
{
    public PathGraph(IReadOnlyList<PathEdge> edges, string start, string goal)
    {
        Names = [.. edges.SelectMany(edge => new[] { edge.From, edge.To }).Append(start).Append(goal).Distinct()];
        var numbers = Names.Index().ToDictionary(name => name.Item, name => name.Index);
        var arcs = edges
            .Concat(edges.Where(edge => !edge.OneWay).Select(edge => edge with { From = edge.To, To = edge.From }))
            .Where(edge => edge.From != edge.To)
            .ToLookup(edge => edge.From);
        Arcs = Array.ConvertAll(Names, name =>
            arcs[name]
                .GroupBy(edge => edge.To)
                .Select(alike => (numbers[alike.Key], alike.Min(edge => edge.Length)))
                .ToArray()
        );
        Start = numbers[start];
        Goal = numbers[goal];
    }

    public string[] Names { get; }

    public (int To, double Length)[][] Arcs { get; }

    public int Start { get; }

    public int Goal { get; }

    public int ArcOf(int from, int to) => Array.FindIndex(Arcs[from], arc => arc.To == to);

    public Candidate Rate(int[] path) =>
        new(path, path.Zip(path.Skip(1)).Sum(leg => Arcs[leg.First][ArcOf(leg.First, leg.Second)].Length));

    /// <summary>By Dijkstra's method. Without <paramref name="byLength"/>, any path: the walk is depth first and blind to length. Empty if there is none.</summary>
    public Candidate Find(bool byLength)
    {
        var cameFrom = new int?[Names.Length];
        var queue = new PriorityQueue<(int Node, int From), double>([((Start, Start), 0)]);
        while (cameFrom[Goal] is null && queue.TryDequeue(out var step, out var reach))
        {
            if (cameFrom[step.Node] is not null)
                continue;
            cameFrom[step.Node] = step.From;
            foreach (var (to, length) in Arcs[step.Node])
                queue.Enqueue((to, step.Node), byLength ? reach + length : reach - 1);
        }
        List<int> path = cameFrom[Goal] is null ? [] : [Goal];
        while (path.Count > 0 && path[^1] != Start)
            path.Add(cameFrom[path[^1]]!.Value);
        path.Reverse();
        return Rate([.. path]);
    }
}
