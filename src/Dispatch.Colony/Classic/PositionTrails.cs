namespace Dispatch.Colony.Classic;

/// <summary>
/// Position × item: how good it is to have this item here. With fewer rows than positions, neighbouring positions share
/// one.
/// </summary>
internal class PositionTrails(int count, int mostRows = int.MaxValue)
    : ItemTrails(Math.Min(count, mostRows), count, count)
{
    public override bool RowsAreItems => false;

    public int RowOf(int position) => (int)((long)position * Math.Min(Size, mostRows) / Size);

    public override IEnumerable<(int Row, int Column)> Decisions(int[] items) =>
        items.Select((item, position) => (RowOf(position), item));
}
