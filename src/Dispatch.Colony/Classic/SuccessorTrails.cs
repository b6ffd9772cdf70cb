namespace Dispatch.Colony.Classic;

/// <summary>Item × item: how good it is to have one straight after another. The last row is the start.</summary>
internal class SuccessorTrails(int count) : ItemTrails(count + 1, count, count)
{
    public override bool RowsAreItems => true;

    private int StartRow => Width;

    public override IEnumerable<(int Row, int Column)> Decisions(int[] items) =>
        items.Select((item, at) => (at == 0 ? StartRow : items[at - 1], item));
}
