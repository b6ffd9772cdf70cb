namespace Dispatch.Colony;

/// <summary>Trails for problems whose solution is a list of the items 0 to n − 1. Rows, columns or both stand for the items.</summary>
internal abstract class ItemTrails(int rows, int width, int count) : TrailTable(rows, width, count)
{
    /// <summary>The first n rows stand for the items. Other rows, such as positions, are matched by number on a warm start.</summary>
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

/// <summary>Position × item: how good it is to have this item here. With fewer rows than positions, neighbouring positions share one.</summary>
internal class PositionTrails(int count, int mostRows = int.MaxValue)
    : ItemTrails(Math.Min(count, mostRows), count, count)
{
    public override bool RowsAreItems => false;

    public int RowOf(int position) => (int)((long)position * Math.Min(Size, mostRows) / Size);

    public override IEnumerable<(int Row, int Column)> Decisions(int[] items) =>
        items.Select((item, position) => (RowOf(position), item));
}

/// <summary>Item × item: how good it is to have one straight after another. The last row is the start.</summary>
internal class SuccessorTrails(int count) : ItemTrails(count + 1, count, count)
{
    public override bool RowsAreItems => true;

    public override IEnumerable<(int Row, int Column)> Decisions(int[] items) =>
        items.Select((item, at) => (at == 0 ? Width : items[at - 1], item));
}
