using Dispatch.Colony;
using Dispatch.Colony.Searching;

namespace Dispatch.Solving.Running;

/// <summary>Trades best solutions, as bytes, with colonies in other processes.</summary>
internal sealed class SolutionExchange(ISearch search, Func<byte[]?, IEnumerable<byte[]>> exchange)
{
    /// <summary>
    /// A fingerprint of the items' codes. Another release could number the same problem otherwise, and its solutions
    /// must then be passed over.
    /// </summary>
    private readonly ulong numbering = WarmStartArchive.Fingerprint(
        string.Join('\n', search.Items.Select(item => $"{item.Code} {item.Name}"))
    );

    private readonly HashSet<int> codes = [.. search.Items.Select(item => item.Code)];
    private Candidate? lastSent;

    /// <summary>
    /// Sends this solve's best if it is new. Returns the best of the others' solutions, if they have sent any.
    /// </summary>
    public Candidate? Trade(Candidate best)
    {
        var message = ReferenceEquals(best, lastSent) ? null : Write(best);
        lastSent = best;
        return exchange(message).Select(Read).Min();
    }

    private byte[] Write(Candidate solution)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(numbering);
        writer.Write(solution.Cost);
        writer.Write(solution.Shortfall.Item1);
        writer.Write(solution.Shortfall.Item2);
        writer.Write(solution.Shortfall.Item3);
        writer.Write(solution.Items.Length);
        foreach (var item in solution.Items)
            writer.Write(item);
        return bytes.ToArray();
    }

    /// <summary>Null unless the bytes are a whole solution in this solve's numbering.</summary>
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
