using Dispatch.Contracts.Reading;
using Dispatch.Formats.Problems;
using Dispatch.Routing.Paths;

namespace Dispatch.Formats.Instances;

/// <summary>Reads a shortest-path problem: <c>{"from","to","edges":[{"from","to","length","oneWay"}]}</c>.</summary>
internal static class PathReader
{
    /// <summary>Trails take a row for each node, as long as the busiest node needs.</summary>
    private const double MostTrailCells = 2e7;

    public static PathProblem Read(JsonValue root) => root.Object(ReadProblem);

    private static PathProblem ReadProblem(JsonFields fields)
    {
        var edges = fields.Required("edges").List(edge => edge.Object(ReadEdge));
        var degrees = edges.SelectMany(edge => new[] { edge.From, edge.To }).CountBy(node => node).ToDictionary();
        var highestDegree = degrees.Values.DefaultIfEmpty().Max();
        if ((double)degrees.Count * highestDegree > MostTrailCells)
        {
            fields.Fail(
                "edges",
                $"{degrees.Count} nodes, with {highestDegree} edges at the busiest, are too many; "
                    + $"their product may be {MostTrailCells:0}"
            );
        }

        return new PathProblem(edges, ReadEnd("from"), ReadEnd("to")) { IsOwnFormat = true };

        string ReadEnd(string name)
        {
            var node = fields.Required(name).Id();
            if (fields.Owner.ErrorCount == 0 && !degrees.ContainsKey(node))
                fields.Fail(name, $"no edge has the node {Names.Quote(node)}");
            return node;
        }
    }

    private static PathEdge ReadEdge(JsonFields fields) =>
        new(
            fields.Required("from").Id(),
            fields.Required("to").Id(),
            fields.Required("length").Number(),
            fields["oneWay"]?.Flag() ?? false
        );
}
