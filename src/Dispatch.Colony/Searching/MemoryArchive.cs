using System.Text;

namespace Dispatch.Colony;

/// <summary>A solve's best solution and trails as bytes, keyed by name, for a later solve of a problem that may have changed.</summary>
internal static class MemoryArchive
{
    private const int Format = 1;

    public static byte[] Save(ISearch search, Candidate best)
    {
        Item[] items = [.. search.Items];
        var places = items.Index().ToDictionary(item => item.Item.Code, item => item.Index);
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(Format);
        writer.Write(items.Length);
        foreach (var item in items)
        {
            writer.Write(item.Name);
            writer.Write(Fingerprint(item.Data));
        }
        writer.Write(best.Items.Length);
        foreach (var code in best.Items)
            writer.Write7BitEncodedInt(places[code]);
        writer.Write(search.SaveTrails());
        return bytes.ToArray();
    }

    /// <summary>Null if the bytes cannot be read, or most of the problem is new to them. They are only a cache, so the solve then starts cold.</summary>
    public static Memory? Load(ISearch search, byte[] archive)
    {
        Dictionary<string, Item> present = [];
        foreach (var item in search.Items)
            present[item.Name] = item;
        HashSet<int> changed = [.. present.Values.Select(item => item.Code)];
        List<int?> codes = [];
        List<int?> solution = [];
        using var reader = new BinaryReader(new MemoryStream(archive), Encoding.UTF8);
        try
        {
            if (reader.ReadInt32() != Format)
                return null;
            for (var left = reader.ReadInt32(); left > 0; left--)
            {
                var isPresent = present.TryGetValue(reader.ReadString(), out var item);
                var print = reader.ReadUInt64();
                codes.Add(isPresent ? item.Code : null);
                if (isPresent && print == Fingerprint(item.Data))
                    changed.Remove(item.Code);
            }
            for (var left = reader.ReadInt32(); left > 0; left--)
                solution.Add(codes[reader.Read7BitEncodedInt()]);
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentOutOfRangeException)
        {
            return null;
        }
        if (!solution.Exists(code => code is >= 0 && !changed.Contains(code.Value)))
            return null;
        var beside = Enumerable
            .Range(0, solution.Count)
            .Where(at => solution[at] is not { } code || changed.Contains(code))
            .SelectMany(at => new[] { solution.ElementAtOrDefault(at - 1), solution.ElementAtOrDefault(at + 1) })
            .OfType<int>();
        return new Memory(
            [.. solution.OfType<int>()],
            changed,
            [.. changed, .. beside],
            archive[(int)reader.BaseStream.Position..]
        );
    }

    /// <summary>FNV-1a, since the runtime's own hash of a string differs from process to process.</summary>
    public static ulong Fingerprint(string text)
    {
        var hash = 0xCBF29CE484222325;
        foreach (var letter in text)
            hash = (hash ^ letter) * 0x100000001B3;
        return hash;
    }
}
