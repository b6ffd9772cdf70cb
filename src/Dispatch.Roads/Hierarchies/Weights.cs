using System.Runtime.CompilerServices;
using Dispatch.Roads.Graphs;
using Dispatch.Roads.Traffic;

namespace Dispatch.Roads.Hierarchies;

/// <summary>
/// A hierarchy customised for some frozen traffic. It never changes: other traffic makes another one, which shares the
/// matrices of all cells that hold none of the difference.
/// </summary>
internal sealed class Weights
{
    private readonly Shortcuts[] cells;
    private readonly LabelStore labels;

    /// <summary>For the empty road.</summary>
    public Weights(Hierarchy hierarchy)
        : this(hierarchy, new FrozenTraffic(hierarchy.Graph), new Shortcuts[hierarchy.Cells.Length]) { }

    /// <summary>Customises the cells that have no matrix.</summary>
    private Weights(Hierarchy hierarchy, FrozenTraffic traffic, Shortcuts[] cells)
    {
        Hierarchy = hierarchy;
        Traffic = traffic;
        this.cells = cells;
        labels = new LabelStore(this);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            if (cells[cell].Values is null)
                cells[cell] = Customise(cell);
        }
    }

    public Hierarchy Hierarchy { get; }

    public FrozenTraffic Traffic { get; }

    public Shortcuts this[int cell] => cells[cell];

    /// <summary>Starts from whichever known weights are most like those wanted, and may return just those.</summary>
    public static Weights For(FrozenTraffic traffic, Weights[] known)
    {
        // Those with about as many arcs come first, so that the comparison with the others can soon be given up.
        var nearest = known[0];
        List<int>? changedArcs = null;
        foreach (var weights in known.Distinct().OrderBy(other => Math.Abs(other.Traffic.ArcCount - traffic.ArcCount)))
        {
            if (traffic.ArcsUnlike(weights.Traffic, fewerThan: changedArcs?.Count ?? int.MaxValue) is not { } unlike)
                continue;
            nearest = weights;
            changedArcs = unlike;
        }
        if (changedArcs!.Count == 0)
            return nearest;

        // An arc's turns lie in the leaf at its head, and the arc itself in some cell above that.
        var hierarchy = nearest.Hierarchy;
        Shortcuts[] cells = [.. nearest.cells];
        foreach (var arc in changedArcs)
        {
            var cell = hierarchy.LeafOfJunction[hierarchy.Graph.Map.HeadOf(arc)];
            for (; cell >= 0 && cells[cell].Values is not null; cell = hierarchy.Cells[cell].Parent)
                cells[cell] = default;
        }
        return new Weights(hierarchy, traffic, cells);
    }

    public double CostOf(StreetPlace from, StreetPlace to) => from.IsAt(to) ? 0 : MeetingOf(from, to).LeastCost();

    public LegEnd EndAt(StreetPlace place) => new(place, place.Street, labels.Of(place));

    public double CostOf(in LegEnd from, in LegEnd to) =>
        from.Street == to.Street
            ? CostOf(from.Place, to.Place)
            : new Meeting(this, from.Place, from.Label, to.Place, to.Label).LeastCost();

    /// <summary>Null if there is no way.</summary>
    public StreetPath? PathOf(StreetPlace from, StreetPlace to)
    {
        var vertices = from.IsAt(to) ? [] : MeetingOf(from, to).Vertices();
        return vertices is null ? null : StreetPath.Along(Hierarchy.Graph, from, to, vertices);
    }

    private Meeting MeetingOf(StreetPlace from, StreetPlace to) => new(this, from, labels.Of(from), to, labels.Of(to));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Shortcuts Customise(int number)
    {
        var cell = Hierarchy.Cells[number];
        var rows = Hierarchy.Rows[number];
        var width = Hierarchy.Columns[number].Length;
        var matrix = new Shortcuts(GC.AllocateUninitializedArray<double>(rows.Length * width + cell.Pivots), width);
        matrix.Values.AsSpan().Fill(Cost.NoWay);
        if (cell.IsLeaf)
        {
            EnterTurns(matrix, number);
        }
        else
        {
            EnterHalf(matrix, cell.Left);
            EnterHalf(matrix, cell.Right);
        }

        for (var pivot = 0; pivot < cell.Pivots; pivot++)
        {
            var through = Traffic.CostOf(Hierarchy.Graph.ArcOf(rows[pivot]));
            matrix.Through(pivot) = through;
            var onward = matrix.Row(pivot)[(pivot + 1)..];
            for (var row = pivot + 1; row < rows.Length; row++)
            {
                var pastPivot = matrix[row, pivot] + through;
                if (pastPivot < Cost.NoWay)
                    MinPlus.Relax(matrix.Row(row)[(pivot + 1)..], onward, pastPivot);
            }
        }
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnterTurns(Shortcuts matrix, int leaf)
    {
        var graph = Hierarchy.Graph;
        var rows = Hierarchy.Rows[leaf];
        var columns = Hierarchy.Columns[leaf];
        for (var row = 0; row < rows.Length; row++)
        {
            foreach (var turn in graph.Turns[rows[row]])
                matrix[row, columns.IndexOf(turn.To)] = Traffic.CostOfDelay(graph.ArcOf(rows[row]), turn.Delay);
        }
    }

    /// <summary>Copies the costs across a half, from each vertex that enters it to each that leaves it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnterHalf(Shortcuts matrix, int half)
    {
        var pivots = Hierarchy.Cells[half].Pivots;
        var rows = Hierarchy.RowsAbove[half];
        var columns = Hierarchy.ColumnsAbove[half];
        for (var row = 0; row < rows.Length; row++)
        {
            var across = cells[half].Row(pivots + row)[pivots..];
            var target = matrix.Row(rows[row]);
            for (var column = 0; column < columns.Length; column++)
                target[columns[column]] = across[column];
        }
    }
}
