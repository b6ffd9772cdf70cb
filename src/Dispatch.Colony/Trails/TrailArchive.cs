using System.Text;

namespace Dispatch.Colony;

/// <summary>Trails as bytes, keyed by the elements' names, so that they outlive the slots of one process.</summary>
internal static class TrailArchive
{
    private const int Format = 1;

    public static byte[] Save(TrailGraph graph, Func<int, string> nameOf)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        var position = new int[graph.Slots];
        writer.Write(Format);
        writer.Write(graph.Members.Length);
        for (var index = 0; index < graph.Members.Length; index++)
        {
            position[graph.Members[index]] = index;
            writer.Write(nameOf(graph.Members[index]));
        }
        foreach (var element in graph.Members)
        {
            // Most of a row sits at its faintest level, which is written once.
            var faintest = TrailUpdate.Faintest(graph.Row(element));
            writer.Write(faintest);
            foreach (var edge in graph.Row(element))
            {
                if (edge.Trail <= faintest)
                    continue;
                writer.Write7BitEncodedInt(position[edge.To] + 1);
                writer.Write(edge.Trail);
            }
            writer.Write7BitEncodedInt(0);
        }
        return bytes.ToArray();
    }

    /// <summary>Trails are only a cache, so bytes that cannot be read leave the graph as it is and give false.</summary>
    public static bool TryLoad(TrailGraph graph, Func<int, string> nameOf, byte[] archive)
    {
        Dictionary<string, int> elements = [];
        foreach (var element in graph.Members)
            elements[nameOf(element)] = element;
        List<(int From, int? To, float Trail)> levels = [];
        try
        {
            using var reader = new BinaryReader(new MemoryStream(archive), Encoding.UTF8);
            if (reader.ReadInt32() != Format)
                return false;
            List<int> slots = [];
            for (var left = reader.ReadInt32(); left > 0; left--)
                slots.Add(elements.GetValueOrDefault(reader.ReadString(), -1));
            foreach (var slot in slots)
            {
                levels.Add((slot, null, reader.ReadSingle()));
                while (reader.Read7BitEncodedInt() is var to and not 0)
                    levels.Add((slot, slots[to - 1], reader.ReadSingle()));
            }
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentOutOfRangeException)
        {
            return false;
        }
        if (!levels.TrueForAll(level => level.Trail is > 0 and < 1e6f))
            return false;
        foreach (var (from, to, trail) in levels.Where(level => level.From >= 0))
        {
            foreach (ref var edge in graph.Row(from))
            {
                if (to is null || edge.To == to)
                    edge.Trail = trail;
            }
        }
        return true;
    }
}
