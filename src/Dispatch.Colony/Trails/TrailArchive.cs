using System.Text;

namespace Dispatch.Colony.Trails;

/// <summary>Trails as bytes, keyed by the elements' names, so that they outlive the slots of one process.</summary>
internal static class TrailArchive
{
    private const int Format = 1;

    /// <summary>Ends a row. A neighbour is written as its index among the names, plus 1.</summary>
    private const int EndOfRow = 0;

    /// <summary>No update leaves a trail this strong, so bytes that hold one are damaged.</summary>
    private const float ImpossibleTrail = 1e6f;

    public static byte[] Save(TrailGraph graph, Func<int, string> nameOf)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(Format);

        var indexOfSlot = new int[graph.Slots];
        writer.Write(graph.Members.Length);
        for (var index = 0; index < graph.Members.Length; index++)
        {
            indexOfSlot[graph.Members[index]] = index;
            writer.Write(nameOf(graph.Members[index]));
        }

        foreach (var element in graph.Members)
            WriteRow(writer, graph.Row(element), indexOfSlot);
        return bytes.ToArray();
    }

    /// <summary>
    /// Trails are only a cache, so bytes that cannot be read leave the graph as it is and give false.
    /// </summary>
    public static bool TryLoad(TrailGraph graph, Func<int, string> nameOf, byte[] archive)
    {
        Dictionary<string, int> slotOfName = [];
        foreach (var element in graph.Members)
            slotOfName[nameOf(element)] = element;

        var saved = Read(archive, slotOfName);
        if (saved is null || !saved.TrueForAll(trail => trail.Level is > 0 and < ImpossibleTrail))
            return false;

        foreach (var trail in saved.Where(trail => trail.From >= 0))
        {
            foreach (ref var edge in graph.Row(trail.From))
            {
                if (trail.To is null || edge.To == trail.To)
                    edge.Trail = trail.Level;
            }
        }
        return true;
    }

    /// <summary>Most of a row sits at its weakest level, which is written once.</summary>
    private static void WriteRow(BinaryWriter writer, ReadOnlySpan<Edge> row, int[] indexOfSlot)
    {
        var weakest = TrailUpdate.Weakest(row);
        writer.Write(weakest);
        foreach (var edge in row)
        {
            if (edge.Trail <= weakest)
                continue;

            writer.Write7BitEncodedInt(indexOfSlot[edge.To] + 1);
            writer.Write(edge.Trail);
        }
        writer.Write7BitEncodedInt(EndOfRow);
    }

    private static List<SavedTrail>? Read(byte[] archive, Dictionary<string, int> slotOfName)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(archive), Encoding.UTF8);
            if (reader.ReadInt32() != Format)
                return null;

            List<int> slots = [];
            for (var left = reader.ReadInt32(); left > 0; left--)
                slots.Add(slotOfName.GetValueOrDefault(reader.ReadString(), -1));

            List<SavedTrail> saved = [];
            foreach (var slot in slots)
            {
                saved.Add(new SavedTrail(slot, To: null, reader.ReadSingle()));
                for (var to = reader.Read7BitEncodedInt(); to != EndOfRow; to = reader.Read7BitEncodedInt())
                    saved.Add(new SavedTrail(slot, slots[to - 1], reader.ReadSingle()));
            }
            return saved;
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    /// <summary>
    /// The level of one edge, or of a whole row if <paramref name="To"/> is null. An element that has gone is -1.
    /// </summary>
    private readonly record struct SavedTrail(int From, int? To, float Level);
}
