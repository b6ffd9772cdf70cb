using Dispatch.Formats;

namespace Dispatch.Pictures;

/// <summary>A path through the part of its graph that lies around it, and its legs as bars.</summary>
internal static class PathMap
{
    private const int MostNodes = 250;
    private const int MostNamedNodes = 60;

    public static void Draw(SvgSheet sheet, PathProblem problem, string[] path)
    {
        var arcs = problem
            .Edges.SelectMany(edge =>
                (Arc[])[new(edge.From, edge.To, edge.Length, true), new(edge.To, edge.From, edge.Length, !edge.OneWay)]
            )
            .ToLookup(arc => arc.From);
        if (path.Length <= MostNodes)
            DrawGraph(sheet, Around([problem.From, .. path, problem.To], arcs), arcs, path);
        RouteMap.DrawLegs(
            sheet,
            [
                .. path.Zip(path.Skip(1), (from, to) =>
                    arcs[from].Where(arc => arc.To == to && arc.IsOpen).Select(arc => arc.Length).DefaultIfEmpty().Min()
                ),
            ]
        );
    }

    /// <summary>Numbers the nodes that are the fewest edges away.</summary>
    private static OrderedDictionary<string, int> Around(string[] path, ILookup<string, Arc> arcs)
    {
        OrderedDictionary<string, int> nodes = [];
        foreach (var node in path)
            nodes.TryAdd(node, nodes.Count);
        for (var at = 0; at < nodes.Count; at++)
        {
            foreach (var arc in arcs[nodes.GetAt(at).Key].TakeWhile(_ => nodes.Count < MostNodes))
                nodes.TryAdd(arc.To, nodes.Count);
        }
        return nodes;
    }

    private static void DrawGraph(
        SvgSheet sheet,
        OrderedDictionary<string, int> nodes,
        ILookup<string, Arc> arcs,
        string[] path
    )
    {
        Arc[] shown = [.. nodes.Keys.SelectMany(node => arcs[node]).Where(arc => nodes.ContainsKey(arc.To))];
        var theme = sheet.Theme;
        var dots = MatrixLayout.Of(Distances(nodes, shown));
        sheet.Heading(
            "Layout",
            nodes.Count < arcs.Count
                ? $"The {nodes.Count} nodes nearest to the path, of {arcs.Count:#,0}"
                : "Nodes that are near in the graph are drawn near"
        );
        var frame = new Frame(sheet, dots);
        foreach (var arc in shown.Where(arc => nodes[arc.From] < nodes[arc.To]))
            sheet.Line([At(arc.From), At(arc.To)], theme.Muted, 0.8, opacity: 0.4);
        sheet.Line(path.Select(At), theme.ColourOf(0), 3);
        foreach (var node in nodes.Keys)
        {
            var isOnPath = path.Contains(node);
            sheet.Circle(At(node), isOnPath ? 5 : 2.5, isOnPath ? theme.ColourOf(0) : theme.Muted, node);
            if (nodes.Count <= MostNamedNodes || (isOnPath && path.Length <= MostNamedNodes))
                sheet.Label(At(node) with { Y = At(node).Y - 13 }, node);
        }

        Dot At(string node) => frame[dots[nodes[node]]];
    }

    /// <summary>Floyd and Warshall's method.</summary>
    private static double[][] Distances(OrderedDictionary<string, int> nodes, Arc[] arcs)
    {
        double[][] rows = [.. nodes.Select(_ => Enumerable.Repeat(double.PositiveInfinity, nodes.Count).ToArray())];
        foreach (var (from, to, length, _) in arcs)
            rows[nodes[from]][nodes[to]] = Math.Min(rows[nodes[from]][nodes[to]], length);
        for (var via = 0; via < rows.Length; via++)
        {
            foreach (var row in rows)
            {
                for (var to = 0; to < row.Length; to++)
                    row[to] = Math.Min(row[to], row[via] + rows[via][to]);
            }
        }
        return rows;
    }

    /// <summary>An edge in one direction, which a one-way edge has closed.</summary>
    private sealed record Arc(string From, string To, double Length, bool IsOpen);
}
