using Dispatch.Colony.Classic;
using Dispatch.Colony.Trails;

namespace Dispatch.Colony.Searching;

/// <summary>
/// A classic colony on a problem whose solution is a list of items, such as jobs in sequence or objects by place.
/// </summary>
/// <param name="colony">Its trails are <see cref="ItemTrails"/>.</param>
/// <param name="items">With the codes 0 to n − 1, in order.</param>
/// <param name="repair">
/// Makes a valid solution that keeps as close as it can to a list of all the items, each once, in any order.
/// </param>
/// <param name="adaptation">How trails forget on a warm start.</param>
internal sealed class ItemSearch(AntColony colony, Item[] items, Func<int[], Candidate> repair, Adaptation adaptation)
    : ISearch
{
    /// <summary>How many items around each one count as its neighbours when trails forget.</summary>
    private const int Neighbours = 8;

    private readonly ItemTrails table = (ItemTrails)colony.Trails;

    public AntColony Classic => colony;

    public int AntsInAnIteration => colony.Ants;

    public Candidate Best => colony.Best;

    public Candidate IterationBest => colony.IterationBest;

    public float[] Trails
    {
        get => table.Relative;
        set => table.Relative = value;
    }

    public IEnumerable<Item> Items => items;

    /// <summary>
    /// For a problem in which many lists are the same solution, and the trails' own decisions would make them look
    /// different.
    /// </summary>
    public Func<int[], IEnumerable<(int, int)>>? DecisionsOf { get; init; }

    public void Run(Budget budget) => colony.Run(budget);

    public void Adopt(Candidate other) => colony.Adopt(other);

    public IEnumerable<(int, int)> Decisions(int[] items) => DecisionsOf?.Invoke(items) ?? table.Decisions(items);

    public byte[] SaveTrails() => new ItemTrailArchive(table, items).Save();

    public void Resume(WarmStart memory)
    {
        var start = repair([.. memory.Items.Union(Enumerable.Range(0, items.Length))]);
        colony.Adopt(start);
        if (new ItemTrailArchive(table, items).Load(memory.Trails) is not { } levels)
            return;

        var gamma = adaptation.ResetValues(NeighbourGraph(levels, start.Items), memory.Disturbed);
        foreach (var item in memory.Changed)
            gamma[item] = 1;

        for (var cell = 0; cell < levels.Length; cell++)
            levels[cell] += (1 - levels[cell]) * ResetValueOf(cell, gamma);
        table.Relative = levels;
    }

    /// <summary>The mean reset value of the items that the cell's row and column stand for.</summary>
    private float ResetValueOf(int cell, float[] gamma)
    {
        var (row, column) = Math.DivRem(cell, table.Width);
        var isRowAnItem = table.RowsAreItems && row < items.Length;
        return (isRowAnItem, table.ColumnsAreItems) switch
        {
            (true, true) => (gamma[row] + gamma[column]) / 2,
            (true, false) => gamma[row],
            (false, true) => gamma[column],
            (false, false) => 0,
        };
    }

    /// <summary>
    /// Items have no distances, so they count as near when they stand near each other in the solution, and as tied by
    /// the trail that would bring them together.
    /// </summary>
    private TrailGraph NeighbourGraph(float[] levels, int[] solution)
    {
        var positions = new int[items.Length];
        foreach (var (position, item) in solution.Index())
            positions[item] = position;

        var graph = new TrailGraph(new SequenceSpace(positions), Neighbours);
        foreach (var item in items)
            graph.Add(item.Code);
        graph.ConnectAdded();

        var trailsTieItems = table is PositionTrails or { RowsAreItems: true, ColumnsAreItems: true };
        if (!trailsTieItems)
            return graph;

        foreach (var item in graph.Members)
        {
            var row = table is PositionTrails byPosition ? byPosition.RowOf(positions[item]) : item;
            foreach (ref var edge in graph.Row(item))
                edge.Trail = levels[row * table.Width + edge.To];
        }
        return graph;
    }

    /// <summary>Items on a line, each at its position in a solution.</summary>
    private sealed record SequenceSpace(int[] Positions) : ISpace
    {
        public bool HasCoordinates => true;

        public double Distance(int a, int b) => Math.Abs(Positions[a] - Positions[b]);

        public double Remoteness(int a, int b) => Distance(a, b);

        public double Coordinate(int element, int axis) => axis == 0 ? Positions[element] : 0;
    }
}
