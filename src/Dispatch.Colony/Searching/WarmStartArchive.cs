using System.Text;

namespace Dispatch.Colony.Searching;

/// <summary>
/// A solve's best solution and trails as bytes, keyed by name, for a later solve of a problem that may have changed.
/// </summary>
internal static class WarmStartArchive
{
    private const int Format = 1;
    private const ulong FnvOffsetBasis = 0xCBF29CE484222325;
    private const ulong FnvPrime = 0x100000001B3;

    public static byte[] Save(ISearch search, Candidate best)
    {
        Item[] items = [.. search.Items];
        var indexOfCode = items.Index().ToDictionary(item => item.Item.Code, item => item.Index);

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
            writer.Write7BitEncodedInt(indexOfCode[code]);

        writer.Write(search.SaveTrails());
        return bytes.ToArray();
    }

    /// <summary>
    /// Null if the bytes cannot be read, or no item of their solution is left unchanged. They are only a cache, so the
    /// solve then starts cold.
    /// </summary>
    public static WarmStart? Load(ISearch search, byte[] archive)
    {
        Dictionary<string, Item> present = [];
        foreach (var item in search.Items)
            present[item.Name] = item;
        HashSet<int> changed = [.. present.Values.Select(item => item.Code)];

        using var reader = new BinaryReader(new MemoryStream(archive), Encoding.UTF8);
        List<int?> solution = [];
        try
        {
            if (reader.ReadInt32() != Format)
                return null;

            var codes = ReadItems(reader, present, changed);
            for (var left = reader.ReadInt32(); left > 0; left--)
                solution.Add(codes[reader.Read7BitEncodedInt()]);
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentOutOfRangeException)
        {
            return null;
        }

        var hasUnchangedItem = solution.Exists(code => code is >= 0 && !changed.Contains(code.Value));
        if (!hasUnchangedItem)
            return null;

        var trails = archive[(int)reader.BaseStream.Position..];
        return new WarmStart(
            [.. solution.OfType<int>()],
            changed,
            [.. changed, .. BesideChanges(solution, changed)],
            trails
        );
    }

    /// <summary>FNV-1a, since the runtime's own hash of a string differs from process to process.</summary>
    public static ulong Fingerprint(string text)
    {
        var hash = FnvOffsetBasis;
        foreach (var letter in text)
            hash = (hash ^ letter) * FnvPrime;
        return hash;
    }

    /// <summary>
    /// The present code of each saved item, or null if it has gone. Items that are as they were saved are taken out of
    /// <paramref name="changed"/>.
    /// </summary>
    private static List<int?> ReadItems(BinaryReader reader, Dictionary<string, Item> present, HashSet<int> changed)
    {
        List<int?> codes = [];
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var isPresent = present.TryGetValue(reader.ReadString(), out var item);
            var fingerprint = reader.ReadUInt64();
            codes.Add(isPresent ? item.Code : null);
            if (isPresent && fingerprint == Fingerprint(item.Data))
                changed.Remove(item.Code);
        }
        return codes;
    }

    /// <summary>The items that stood next to one that has gone or changed.</summary>
    private static IEnumerable<int> BesideChanges(List<int?> solution, HashSet<int> changed)
    {
        for (var at = 0; at < solution.Count; at++)
        {
            if (solution[at] is { } code && !changed.Contains(code))
                continue;

            if (solution.ElementAtOrDefault(at - 1) is { } before)
                yield return before;
            if (solution.ElementAtOrDefault(at + 1) is { } after)
                yield return after;
        }
    }
}
