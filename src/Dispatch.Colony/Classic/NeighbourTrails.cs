using System.Runtime.CompilerServices;
using Dispatch.Colony.Trails;

namespace Dispatch.Colony.Classic;

/// <summary>
/// A classic colony's trails on the edges of a <see cref="TrailGraph"/>, which keeps them between rounds and adapts
/// them to changes. There may be several layers of rows, and columns after the neighbours' for a subclass's own use.
/// </summary>
internal abstract class NeighbourTrails : TrailTable
{
    private readonly TrailGraph graph;
    private readonly int[] neighbours;
    private readonly int slots;
    private readonly int layers;

    protected NeighbourTrails(TrailGraph graph, int size, bool isDirected, int layers = 1, int extraColumns = 0)
        : base(graph.Slots * layers, graph.Width + extraColumns, size)
    {
        this.graph = graph;
        this.layers = layers;
        slots = graph.Slots;
        IsDirected = isDirected;

        neighbours = new int[slots * graph.Width];
        foreach (var element in graph.Members)
        {
            var row = graph.Row(element);
            for (var at = 0; at < row.Length; at++)
                neighbours[element * graph.Width + at] = row[at].To;
        }
    }

    /// <summary>If false, the two directions of an edge are kept alike.</summary>
    public bool IsDirected { get; }

    public int CellsInALayer => slots * Width;

    public override double Density => (IsDirected ? 1.0 : 2.0) / Math.Clamp(Size - 1, 1, graph.Width);

    /// <summary>Nearest first, in the order of the row's cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Neighbours(int element) =>
        neighbours.AsSpan(element * graph.Width, graph.Row(element).Length);

    public int RowOf(int element, int layer = 0) => layer * slots + element;

    /// <summary>The cell of an edge, or -1 for an edge that is too long to have a trail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cell(int from, int to, int layer = 0)
    {
        var rank = Neighbours(from).IndexOf(to);
        return rank >= 0 ? RowOf(from, layer) * Width + rank : -1;
    }

    /// <summary>Copies the graph's trails into every layer.</summary>
    public void ReadGraph()
    {
        var levels = Relative;
        foreach (var element in graph.Members)
        {
            var row = graph.Row(element);
            for (var layer = 0; layer < layers; layer++)
            {
                for (var at = 0; at < row.Length; at++)
                    levels[RowOf(element, layer) * Width + at] = row[at].Trail;
            }
        }
        Relative = levels;
    }

    /// <summary>Copies the trails back. The graph has one layer, and gets the mean.</summary>
    public void WriteGraph()
    {
        foreach (var element in graph.Members)
        {
            var row = graph.Row(element);
            for (var at = 0; at < row.Length; at++)
            {
                float sum = 0;
                for (var layer = 0; layer < layers; layer++)
                    sum += Row(RowOf(element, layer))[at];
                row[at].Trail = Math.Clamp(sum / layers / Initial, TrailUpdate.Floor, 1 / TrailUpdate.Floor);
            }
        }
    }

    /// <summary>Lists the edge's cell, and that of its reverse unless trails are directed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void ListEdge(int from, int to, List<int> cells, int layer = 0)
    {
        var forward = Cell(from, to, layer);
        if (forward >= 0)
            cells.Add(forward);
        if (IsDirected)
            return;

        var backward = Cell(to, from, layer);
        if (backward >= 0)
            cells.Add(backward);
    }
}
