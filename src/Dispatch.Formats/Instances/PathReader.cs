using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Formats;

internal sealed record PathProblem(PathEdge[] Edges, string From, string To) : StaticProblem("path");

/// <summary>A shortest-path problem: <c>{"from","to","edges":[{"from","to","length","oneWay"}]}</c>.</summary>
internal static class PathReader
{
    /// <summary>Trails take a row for each node, as long as the busiest node needs.</summary>
    private const double MostCells = 2e7;

    public static PathProblem Read(JsonValue root) =>
        root.Object(fields =>
        {
            var edges = fields
                .Required("edges")
                .List(item =>
                    item.Object(edge => new PathEdge(
                        edge.Required("from").Id(),
                        edge.Required("to").Id(),
                        edge.Required("length").Number(),
                        edge["oneWay"]?.Flag() ?? false
                    ))
                );
            var degrees = edges.SelectMany(edge => new[] { edge.From, edge.To }).CountBy(node => node).ToDictionary();
            var busiest = degrees.Values.DefaultIfEmpty().Max();
            if ((double)degrees.Count * busiest > MostCells)
                fields.Fail(
                    "edges",
                    $"{degrees.Count} nodes, with {busiest} edges at the busiest, are too many; their product may be {MostCells:0}"
                );
            return new PathProblem(edges, End("from"), End("to")) { IsOwnFormat = true };

            string End(string name)
            {
                var node = fields.Required(name).Id();
                if (root.ErrorCount == 0 && !degrees.ContainsKey(node))
                    fields.Fail(name, $"no edge has the node {Names.Quote(node)}");
                return node;
            }
        });
}
