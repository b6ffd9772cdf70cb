namespace Dispatch.Colony.Classic;

/// <summary>
/// Trails for problems whose solution is a list of the items 0 to n − 1. Rows, columns or both stand for the items.
/// </summary>
internal abstract class ItemTrails(int rows, int width, int count) : TrailTable(rows, width, count)
{
    /// <summary>
    /// The first n rows stand for the items. Other rows, such as positions, are matched by number on a warm start.
    /// </summary>
    public abstract bool RowsAreItems { get; }

    public virtual bool ColumnsAreItems => true;

    /// <summary>The row and column of each decision in a solution.</summary>
    public abstract IEnumerable<(int Row, int Column)> Decisions(int[] items);

    protected override void ListCells(int[] items, List<int> cells)
    {
        foreach (var (row, column) in Decisions(items))
            cells.Add(row * Width + column);
    }
}
