using Dispatch.Colony.Classic;

namespace Dispatch.Routing.Paths;

/// <summary>Trails for a shortest path: a row for each node, and a cell for each arc that leaves it.</summary>
internal sealed class PathTrails(PathGraph graph)
    : ItemTrails(graph.Names.Length, graph.LargestDegree, graph.Names.Length)
{
    public override bool RowsAreItems => true;

    public override bool ColumnsAreItems => false;

    public override IEnumerable<(int Row, int Column)> Decisions(int[] items) =>
        items.Zip(items.Skip(1), (from, to) => (from, graph.ArcOf(from, to)));
}
