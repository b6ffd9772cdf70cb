using System.Text;

namespace Dispatch.Colony;

/// <summary>A classic colony on a problem whose solution is a list of items, such as jobs in sequence or objects by place.</summary>
/// <param name="colony">Its trails are <see cref="ItemTrails"/>.</param>
/// <param name="items">With the codes 0 to n − 1, in order.</param>
/// <param name="mend">Makes a valid solution that keeps as close as it can to a list of all the items, each once, in any order.</param>
/// <param name="adaptation">How trails forget on a warm start.</param>
internal sealed class ItemSearch(AntColony colony, Item[] items, Func<int[], Candidate> mend, Adaptation adaptation)
    : ISearch
{
    private const int Neighbours = 8;
    private readonly ItemTrails table = (ItemTrails)colony.Trails;

    public AntColony Classic => colony;

    public int AntsInAnIteration => colony.Ants;

    public Candidate Best => colony.Best;

    public Candidate Latest => colony.Latest;

    public float[] Trails
    {
        get => table.Relative;
        set => table.Relative = value;
    }

    public IEnumerable<Item> Items => items;

    /// <summary>For a problem in which many lists are the same solution, and the trails' own decisions would make them look different.</summary>
    public Func<int[], IEnumerable<(int, int)>>? TraitsOf { get; init; }

    public void Run(Budget budget) => colony.Run(budget);

    public void Adopt(Candidate other) => colony.Adopt(other);

    public IEnumerable<(int, int)> Traits(int[] items) => TraitsOf?.Invoke(items) ?? table.Decisions(items);

    public byte[] SaveTrails()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        foreach (var labels in new[] { RowLabels(), ColumnLabels() })
        {
            writer.Write(labels.Length);
            Array.ForEach(labels, writer.Write);
        }
        foreach (var level in table.Relative)
            writer.Write((Half)Math.Clamp(level, 1e-4f, 6e4f));
        return bytes.ToArray();
    }

    public void Resume(Memory memory)
    {
        var start = mend([.. memory.Items.Union(Enumerable.Range(0, items.Length))]);
        colony.Adopt(start);
        if (ReadTrails(memory.Trails) is not { } levels)
            return;
        var gamma = ResetValues(levels, start.Items, memory.Disturbed);
        foreach (var item in memory.Changed)
            gamma[item] = 1;
        for (var cell = 0; cell < levels.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, table.Width);
            float? ofRow = table.RowsAreItems && row < items.Length ? gamma[row] : null;
            float? ofColumn = table.ColumnsAreItems ? gamma[column] : null;
            levels[cell] += (1 - levels[cell]) * ((ofRow + ofColumn) / 2 ?? ofRow ?? ofColumn ?? 0);
        }
        table.Relative = levels;
    }

    private string[] RowLabels() => Labels(table.Levels.Length / Math.Max(1, table.Width), table.RowsAreItems);

    private string[] ColumnLabels() => Labels(table.Width, table.ColumnsAreItems);

    private string[] Labels(int count, bool areItems) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(at =>
                    !areItems ? $"#{at}"
                    : at < items.Length ? $"={items[at].Name}"
                    : $"+{at - items.Length}"
                ),
        ];

    private float[]? ReadTrails(byte[] archive)
    {
        var levels = new float[table.Levels.Length];
        Array.Fill(levels, 1);
        using var reader = new BinaryReader(new MemoryStream(archive), Encoding.UTF8);
        try
        {
            var rows = Match(RowLabels());
            var columns = Match(ColumnLabels());
            foreach (var row in rows)
            {
                foreach (var column in columns)
                {
                    if ((float)reader.ReadHalf() is > 0 and var level && row >= 0 && column >= 0)
                        levels[row * table.Width + column] = level;
                }
            }
            return levels;
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            return null;
        }

        List<int> Match(string[] labels)
        {
            var places = labels
                .Index()
                .DistinctBy(label => label.Item)
                .ToDictionary(label => label.Item, label => label.Index);
            List<int> matches = [];
            for (var left = reader.ReadInt32(); left > 0; left--)
                matches.Add(places.GetValueOrDefault(reader.ReadString(), -1));
            return matches;
        }
    }

    /// <summary>Items have no distances, so they count as near when they stand near each other in the solution, and as tied by the trail that would bring them together.</summary>
    private float[] ResetValues(float[] levels, int[] solution, HashSet<int> disturbed)
    {
        var line = new Line(new int[items.Length]);
        foreach (var (at, item) in solution.Index())
            line.Positions[item] = at;
        var graph = new TrailGraph(line, Neighbours);
        foreach (var item in items)
            graph.Add(item.Code);
        graph.Settle();
        foreach (
            var item in table is PositionTrails or { RowsAreItems: true, ColumnsAreItems: true } ? graph.Members : []
        )
        {
            foreach (ref var edge in graph.Row(item))
                edge.Trail = levels[
                    ((table as PositionTrails)?.RowOf(line.Positions[item]) ?? item) * table.Width + edge.To
                ];
        }
        return adaptation.ResetValues(graph, disturbed);
    }

    private sealed record Line(int[] Positions) : ISpace
    {
        public bool HasCoordinates => true;

        public double Distance(int a, int b) => Math.Abs(Positions[a] - Positions[b]);

        public double Remoteness(int a, int b) => Distance(a, b);

        public double Coordinate(int element, int axis) => axis == 0 ? Positions[element] : 0;
    }
}
