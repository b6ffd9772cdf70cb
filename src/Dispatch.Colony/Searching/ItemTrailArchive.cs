using System.Text;
using Dispatch.Colony.Classic;

namespace Dispatch.Colony.Searching;

/// <summary>
/// <see cref="ItemTrails"/> as bytes. Rows and columns are labelled by the items' names, so that they can be matched to
/// a changed problem.
/// </summary>
internal sealed class ItemTrailArchive(ItemTrails table, Item[] items)
{
    // Levels are saved as 16-bit floats, and these bounds keep them positive and finite.
    private const float LeastLevel = 1e-4f;
    private const float MostLevel = 6e4f;

    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        WriteLabels(writer, RowLabels());
        WriteLabels(writer, ColumnLabels());
        foreach (var level in table.Relative)
            writer.Write((Half)Math.Clamp(level, LeastLevel, MostLevel));
        return bytes.ToArray();
    }

    /// <summary>
    /// A relative level for each cell of the table, which is 1 where none was saved. Null if the bytes cannot be read.
    /// </summary>
    public float[]? Load(byte[] archive)
    {
        var levels = new float[table.Levels.Length];
        Array.Fill(levels, 1);

        using var reader = new BinaryReader(new MemoryStream(archive), Encoding.UTF8);
        try
        {
            var rows = MatchLabels(reader, RowLabels());
            var columns = MatchLabels(reader, ColumnLabels());
            foreach (var row in rows)
            {
                foreach (var column in columns)
                {
                    var level = (float)reader.ReadHalf();
                    if (level > 0 && row >= 0 && column >= 0)
                        levels[row * table.Width + column] = level;
                }
            }
            return levels;
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            return null;
        }
    }

    private static void WriteLabels(BinaryWriter writer, string[] labels)
    {
        writer.Write(labels.Length);
        Array.ForEach(labels, writer.Write);
    }

    /// <summary>The index in <paramref name="labels"/> of each saved label, or -1 if it has gone.</summary>
    private static List<int> MatchLabels(BinaryReader reader, string[] labels)
    {
        Dictionary<string, int> indexOf = [];
        foreach (var (index, label) in labels.Index())
            indexOf.TryAdd(label, index);

        List<int> matches = [];
        for (var left = reader.ReadInt32(); left > 0; left--)
            matches.Add(indexOf.GetValueOrDefault(reader.ReadString(), -1));
        return matches;
    }

    private string[] RowLabels() => Labels(table.Levels.Length / Math.Max(1, table.Width), table.RowsAreItems);

    private string[] ColumnLabels() => Labels(table.Width, table.ColumnsAreItems);

    private string[] Labels(int count, bool areItems) =>
        [.. Enumerable.Range(0, count).Select(index => Label(index, areItems))];

    /// <summary><c>#N</c> for a position, <c>=NAME</c> for an item, and <c>+N</c> for a row after the items'.</summary>
    private string Label(int index, bool areItems)
    {
        if (!areItems)
            return $"#{index}";
        return index < items.Length ? $"={items[index].Name}" : $"+{index - items.Length}";
    }
}
