using Dispatch.Colony;

namespace Dispatch.Solving;

/// <summary>Trades best solutions, as bytes, with colonies in other processes.</summary>
internal sealed class Envoy(ISearch search, Func<byte[]?, IEnumerable<byte[]>> exchange)
{
    /// <summary>Another release could number the same problem otherwise, and its solutions must then be passed over.</summary>
    private readonly ulong numbering = MemoryArchive.Fingerprint(
        string.Join('\n', search.Items.Select(item => $"{item.Code} {item.Name}"))
    );
    private readonly HashSet<int> codes = [.. search.Items.Select(item => item.Code)];
    private Candidate? sent;

    /// <summary>The best of the others' solutions, if they have sent any.</summary>
    public Candidate? Trade(Candidate best)
    {
        var news = ReferenceEquals(best, sent) ? null : Write(sent = best);
        return exchange(news).Select(Read).Min();
    }

    private byte[] Write(Candidate solution)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(numbering);
        foreach (
            var figure in (ReadOnlySpan<double>)
                [solution.Cost, solution.Shortfall.Item1, solution.Shortfall.Item2, solution.Shortfall.Item3]
        )
            writer.Write(figure);
        writer.Write(solution.Items.Length);
        foreach (var item in solution.Items)
            writer.Write(item);
        return bytes.ToArray();
    }

    private Candidate? Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadUInt64() != numbering)
                return null;
            var cost = reader.ReadDouble();
            var shortfall = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
            List<int> items = [];
            for (var left = reader.ReadInt32(); left > 0; left--)
                items.Add(reader.ReadInt32());
            return items.TrueForAll(codes.Contains) ? new Candidate([.. items], cost) { Shortfall = shortfall } : null;
        }
        catch (EndOfStreamException)
        {
            return null;
        }
    }
}
