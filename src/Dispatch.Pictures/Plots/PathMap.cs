using Dispatch.Formats.Problems;
using Dispatch.Pictures.Drawing;

namespace Dispatch.Pictures.Plots;

/// <summary>A path through the part of its graph that lies around it, and its legs as bars.</summary>
internal static class PathMap
{
    private const int MaxNodes = 250;
    private const int MaxNamedNodes = 60;
    private const double LabelRise = 13;

    public static void Draw(SvgSheet sheet, PathProblem problem, string[] path)
    {
        var arcs = ArcsByTail(problem);
        if (path.Length <= MaxNodes)
            DrawGraph(sheet, NodesAround([problem.From, .. path, problem.To], arcs), arcs, path);
        LegChart.Draw(sheet, [.. path.Zip(path.Skip(1), (from, to) => ShortestArc(arcs[from], to))]);
    }

    private static ILookup<string, Arc> ArcsByTail(PathProblem problem)
    {
        List<Arc> arcs = [];
        foreach (var edge in problem.Edges)
        {
            arcs.Add(new Arc(edge.From, edge.To, edge.Length, IsOpen: true));
            arcs.Add(new Arc(edge.To, edge.From, edge.Length, IsOpen: !edge.OneWay));
        }
        return arcs.ToLookup(arc => arc.From);
    }

    private static double ShortestArc(IEnumerable<Arc> arcs, string to) =>
        arcs.Where(arc => arc.To == to && arc.IsOpen).Select(arc => arc.Length).DefaultIfEmpty().Min();

    /// <summary>Numbers the nodes that are the fewest edges from the path, by breadth-first search.</summary>
    private static OrderedDictionary<string, int> NodesAround(string[] path, ILookup<string, Arc> arcs)
    {
        OrderedDictionary<string, int> nodes = [];
        foreach (var node in path)
            nodes.TryAdd(node, nodes.Count);

        for (var next = 0; next < nodes.Count; next++)
        {
            foreach (var arc in arcs[nodes.GetAt(next).Key])
            {
                if (nodes.Count >= MaxNodes)
                    return nodes;
                nodes.TryAdd(arc.To, nodes.Count);
            }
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
        var theme = sheet.Theme;
        var pathColour = theme.ColourOf(0);
        Arc[] shown = [.. nodes.Keys.SelectMany(node => arcs[node]).Where(arc => nodes.ContainsKey(arc.To))];
        var points = MatrixLayout.Of(AllPairsDistances(nodes, shown));

        var note =
            nodes.Count < arcs.Count
                ? $"The {nodes.Count} nodes nearest to the path, of {arcs.Count:#,0}"
                : "Nodes that are near in the graph are drawn near";
        sheet.Heading("Layout", note);
        var frame = new MapFrame(sheet, points);

        foreach (var arc in shown.Where(arc => nodes[arc.From] < nodes[arc.To]))
            sheet.Line([PositionOf(arc.From), PositionOf(arc.To)], theme.Muted, width: 0.8, opacity: 0.4);
        sheet.Line(path.Select(PositionOf), pathColour, width: 3);

        foreach (var node in nodes.Keys)
        {
            var position = PositionOf(node);
            var isOnPath = path.Contains(node);
            sheet.Circle(position, radius: isOnPath ? 5 : 2.5, isOnPath ? pathColour : theme.Muted, node);
            if (nodes.Count <= MaxNamedNodes || (isOnPath && path.Length <= MaxNamedNodes))
                sheet.Label(position with { Y = position.Y - LabelRise }, node);
        }

        Point2D PositionOf(string node) => frame.ToSheet(points[nodes[node]]);
    }

    /// <summary>Floyd and Warshall's method.</summary>
    private static double[][] AllPairsDistances(OrderedDictionary<string, int> nodes, Arc[] arcs)
    {
        double[][] rows = [.. nodes.Select(_ => Enumerable.Repeat(double.PositiveInfinity, nodes.Count).ToArray())];
        foreach (var arc in arcs)
        {
            var from = nodes[arc.From];
            var to = nodes[arc.To];
            rows[from][to] = Math.Min(rows[from][to], arc.Length);
        }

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

    /// <summary>An edge in one direction. The way back along a one-way edge is closed.</summary>
    private sealed record Arc(string From, string To, double Length, bool IsOpen);
}
